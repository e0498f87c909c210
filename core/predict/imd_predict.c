#include "core/predict/imd_predict.h"

#include "core/math/constants.h"
#include "core/math/limit.h"
#include "core/predict/two_tone.h"

#include <math.h>
#include <stdlib.h>

/// The test signal as the curve sees it. All frequencies are whole numbers.
typedef struct {
  const PhImdSpec* spec;
  const PhPoly* curve;
  double amplitudes[2];
  long long rate_hz; ///< After oversampling
} Driven;

static long long
line_hz(const Driven* driven, PhImdLine line)
{
  return llround(ph_imd_line_hz(driven->spec, line));
}

/// Both tones start at phase zero, so HAT is the signed sum of every product
/// that has a line's frequency or aliases to it. Returns whether any alias did.
static bool
sum_products(const Driven* driven, double* lines)
{
  const PhTwoTone products = ph_two_tone_etap(
    driven->curve, driven->amplitudes[0], driven->amplitudes[1]);

  bool folded = false;
  for (int m = -PH_MAX_DEGREE; m <= PH_MAX_DEGREE; ++m) {
    for (int n = -PH_MAX_DEGREE; n <= PH_MAX_DEGREE; ++n) {
      const double amplitude = 2.0 * products.c[abs(m)][abs(n)];
      for (int i = 0; i < driven->spec->line_count; ++i) {
        const long long apart = line_hz(driven, (PhImdLine){m, n, NULL}) -
                                line_hz(driven, driven->spec->lines[i]);
        if (apart % driven->rate_hz == 0) {
          lines[i] += amplitude;
          folded = folded || (apart != 0 && amplitude != 0.0);
        }
      }
    }
  }
  return folded;
}

static double
line_cosine(const Driven* driven, int line, long long step)
{
  const long long turn =
    step * line_hz(driven, driven->spec->lines[line]) % driven->rate_hz;
  return cos(PH_TAU * (double)turn / (double)driven->rate_hz);
}

/// The limit makes products without end. But the sampled signal repeats, so a
/// sum over one period gives each line exactly, with all that lands on it.
static void
sum_period(const Driven* driven, double* lines)
{
  const PhImdLine* const tones = driven->spec->lines;
  const long long repeat_hz =
    ph_common_divisor(line_hz(driven, tones[0]), line_hz(driven, tones[1]));
  const long long period =
    driven->rate_hz / ph_common_divisor(driven->rate_hz, repeat_hz);

  for (long long step = 0; step < period; ++step) {
    const double x = driven->amplitudes[0] * line_cosine(driven, 0, step) +
                     driven->amplitudes[1] * line_cosine(driven, 1, step);
    const double y = ph_poly_eval(driven->curve, ph_limit(x));
    for (int i = 0; i < driven->spec->line_count; ++i) {
      lines[i] += 2.0 * y * line_cosine(driven, i, step) / (double)period;
    }
  }
}

PhImdPrediction
ph_imd_predict(const PhPredictor* predictor,
               double rate_hz,
               PhImdTest test,
               double amplitude,
               const PhPath* path)
{
  const PhImdSpec* const spec = ph_imd_spec(test);
  PhPathResponse responses[PH_IMD_MAX_LINES] = {{0}};
  for (int i = 0; i < spec->line_count; ++i) {
    responses[i] = ph_predictor_response(predictor, path,
                                         ph_imd_line_hz(spec, spec->lines[i]));
  }

  Driven driven = {spec,
                   &path->curve,
                   {amplitude * spec->share[0] * responses[0].before,
                    amplitude * spec->share[1] * responses[1].before},
                   llround(rate_hz) * path->oversampling};
  const double peak = driven.amplitudes[0] + driven.amplitudes[1];

  PhImdPrediction prediction = {.over = peak > PH_CLIP_LEVEL};
  double lines[PH_IMD_MAX_LINES] = {0.0};
  if (prediction.over) {
    // Oversampled, the limit does not alias: as if the rate were far higher.
    driven.rate_hz = llround(rate_hz) * (path->oversampling > 1 ? 341 : 1);
    sum_period(&driven, lines);
  } else {
    prediction.folded = sum_products(&driven, lines);
  }

  for (int i = 0; i < spec->line_count; ++i) {
    const double dry = i < 2 ? amplitude * spec->share[i] : 0.0;
    prediction.imd.amplitudes[i] =
      cabs(lines[i] * responses[i].after + dry * responses[i].dry);
  }
  ph_imd_update(&prediction.imd, test);
  return prediction;
}
