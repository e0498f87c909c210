// The bias that is added to the driven signal, before the limit and the curve:
//
//   out[n] = driven[n] + fixed + follow·√(the average of driven[n]²)
//
// It follows the RMS level, as a square has no harmonic above the second. A
// rectifier would alias here. Even the second harmonic of a high tone passes
// half the rate, and folds down to 4 kHz or more. So the average is two
// one-pole low-passes, whose time constants add up to `time_ms`: a slow one,
// and a fast one that keeps that alias out.
//
// Everything here is real-time safe.

#ifndef PH_DSP_BIAS_H
#define PH_DSP_BIAS_H

#include "core/dsp/ramp.h"

#include <complex.h>
#include <stddef.h>

#define PH_BIAS_POLES 2

/// The fast pole's share of the time constant. It moves the average by no more
/// than this share of the power.
#define PH_BIAS_FAST_SHARE (1.0 / 128)

typedef struct {
  double fixed;
  double follow;  ///< Times the RMS level of the driven signal
  double time_ms; ///< The time constant of the power's average
} PhBiasSpec;

typedef struct {
  PhRamp fixed;
  PhRamp follow;
  PhRamp weights[PH_BIAS_POLES];
} PhBiasRamps;

/// The weight of a new sample in the slow pole, 0, or in the fast one, 1.
double
ph_bias_pole_weight(const PhBiasSpec* bias, int pole, double rate_hz);

/// The response from the driven signal's square to its average.
double complex
ph_bias_power_response(const PhBiasSpec* bias, double rate_hz, double freq_hz);

/// Adds the bias in place. `powers` is the channel's state, and starts at zero.
void
ph_bias_run(const PhBiasRamps* bias,
            double powers[PH_BIAS_POLES],
            double* x,
            size_t frames);

#endif
