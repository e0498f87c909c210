core_tests += files(
  'test_engine.c',
  'test_monitor.c',
  'test_table_audio.c',
)
