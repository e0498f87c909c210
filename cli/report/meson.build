jansson_dep = dependency('jansson', include_type: 'system')
cli_deps += [jansson_dep]

cli_sources += files(
  'echo.c',
  'fit_report.c',
  'harmonics.c',
  'imd.c',
  'json.c',
  'limits.c',
  'measurement.c',
  'notes.c',
  'path.c',
  'probe.c',
  'probe_data.c',
  'result.c',
  'table.c',
)
