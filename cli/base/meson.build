cli_sources += files(
  'descriptor.c',
  'escape.c',
  'message.c',
  'outfile.c',
  'progress.c',
  'signals.c',
)
