// The limit and the curve, in single precision.

#include "core/dsp/kernels/dither.h"
#include "core/dsp/kernels/estrin.h"
#include "core/dsp/kernels/vector.h"

/// `x` rounded to seven bits.
INLINE Floats
coarse(Floats x)
{
  return (Floats)(((Words)x + 0x10000U) >> 17U << 17U);
}

/// With a constant `count` of terms, this unrolls.
INLINE void
shape_phases(PhShaper* shaper,
             const PhShaperCurve* curve,
             int count,
             const float* const* in,
             float* peaks,
             size_t frames)
{
  const int phases = 1 << shaper->stages;
  PhStream* const out = &shaper->down[phases];
  const uint32_t clock = shaper->clock - shaper->up_delay;
  alignas(PH_ALIGN) float drifts[PH_CHUNK];
  fill_drift(drifts, clock, frames);

  Floats terms[PH_MAX_DEGREE];
  for (size_t n = 0; n < frames; n += LANES) {
    if (n == 0U || curve->moving) {
      UNROLL
      for (int k = 0; k < count; ++k) {
        terms[k] = load(ph_ramp_values(&curve->terms[k], n));
      }
    }

    // At low distortion the first term is nearly all of q, and the drift would
    // hardly change how the rest is rounded onto it. So the rest gets noise,
    // whose sign alternates to put most of it above the band. A product with a
    // term such as 0.99997 would have the same fault, and so is split.
    const Floats bulk = coarse(terms[0]);
    Floats noise = dither(bulk, clock + (uint32_t)n);
    const Floats drift = load(drifts + n);
    const Floats top = 1.0F + drift;
    Floats peak = {0.0F};
    for (int p = 0; p < phases; ++p) {
      const Floats sample = load(in[p] + n);
      const Floats limited = VECTOR_MIN(VECTOR_MAX(sample, -top), top);
      const Floats rest = evaluate(terms[0] - bulk + noise, terms, count,
                                   limited - drift * limited);
      store(ph_stream_now(&out[p]) + n, limited * bulk + limited * rest);
      peak = VECTOR_MAX(peak, magnitude(sample));
      noise = -noise;
    }
    store(peaks + n, peak);
  }
}

size_t
KERNEL(apply_curve)(PhShaper* shaper,
                    const PhShaperCurve* curve,
                    const float* const* in,
                    size_t frames)
{
  // A term of zero adds exactly nothing, so these give the same samples.
  alignas(PH_ALIGN) float peaks[PH_CHUNK];
  if (curve->count <= 2) {
    shape_phases(shaper, curve, 2, in, peaks, frames);
  } else if (curve->count <= 4) {
    shape_phases(shaper, curve, 4, in, peaks, frames);
  } else if (curve->count <= 8) {
    shape_phases(shaper, curve, 8, in, peaks, frames);
  } else if (curve->count <= 12) {
    shape_phases(shaper, curve, 12, in, peaks, frames);
  } else {
    shape_phases(shaper, curve, PH_MAX_DEGREE, in, peaks, frames);
  }

  unsigned over = 0U;
  for (size_t n = 0; n < frames; ++n) {
    over += peaks[n] > PH_OVER_LEVEL;
  }
  return over;
}
