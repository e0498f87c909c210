// Estrin's scheme on the terms of PhShaperCurve: in single precision, or in
// double if ESTRIN_WIDE is defined.

#ifndef PH_DSP_KERNELS_ESTRIN_H
#define PH_DSP_KERNELS_ESTRIN_H

#include "core/dsp/kernels/vector.h"

#ifdef ESTRIN_WIDE
typedef double Scalar;
typedef Doubles Vector;
#else
typedef float Scalar;
typedef Floats Vector;
#endif

/// Joins the two halves of each group of `width`, of `count` terms in all.
INLINE void
join(Vector sums[PH_MAX_DEGREE], Vector factor, int width, int count)
{
  UNROLL
  for (int first = 0; first + width / 2 < count; first += width) {
    sums[first] += factor * sums[first + width / 2];
  }
}

/// q(x), with `first` in the place of its first term.
INLINE Vector
evaluate(Vector first, const Vector terms[PH_MAX_DEGREE], int count, Vector x)
{
  Vector sums[PH_MAX_DEGREE] = {first};
  UNROLL
  for (int k = 1; k < count; ++k) {
    sums[k] = terms[k];
  }

  const Vector u2 = x * x;
  const Vector u4 = u2 * u2 - u2;
  const Vector u8 = u4 * (u4 + (Scalar)0.25);
  join(sums, x, 2, count);
  join(sums, u2, 4, count);
  join(sums, u4, 8, count);
  join(sums, u8, 16, count);
  return sums[0];
}

#endif
