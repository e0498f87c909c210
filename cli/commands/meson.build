cli_sources += files(
  'compare.c',
  'design.c',
  'fit.c',
  'imd.c',
  'measure.c',
  'predict.c',
  'presets.c',
  'probe.c',
  'render.c',
  'sweep.c',
  'tone.c',
  'window.c',
)
