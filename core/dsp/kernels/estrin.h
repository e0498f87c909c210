// Evaluates the terms of a PhShaperCurve by Estrin's scheme, which joins them
// in pairs, then in pairs of pairs, so that few operations wait for others.

#ifndef PH_DSP_KERNELS_ESTRIN_H
#define PH_DSP_KERNELS_ESTRIN_H

#include "core/dsp/kernels/real.h"

/// Joins the two halves of each group of `width`, of `count` terms in all.
INLINE void
join(Reals sums[PH_MAX_DEGREE], Reals factor, int width, int count)
{
  UNROLL
  for (int first = 0; first + width / 2 < count; first += width) {
    sums[first] += factor * sums[first + width / 2];
  }
}

/// f(limit(x)) - f(0), from the first `count` terms. Those of even powers are
/// left out of an `odd` curve.
INLINE Reals
evaluate(const Reals terms[PH_MAX_DEGREE], int count, bool odd, Reals x)
{
  // The linear term is added last. At low distortion it is nearly all of the
  // sum, and the others would be rounded to its precision.
  Reals sums[PH_MAX_DEGREE];
  UNROLL
  for (int k = 1; k < count; ++k) {
    sums[k] = terms[k];
  }

  const Reals u1 = limit_reals(x);
  const Reals u2 = u1 * u1;
  const Reals u4 = u2 * u2 - u2;
  const Reals u8 = u4 * (u4 + (Real)0.25);
  sums[0] = splat_reals(0);
  join(sums, u1, 2, odd ? 0 : count);
  join(sums, u2, 4, count);
  join(sums, u4, 8, count);
  join(sums, u8, 16, count);
  return u1 * terms[0] + u1 * sums[0];
}

#endif
