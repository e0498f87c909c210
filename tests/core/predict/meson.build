core_tests += files(
  'test_ideal.c',
  'test_imd.c',
  'test_predictor.c',
)
