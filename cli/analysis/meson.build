cli_sources += files(
  'channel.c',
  'compare_file.c',
  'comparison.c',
  'doubts.c',
  'pair.c',
  'scan.c',
)
