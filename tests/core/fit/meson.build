core_test_sources += files(
  'devices.c',
  'signals.c',
)

core_tests += files(
  'test_design.c',
  'test_fit_pair.c',
  'test_fit_sine.c',
)

if build_cli
  test(
    'outside_devices',
    find_program('accuracy.sh'),
    args: polyharm_exe,
    suite: 'hosts',
    timeout: 900,
  )
endif
