// The inner loops. Their one source, in kernels/, is compiled for each
// instruction set, and the best that the machine has is picked at set-up.
// Every kernel is real-time safe. Float buffers follow the rule in chunk.h.

#ifndef PH_DSP_KERNELS_H
#define PH_DSP_KERNELS_H

#include "core/dsp/mixer.h"
#include "core/dsp/ramp.h"
#include "core/dsp/shaper.h"

#include <complex.h>
#include <stddef.h>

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

  /// Blocks DC in the mixer's wet chunk and mixes it; writes exactly `frames`.
  void (*mix)(PhMixer* mixer,
              const PhMixerGains* gains,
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
