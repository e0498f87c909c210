// Predicted intermodulation, computed from settings alone.

#ifndef PH_PREDICT_IMD_PREDICT_H
#define PH_PREDICT_IMD_PREDICT_H

#include "core/math/imd.h"
#include "core/predict/predictor.h"

typedef struct {
  PhImd imd;
  bool over;   ///< The driven signal passes ±1, so ETAP gave way to a sum
  bool folded; ///< Aliases land on the test's lines, and are counted in them
} PhImdPrediction;

/**
   What the whole path gives for a test signal of peak `amplitude`.

   `rate_hz` is the predictor's: a whole number, and ph_imd_min_rate_hz() or
   more.
*/
PhImdPrediction
ph_imd_predict(const PhPredictor* predictor,
               double rate_hz,
               PhImdTest test,
               double amplitude,
               const PhPath* path);

#endif
