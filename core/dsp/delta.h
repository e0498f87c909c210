// What the limit and the curve add to a signal: their output, less the straight
// line through their input that fits it best. The line is a running regression
// on the samples, and knows nothing of the curve.
// Everything here is real-time safe.

#ifndef PH_DSP_DELTA_H
#define PH_DSP_DELTA_H

#include "core/dsp/forgetting.h"
#include "core/dsp/kernels.h"
#include "core/dsp/stream.h"

#include <stdbool.h>
#include <stddef.h>

/// The regression's time constant: four cycles of the lowest audible tone.
#define PH_DELTA_SECONDS 0.2

typedef struct {
  double x_mean;
  double y_mean;
  double variance;
  double covariance;
} PhRegression;

typedef struct {
  PhStream in;
  PhForgetting forgetting;
  PhRegression regression;
  bool started;
} PhDelta;

/// The linear path is the shaper with a straight curve. This finds its taps
/// from the `2 * latency` frames that it gives for a unit impulse.
void
ph_linear_path_init(PhTaps* linear, const double* response, size_t latency);

/// Forgets all audio. `rest` is the shaper's input in silence.
void
ph_delta_reset(PhDelta* delta, double rate_hz, double rest);

/// Takes a chunk of the shaper's input and output, and writes the delta.
void
ph_delta_run(PhDelta* delta,
             const PhTaps* linear,
             size_t latency,
             const PhKernels* kernels,
             const double* in,
             const double* shaped,
             double* out,
             size_t frames);

#endif
