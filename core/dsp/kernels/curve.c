// The limit and the curve, by Estrin's scheme on the terms of PhShaperCurve.

#include "core/dsp/kernels/vector.h"

/// Joins the two halves of each group of `width`, of `count` terms in all.
INLINE void
join(Floats sums[PH_MAX_DEGREE], Floats factor, int width, int count)
{
  UNROLL
  for (int first = 0; first + width / 2 < count; first += width) {
    sums[first] += factor * sums[first + width / 2];
  }
}

INLINE Floats
evaluate(const Floats terms[PH_MAX_DEGREE], int count, Floats x)
{
  Floats sums[PH_MAX_DEGREE];
  UNROLL
  for (int k = 0; k < count; ++k) {
    sums[k] = terms[k];
  }

  const Floats m2 = x * x - 0x1p-1F;
  const Floats m4 = m2 * m2 - 0x1p-3F;
  const Floats m8 = m4 * m4 - 0x1p-7F;
  join(sums, x, 2, count);
  join(sums, m2, 4, count);
  join(sums, m4, 8, count);
  join(sums, m8, 16, count);
  return x * sums[0];
}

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
