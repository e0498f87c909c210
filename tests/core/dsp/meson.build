core_tests += files(
  'test_aliasing.c',
  'test_antialias.c',
  'test_filter.c',
  'test_generator.c',
  'test_kernels.c',
  'test_rounding.c',
)
