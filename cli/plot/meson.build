cli_deps += [chart_dep]

cli_sources += files(
  'canvas.c',
  'capture.c',
  'fit.c',
  'imd.c',
  'points.c',
  'probe.c',
  'probe_headlines.c',
  'pulse.c',
  'steps.c',
  'sweep.c',
  'tone.c',
)
