#include "core/dsp/bias.h"

#include "core/math/constants.h"

#include <math.h>

double
ph_bias_weight(const PhBiasSpec* bias, double rate_hz)
{
  return -expm1(-1000.0 / (bias->time_ms * rate_hz));
}

double complex
ph_bias_power_response(const PhBiasSpec* bias, double rate_hz, double freq_hz)
{
  const double weight = ph_bias_weight(bias, rate_hz);
  return weight / (1.0 - (1.0 - weight) * ph_cis(-PH_TAU * freq_hz / rate_hz));
}

void
ph_bias_run(const PhBiasRamps* bias, double* power, double* x, size_t frames)
{
  if (ph_ramp_is_zero(&bias->follow)) {
    *power = 0.0;
  } else {
    double level = *power;
    for (size_t i = 0; i < frames; ++i) {
      const double weight = (double)*ph_ramp_values(&bias->weight, i);
      level = (1.0 - weight) * level + weight * x[i] * x[i];
      x[i] += (double)*ph_ramp_values(&bias->follow, i) * sqrt(level);
    }
    *power = level;
  }

  for (size_t i = 0; i < frames && !ph_ramp_is_zero(&bias->fixed); ++i) {
    x[i] += (double)*ph_ramp_values(&bias->fixed, i);
  }
}
