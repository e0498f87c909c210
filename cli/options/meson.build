cli_sources += files(
  'args.c',
  'band.c',
  'groups.c',
  'harmonic.c',
  'help.c',
  'parse.c',
  'setup.c',
)
