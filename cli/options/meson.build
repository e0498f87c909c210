cli_sources += files(
  'args.c',
  'groups.c',
  'harmonic.c',
  'help.c',
  'parse.c',
  'setup.c',
)
