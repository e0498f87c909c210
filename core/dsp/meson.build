subdir('kernels')

core_sources += files(
  'allocate.c',
  'antialias.c',
  'band_limit.c',
  'bias.c',
  'cascade.c',
  'chain.c',
  'eq_design.c',
  'filter.c',
  'fir.c',
  'fpu.c',
  'generator.c',
  'kernels.c',
  'mixer.c',
  'oscillator.c',
  'oversampling.c',
  'path.c',
  'ramp.c',
  'shaper.c',
  'source.c',
)
