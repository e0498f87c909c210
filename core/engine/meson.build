core_sources += files(
  'change.c',
  'debounce.c',
  'engine.c',
  'levels.c',
  'monitor.c',
  'readings.c',
)
