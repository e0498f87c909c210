// Ideal and predicted spectra, computed from settings alone.
// All but new and free are real-time safe, though only step is short.

#ifndef PH_PREDICT_PREDICTOR_H
#define PH_PREDICT_PREDICTOR_H

#include "core/dsp/path.h"
#include "core/math/etap.h"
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
  double ideal_low; ///< The range of the curve's argument, for the ideal tone
  double ideal_high;
  double curve_dc;  ///< The DC of the curve's own output
  double auto_gain; ///< The factor that auto gain settles at; 1 if it is off
  double phase_rad; ///< The fundamental's for a cosine, less the latency
  bool over;        ///< The band-limited tone passes the limit
  bool folded;      ///< Aliases land on harmonics, and are counted in them
} PhPrediction;

/**
   The linear parts of the path at one frequency, with the latency removed. For
   an input x and a curve's output y, the output is

     auto_gain·(after·y + clean·x) + dry·x.
*/
typedef struct {
  double complex before; ///< From the input to the curve
  double complex after;
  double complex clean;
  double dry;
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

/// The same, faster, but it sets only `predicted` and the fields from
/// `curve_dc` on.
const PhPrediction*
ph_predictor_run_without_ideal(PhPredictor* predictor,
                               const PhTone* tone,
                               const PhPath* path);

/// As that, for any periodic input under half the rate. `predicted` lists as
/// many harmonics as `input`.
const PhPrediction*
ph_predictor_run_spectrum(PhPredictor* predictor,
                          const PhSpectrum* input,
                          const PhPath* path);

/// Begins a prediction in short steps. Its ideal spectrum lists 16 harmonics,
/// and has a THD of 6 digits, or about 4 with a moving bias.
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

/// An input sine as it reaches the limit, without a moving bias's ripple.
PhBiasedSine
ph_predictor_sine(const PhPredictor* predictor,
                  const PhPath* path,
                  double amplitude,
                  double freq_hz);

#endif
