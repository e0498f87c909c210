# The window designs curves too.
core_sources += files(
  'design.c',
)

# Only the command models devices, so these make a library of their own.
fit_sources = files(
  'delay.c',
  'expansion.c',
  'fit.c',
  'fit_pair.c',
  'fit_sine.c',
  'memory.c',
  'rows.c',
)
