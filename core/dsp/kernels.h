// The inner loops. Their one source, in kernels/, is compiled for each
// instruction set, and the best that the machine has is picked at set-up.
// Every kernel is real-time safe. Float buffers follow the rule in chunk.h.

#ifndef PH_DSP_KERNELS_H
#define PH_DSP_KERNELS_H

#include "core/dsp/dc_block.h"
#include "core/dsp/eq.h"
#include "core/dsp/ramp.h"
#include "core/dsp/shaper.h"

#include <complex.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
  double sum;
  double squares;
  double peak_square;
} PhSummary;

typedef struct {
  const char* name;

  /// Copies exactly `frames`, muting NaN and all beyond PH_MAX_SAMPLE.
  void (*sanitize)(const float* in, float* out, size_t frames);

  /// Shapes a chunk; returns how many frames were over the limit.
  size_t (*shape)(PhShaper* shaper,
                  const PhShaperCurve* curve,
                  const double* in,
                  double* out,
                  size_t frames);

  /// out = gain·in
  void (*widen)(const float* in,
                const PhRamp* gain,
                double* out,
                size_t frames);

  /// sum += gain·in
  void (*add)(const float* in, const PhRamp* gain, double* sum, size_t frames);

  /// x *= gain
  void (*scale)(const PhRamp* gain, double* x, size_t frames);

  /// Rounds exactly `frames` to floats. `clock` is the first frame's number.
  void (*narrow)(const double* in, uint32_t clock, float* out, size_t frames);

  /// Filters in place.
  void (*block_dc)(PhDcBlock* block, double* x, size_t frames);

  /// Sums exactly `frames`.
  PhSummary (*summarise)(const double* x, size_t frames);

  PhEqKernel equalise;

  /// out[n] = Σ taps[m]·(left[n - m] + right[n + m])
  void (*fold)(const PhTaps* taps,
               const float* left,
               const float* right,
               float* out,
               size_t frames);

  /// Σ x[n]·exp(-i·omega·n)
  double complex (*project)(const double* x, size_t count, double omega);

  /// x[n] += Re(phasor·exp(i·omega·n))
  void (*add_sinusoid)(double* x,
                       size_t count,
                       double omega,
                       double complex phasor);
} PhKernels;

/// The sets that this machine can run, best first; NULL past the last.
const PhKernels*
ph_kernels(int index);

#endif
