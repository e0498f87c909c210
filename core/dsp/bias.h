// The bias that is added to the driven signal, before the limit and the curve:
//
//   power[n] = power[n - 1] + weight·(driven[n]² - power[n - 1])
//   out[n]   = driven[n] + fixed + follow·√power[n]
//
// It follows the RMS level, as a square has no harmonic above the second. A
// rectifier would alias here. Everything here is real-time safe.

#ifndef PH_DSP_BIAS_H
#define PH_DSP_BIAS_H

#include "core/dsp/ramp.h"

#include <complex.h>
#include <stddef.h>

typedef struct {
  double fixed;
  double follow;  ///< Times the RMS level of the driven signal
  double time_ms; ///< The time constant of the power's average
} PhBiasSpec;

typedef struct {
  PhRamp fixed;
  PhRamp follow;
  PhRamp weight;
} PhBiasRamps;

/// The weight in the equation above.
double
ph_bias_weight(const PhBiasSpec* bias, double rate_hz);

/// The response from the driven signal's square to `power`.
double complex
ph_bias_power_response(const PhBiasSpec* bias, double rate_hz, double freq_hz);

/// Adds the bias in place. `power` is the channel's state, and starts at zero.
void
ph_bias_run(const PhBiasRamps* bias, double* power, double* x, size_t frames);

#endif
