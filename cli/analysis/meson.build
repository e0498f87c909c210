cli_sources += files(
  'background.c',
  'channel.c',
  'compare_file.c',
  'comparison.c',
  'pair.c',
  'scan.c',
  'tone_warnings.c',
)
