#include "core/fit/correction.h"

#include "core/math/constants.h"

#include <math.h>

// The bells of a correction. Their Q makes neighbours overlap by half.
#define LOWEST_BELL_HZ 20.0
#define HIGHEST_BELL_HZ 16000.0
#define HIGHEST_BELL_SHARE 0.36
#define BELL_Q 2.5
#define TEST_GAIN_DB 1e-4

/// A correction's step of one unit costs this share of the error, and the next
/// share of the power by which it moves the output. Without these, steps that
/// nearly cancel each other would be huge.
#define STEP_COST 0.03
#define MOVE_COST 1e-3

double
ph_correction_hz(double place, double rate_hz)
{
  const double top_hz = fmin(HIGHEST_BELL_HZ, HIGHEST_BELL_SHARE * rate_hz);
  return LOWEST_BELL_HZ *
         pow(top_hz / LOWEST_BELL_HZ, place / (PH_CORRECTION_BELLS - 1));
}

double complex
ph_correction_response(const PhCorrection* correction,
                       int side,
                       double freq_hz,
                       double rate_hz)
{
  // A bell of small gain adds that many nepers of a band-pass.
  double complex sum = 0.0;
  for (int k = 0; k < PH_CORRECTION_BELLS; ++k) {
    const double ratio = freq_hz / ph_correction_hz(k, rate_hz);
    sum += correction->nepers[side][k] /
           ph_complex(1.0, BELL_Q * (ratio - 1.0 / ratio));
  }
  return cexp(sum);
}

void
ph_correction_find(PhCorrection* correction,
                   PhRefiner* refiner,
                   const PhExcerpts* excerpts,
                   PhDeviceModel* model)
{
  enum { BELLS = PH_SIDES * PH_CORRECTION_BELLS };
  const double rate_hz = excerpts->rate_hz;
  PhDeviceModel candidates[BELLS];
  for (int i = 0; i < BELLS; ++i) {
    candidates[i] = *model;
    candidates[i].test_bell[i / PH_CORRECTION_BELLS] =
      (PhEqBand){ph_correction_hz(i % PH_CORRECTION_BELLS, rate_hz), BELL_Q,
                 TEST_GAIN_DB, 0};
  }
  PhParameter parameters[PH_MAX_PARAMETERS];
  const int count = ph_model_parameters(model, excerpts, false, parameters);
  PhRun* const run =
    ph_refiner_linearise(refiner, model, false, candidates, BELLS);

  // A band-pass covers π/2Q of the logarithm of frequency.
  const double bell_step = TEST_GAIN_DB / PH_NEPER_DB;
  const double overlap =
    0.5 * PH_PI / BELL_Q / log(ph_correction_hz(1.0, rate_hz) / LOWEST_BELL_HZ);
  int columns[PH_GRAM_COLUMNS];
  const int first = ph_model_weights(model, columns);
  for (int i = 0; i < count + BELLS; ++i) {
    const int column = run->residual_column + 1 + i;
    const double unit =
      pow(i < count ? PH_DIFFERENCE_STEP : bell_step, 2.0) * run->wet_power;
    double* const power = &run->gram.sums[column][column];
    if (i >= count) {
      correction->costs[(i - count) / PH_CORRECTION_BELLS]
                       [(i - count) % PH_CORRECTION_BELLS] =
        *power / unit / overlap;
    }
    *power += MOVE_COST * *power + STEP_COST * model->error * unit;
    columns[first + i] = column;
  }
  columns[first + count + BELLS] = run->residual_column;
  PhLeastSquares system;
  ph_gram_factor(&run->gram, columns, first + count + BELLS + 1, &system);

  double steps[PH_GRAM_COLUMNS];
  ph_least_squares_solve(&system, system.columns, steps);
  for (int i = 0; i < count; ++i) {
    ph_parameter_set(&parameters[i], model,
                     ph_parameter_variable(&parameters[i], model) +
                       PH_DIFFERENCE_STEP * steps[first + i]);
  }
  for (int i = 0; i < BELLS; ++i) {
    correction->nepers[i / PH_CORRECTION_BELLS][i % PH_CORRECTION_BELLS] =
      bell_step * steps[first + count + i];
  }
  correction->error = system.rest / run->wet_power;
}
