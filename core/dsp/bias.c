#include "core/dsp/bias.h"

#include "core/math/constants.h"

#include <math.h>

double
ph_bias_pole_weight(const PhBiasSpec* bias, int pole, double rate_hz)
{
  const double share = pole > 0 ? PH_BIAS_FAST_SHARE : 1.0 - PH_BIAS_FAST_SHARE;
  return -expm1(-1000.0 / (bias->time_ms * (share * rate_hz)));
}

double complex
ph_bias_power_response(const PhBiasSpec* bias, double rate_hz, double freq_hz)
{
  const double complex delay = ph_cis(-PH_TAU * freq_hz / rate_hz);
  double complex response = 1.0;
  for (int pole = 0; pole < PH_BIAS_POLES; ++pole) {
    const double weight = ph_bias_pole_weight(bias, pole, rate_hz);
    response *= weight / (1.0 - (1.0 - weight) * delay);
  }
  return response;
}

void
ph_bias_run(const PhBiasRamps* bias,
            double powers[PH_BIAS_POLES],
            double* x,
            size_t frames)
{
  if (ph_ramp_is_zero(&bias->follow)) {
    powers[0] = powers[1] = 0.0;
  } else {
    double slow = powers[0];
    double fast = powers[1];
    for (size_t i = 0; i < frames; ++i) {
      const double first = (double)*ph_ramp_values(&bias->weights[0], i);
      const double second = (double)*ph_ramp_values(&bias->weights[1], i);
      slow = (1.0 - first) * slow + first * x[i] * x[i];
      fast = (1.0 - second) * fast + second * slow;
      x[i] += (double)*ph_ramp_values(&bias->follow, i) * sqrt(fast);
    }
    powers[0] = slow;
    powers[1] = fast;
  }

  for (size_t i = 0; i < frames && !ph_ramp_is_zero(&bias->fixed); ++i) {
    x[i] += (double)*ph_ramp_values(&bias->fixed, i);
  }
}
