// The stages that shape.c joins. Those with a `wide_` twin are compiled in both
// precisions, from one source.

#ifndef PH_DSP_KERNELS_STAGES_H
#define PH_DSP_KERNELS_STAGES_H

#include "core/dsp/kernels/real.h"

/// The chunk in one of the shaper's upsampling streams.
INLINE Real*
up_stream(PhShaper* shaper, int index)
{
  return BY_PRECISION(ph_stream_now(&shaper->up[index]),
                      ph_wide_stream_now(&shaper->wide_up[index]));
}

/// The chunk in one phase of the upsampled signal.
INLINE const Real*
up_phase(PhShaper* shaper, PhPhase phase)
{
  return up_stream(shaper, phase.stream) - phase.delay;
}

/// out[n] = Σ taps[m]·(left[n - m] + right[n + m])
void KERNEL(fold)(const PhTaps* taps,
                  const float* left,
                  const float* right,
                  float* out,
                  size_t frames);
void KERNEL(wide_fold)(const PhTaps* taps,
                       const double* left,
                       const double* right,
                       double* out,
                       size_t frames);

/// Fills the shaper's upsampling streams from the first of them.
void KERNEL(upsample)(PhShaper* shaper, size_t frames);
void KERNEL(wide_upsample)(PhShaper* shaper, size_t frames);

/// out[n] = f(limit(in[n])) - f(0)
void KERNEL(apply_curve)(const PhShaperCurve* curve,
                         const float* in,
                         float* out,
                         size_t frames);
void KERNEL(wide_apply_curve)(const PhShaperCurve* curve,
                              const double* in,
                              double* out,
                              size_t frames);

/// Corrects the shaped samples around each crossing of the limit. Returns how
/// many frames are over it.
size_t KERNEL(antialias)(PhShaper* shaper,
                         const PhShaperCurve* curve,
                         size_t frames);

/// Takes the highest rate in the shaper's `down` streams to the base rate.
void KERNEL(decimate)(PhShaper* shaper, double* out, size_t frames);

#endif
