cli_sources += files(
  'channel.c',
  'design.c',
  'fit.c',
  'fit_report.c',
  'harmonic.c',
  'imd.c',
  'pair.c',
  'result.c',
  'sweep.c',
  'window.c',
)
