model_dep = declare_dependency(
  link_with: static_library(
    'polyharm-model',
    files(
      'delay.c',
      'design.c',
      'expansion.c',
      'fit.c',
      'fit_pair.c',
      'fit_sine.c',
      'imd.c',
      'imd_meter.c',
      'imd_predict.c',
      'least_squares.c',
      'memory.c',
      'probe.c',
      'rows.c',
      'search.c',
      'two_tone.c',
    ),
    dependencies: core_dep,
  ),
  dependencies: core_dep,
)
