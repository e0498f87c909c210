# The window designs curves too.
core_sources += files(
  'design.c',
)

# Only the command models devices, so these make a library of their own.
fit_sources = files(
  'band_search.c',
  'correction.c',
  'delay.c',
  'device_model.c',
  'excerpts.c',
  'expansion.c',
  'fit.c',
  'fit_pair.c',
  'fit_sine.c',
  'gram.c',
  'held_out.c',
  'identify.c',
  'interpolator.c',
  'lane_curve.c',
  'lane_filter.c',
  'memory.c',
  'parameter.c',
  'penalties.c',
  'refine.c',
  'simulator.c',
  'straighten.c',
  'structure.c',
)
