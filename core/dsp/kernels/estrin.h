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

INLINE Vector
evaluate(const Vector terms[PH_MAX_DEGREE], int count, Vector x)
{
  Vector sums[PH_MAX_DEGREE];
  UNROLL
  for (int k = 0; k < count; ++k) {
    sums[k] = terms[k];
  }

  const Vector m2 = x * x - (Scalar)0x1p-1;
  const Vector m4 = m2 * m2 - (Scalar)0x1p-3;
  const Vector m8 = m4 * m4 - (Scalar)0x1p-7;
  join(sums, x, 2, count);
  join(sums, m2, 4, count);
  join(sums, m4, 8, count);
  join(sums, m8, 16, count);
  return x * sums[0];
}

#endif
