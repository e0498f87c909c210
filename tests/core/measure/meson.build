core_tests += files(
  'test_clipping.c',
  'test_flutter.c',
  'test_meter.c',
  'test_probe.c',
  'test_steady.c',
  'test_weighting.c',
)
