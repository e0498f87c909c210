#include "core/dsp/delta.h"

#include <math.h>

/// Outer taps are dropped up to this power, which leaves a linear path's
/// delta 100 dB down.
#define DROPPED_POWER 1e-10

/// Keeps the slope at zero in silence.
#define LEAST_VARIANCE 1e-30

void
ph_linear_path_init(PhTaps* linear, const double* response, size_t latency)
{
  const double* const centre = response + latency;
  double dropped = 0.0;
  *linear = (PhTaps){0};
  for (int m = (int)latency - 1; m >= 0; --m) {
    dropped += 2.0 * centre[m] * centre[m];
    if (dropped > DROPPED_POWER) {
      // Both samples of the first pair are the centre.
      linear->taps[m] = (float)(m > 0 ? centre[m] : 0.5 * centre[m]);
      linear->pairs = linear->pairs > 0 ? linear->pairs : m + 1;
    }
  }
}

void
ph_delta_reset(PhDelta* delta, double rate_hz, double rest)
{
  delta->forgetting = ph_forgetting_start(PH_DELTA_SECONDS, rate_hz);
  delta->started = false;
  for (size_t n = 0; n < PH_HISTORY; ++n) {
    delta->in.frames[n] = (float)rest;
  }
}

void
ph_delta_run(PhDelta* delta,
             const PhTaps* linear,
             size_t latency,
             const PhKernels* kernels,
             const double* in,
             const double* shaped,
             double* out,
             size_t frames)
{
  float* const now = ph_stream_now(&delta->in);
  for (size_t n = 0; n < frames; ++n) {
    now[n] = (float)in[n];
  }

  // The shaper's input is delayed and band-limited as its output has been.
  alignas(PH_ALIGN) float x[PH_CHUNK];
  kernels->fold(linear, now - latency, now - latency, x, frames);
  ph_stream_advance(&delta->in, latency + (size_t)linear->pairs, frames);

  PhForgetting forgetting = delta->forgetting;
  PhRegression sums = delta->started
                        ? delta->regression
                        : (PhRegression){(double)x[0], shaped[0], 0.0, 0.0};
  for (size_t n = 0; n < frames; ++n) {
    const double weight = ph_forgetting_next(&forgetting);
    const double keep = 1.0 - weight;
    const double dx = (double)x[n] - sums.x_mean;
    const double dy = shaped[n] - sums.y_mean;
    sums.x_mean = keep * sums.x_mean + weight * (double)x[n];
    sums.y_mean = keep * sums.y_mean + weight * shaped[n];
    sums.variance = keep * sums.variance + weight * dx * dx;
    sums.covariance = keep * sums.covariance + weight * dx * dy;
    out[n] = dy - dx * sums.covariance / (sums.variance + LEAST_VARIANCE);
  }
  delta->forgetting = forgetting;
  delta->regression = sums;
  delta->started = true;
}
