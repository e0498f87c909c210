core_sources += files(
  'argument.c',
  'ideal.c',
  'imd_predict.c',
  'integration.c',
  'output.c',
  'period.c',
  'predictor.c',
  'stages.c',
  'thd_series.c',
)
