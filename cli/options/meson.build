cli_sources += files(
  'args.c',
  'band.c',
  'controls.c',
  'groups.c',
  'harmonic.c',
  'help.c',
  'parse.c',
  'setup.c',
)
