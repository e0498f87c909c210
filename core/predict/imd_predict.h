// Predicted intermodulation, computed from settings alone.

#ifndef PH_PREDICT_IMD_PREDICT_H
#define PH_PREDICT_IMD_PREDICT_H

#include "core/math/imd.h"
#include "core/predict/predictor.h"

typedef struct {
  PhImd imd;
  bool over;   ///< The driven signal passes the limit
  bool folded; ///< Aliases land on the test's lines, and are counted in them
} PhImdPrediction;

/// What the whole path gives for a test signal of peak `amplitude`. The
/// predictor's rate is ph_imd_min_rate_hz() or more.
PhImdPrediction
ph_imd_predict(PhPredictor* predictor,
               PhImdTest test,
               double amplitude,
               const PhPath* path);

#endif
