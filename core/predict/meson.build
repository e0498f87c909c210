core_sources += files(
  'ideal.c',
  'imd_predict.c',
  'period.c',
  'predictor.c',
  'two_tone.c',
)
