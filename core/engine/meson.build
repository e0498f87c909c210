core_sources += files(
  'engine.c',
  'monitor.c',
  'readings.c',
)
