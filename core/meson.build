kissfft_dep = dependency('kissfft-float', include_type: 'system')

# Each folder adds its sources, and includes headers only from those before it.
core_sources = []
subdir('math')
subdir('text')
subdir('dsp')
subdir('controls')
subdir('predict')
subdir('measure')
subdir('engine')
subdir('fit')

core_dep = declare_dependency(
  link_with: static_library(
    'polyharm',
    core_sources,
    link_whole: kernel_libs,
    dependencies: [m_dep, kissfft_dep],
    gnu_symbol_visibility: 'hidden',
    include_directories: root_inc,
    pic: true,
  ),
  dependencies: [m_dep, kissfft_dep],
  include_directories: root_inc,
)

fit_dep = declare_dependency(
  link_with: static_library('polyharm-fit', fit_sources, dependencies: core_dep),
  dependencies: core_dep,
)

if cairo_dep.found()
  subdir('chart')
endif
