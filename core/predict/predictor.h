// Ideal and predicted spectra, computed from settings alone.
// All but new and free are real-time safe, though only step is short.

#ifndef PH_PREDICT_PREDICTOR_H
#define PH_PREDICT_PREDICTOR_H

#include "core/dsp/path.h"
#include "core/math/spectrum.h"
#include "core/math/wave.h"
#include "core/predict/ideal.h"

#include <complex.h>
#include <stdbool.h>

/// A burst is predicted as a sine at its peak level.
typedef struct {
  PhSpectrum ideal;     ///< Lists 16 at least; `thd` counts all harmonics
  PhSpectrum predicted; ///< Lists and counts the harmonics in the band
  PhMethod method;
  double approximate_thd;   ///< The paper's approximation; NaN if none applies
  int approximate_equation; ///< Its equation's number, or 0
  double curve_dc; ///< The DC after the curve, before the filter and DC block
  bool over;       ///< The driven, band-limited tone passes ±1
  bool folded;     ///< Aliases land on harmonics, and are counted in them
} PhPrediction;

/// The linear parts of the path at one frequency, with the latency removed.
typedef struct {
  double before; ///< From the input to the limit: drive and up
  double complex
    after;    ///< From the curve on: down, filter, DC block, mix, gain
  double dry; ///< Around the curve: mix and gain
} PhPathResponse;

typedef struct PhPredictor PhPredictor;

/// Returns NULL if the rate is out of range or memory is short.
PhPredictor*
ph_predictor_new(double rate_hz);

void
ph_predictor_free(PhPredictor* predictor);

/// Predicts in one call. The result lasts until the next run or start.
const PhPrediction*
ph_predictor_run(PhPredictor* predictor,
                 const PhTone* tone,
                 const PhPath* path);

/// Begins a prediction in short steps. A series gets 6 digits, not 9.
void
ph_predictor_start(PhPredictor* predictor,
                   const PhTone* tone,
                   const PhPath* path);

/// Works until `budget` (see work.h) is spent. Returns the result when done.
const PhPrediction*
ph_predictor_step(PhPredictor* predictor, double* budget);

/// The response at `freq_hz`. Above half the rate, `after` is zero.
PhPathResponse
ph_predictor_response(const PhPredictor* predictor,
                      const PhPath* path,
                      double freq_hz);

#endif
