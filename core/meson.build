kissfft_dep = dependency('kissfft-float', include_type: 'system')

subdir('dsp/kernels')
subdir('measure')
subdir('text')

core_lib = static_library(
  'polyharm',
  files(
    'analysis/ideal.c',
    'analysis/period.c',
    'analysis/predictor.c',
    'controls.c',
    'dsp/band_limit.c',
    'dsp/bias.c',
    'dsp/cascade.c',
    'dsp/chain.c',
    'dsp/eq_design.c',
    'dsp/filter.c',
    'dsp/fpu.c',
    'dsp/generator.c',
    'dsp/ramp.c',
    'dsp/kernels.c',
    'dsp/memory.c',
    'dsp/mixer.c',
    'dsp/oscillator.c',
    'dsp/oversampling.c',
    'dsp/path.c',
    'dsp/shaper.c',
    'dsp/source.c',
    'engine.c',
    'controls/control_text.c',
    'math/approximation.c',
    'math/closed_form.c',
    'math/etap.c',
    'math/kaiser.c',
    'math/legendre.c',
    'math/piecewise.c',
    'math/poly.c',
    'math/pulse.c',
    'math/response.c',
    'math/shaped.c',
    'math/sinc.c',
    'math/spectrum.c',
    'math/wave.c',
    'monitor.c',
    'readings.c',
    'settings.c',
  ),
  measure_sources,
  text_sources,
  link_whole: kernel_libs,
  dependencies: [m_dep, kissfft_dep],
  gnu_symbol_visibility: 'hidden',
  include_directories: root_inc,
  pic: true,
)

core_dep = declare_dependency(
  link_with: core_lib,
  dependencies: [m_dep, kissfft_dep],
  include_directories: root_inc,
)

subdir('model')
if cairo_dep.found()
  subdir('chart')
endif
