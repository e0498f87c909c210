#include "core/predict/imd_predict.h"

#include "core/math/constants.h"

#include <math.h>

// Both tones and all their products are harmonics of the tones' greatest common
// divisor, so the test signal is one more periodic input.
PhImdPrediction
ph_imd_predict(PhPredictor* predictor,
               PhImdTest test,
               double amplitude,
               const PhPath* path)
{
  const PhImdSpec* const spec = ph_imd_spec(test);
  PhSpectrum input = {.freq_hz = (double)ph_common_divisor(
                        llround(spec->freq_hz[0]), llround(spec->freq_hz[1]))};
  int orders[PH_IMD_MAX_LINES] = {0};
  for (int i = 0; i < spec->line_count; ++i) {
    orders[i] =
      (int)lround(ph_imd_line_hz(spec, spec->lines[i]) / input.freq_hz);
    input.count = orders[i] > input.count ? orders[i] : input.count;
  }
  for (int i = 0; i < 2; ++i) {
    input.h[orders[i]] = amplitude * spec->share[i];
  }

  const PhPrediction* const output =
    ph_predictor_run_spectrum(predictor, &input, path);
  PhImdPrediction prediction = {.over = output->over, .folded = output->folded};
  for (int i = 0; i < spec->line_count; ++i) {
    prediction.imd.amplitudes[i] = cabs(output->predicted.h[orders[i]]);
  }
  ph_imd_update(&prediction.imd, test);
  return prediction;
}
