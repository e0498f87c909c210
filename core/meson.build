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

cminpack_dep = dependency(
  'cminpack',
  include_type: 'system',
  required: build_cli or get_option('tests').enabled(),
  disabler: true,
)
fit_deps = [core_dep, cminpack_dep, dependency('threads')]
fit_dep = declare_dependency(
  link_with: static_library('polyharm-fit', fit_sources, dependencies: fit_deps),
  dependencies: fit_deps,
)

if cairo_dep.found()
  subdir('chart')
endif
