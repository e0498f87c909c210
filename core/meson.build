kissfft_dep = dependency('kissfft-float', include_type: 'system')

core_lib = static_library(
  'polyharm',
  files(
    'controls.c',
    'math/etap.c',
    'math/poly.c',
    'math/response.c',
    'math/spectrum.c',
    'math/wave.c',
    'settings.c',
  ),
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

subdir('steady')
subdir('model')
if cairo_dep.found()
  subdir('chart')
endif
