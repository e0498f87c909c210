// The limit and the curve, in single precision.

#include "core/dsp/kernels/estrin.h"
#include "core/dsp/kernels/vector.h"

/// With a constant `count` of terms, this unrolls.
INLINE void
shape_phases(const PhShaperCurve* curve,
             int count,
             const float* const* in,
             PhStream* out,
             int phases,
             float* peaks,
             size_t frames)
{
  Floats terms[PH_MAX_DEGREE];
  for (size_t n = 0; n < frames; n += LANES) {
    if (n == 0U || curve->moving) {
      UNROLL
      for (int k = 0; k < count; ++k) {
        terms[k] = load(ph_glide_values(&curve->terms[k], n));
      }
    }

    Floats peak = {0.0F};
    for (int p = 0; p < phases; ++p) {
      const Floats x = load(in[p] + n);
      const Floats limited =
        VECTOR_MIN(VECTOR_MAX(x, splat(-1.0F)), splat(1.0F));
      peak = VECTOR_MAX(peak, magnitude(x));
      store(ph_stream_now(&out[p]) + n, evaluate(terms, count, limited));
    }
    store(peaks + n, peak);
  }
}

size_t
KERNEL(apply_curve)(const PhShaperCurve* curve,
                    const float* const* in,
                    PhStream* out,
                    int phases,
                    size_t frames)
{
  // A term of zero adds exactly nothing, so these give the same samples.
  float peaks[PH_CHUNK];
  if (curve->count <= 2) {
    shape_phases(curve, 2, in, out, phases, peaks, frames);
  } else if (curve->count <= 4) {
    shape_phases(curve, 4, in, out, phases, peaks, frames);
  } else if (curve->count <= 8) {
    shape_phases(curve, 8, in, out, phases, peaks, frames);
  } else if (curve->count <= 12) {
    shape_phases(curve, 12, in, out, phases, peaks, frames);
  } else {
    shape_phases(curve, PH_MAX_DEGREE, in, out, phases, peaks, frames);
  }

  unsigned over = 0U;
  for (size_t n = 0; n < frames; ++n) {
    over += peaks[n] > PH_OVER_LEVEL;
  }
  return over;
}
