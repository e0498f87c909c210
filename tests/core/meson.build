# Each folder adds its tests, and the sources that they share.
core_tests = []
core_test_deps = [core_dep, fit_dep, support_dep]
core_test_sources = files(
  'low_thd.c',
  'quadrature.c',
  'random_path.c',
  'rig.c',
  'simulation.c',
  'table_one.c',
)
font_env = {}
subdir('math')
subdir('text')
subdir('dsp')
subdir('predict')
subdir('measure')
subdir('engine')
subdir('fit')
if cairo_dep.found()
  subdir('chart')
endif

core_test_dep = declare_dependency(
  link_with: static_library(
    'core_test',
    core_test_sources,
    dependencies: core_test_deps,
  ),
  dependencies: core_test_deps,
)

foreach source : core_tests
  test(
    fs.stem(source).substring(5), # What follows "test_"
    executable(fs.stem(source), source, dependencies: core_test_dep),
    env: font_env,
    suite: 'core',
    timeout: 600,
  )
endforeach
