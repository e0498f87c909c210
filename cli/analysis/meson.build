cli_sources += files(
  'background.c',
  'channel.c',
  'compare_file.c',
  'comparison.c',
  'pair.c',
  'probe.c',
  'probe_reply.c',
  'scan.c',
  'tone_warnings.c',
)
