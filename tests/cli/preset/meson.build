cli_tests += files(
  'test_loading.c',
  'test_saving.c',
)
