// What the FIR filters of upsampling and decimation share.

#ifndef PH_DSP_KERNELS_FILTERS_H
#define PH_DSP_KERNELS_FILTERS_H

#include "core/dsp/kernels/real.h"

INLINE const Real*
real_taps(const PhTaps* taps)
{
  return BY_PRECISION(taps->taps, taps->wide);
}

/// A copy that the stores of a loop cannot change, and so stays in registers.
INLINE void
splat_taps(Reals* to, const PhTaps* taps, int pairs)
{
  UNROLL
  for (int m = 0; m < pairs; ++m) {
    to[m] = splat_reals(real_taps(taps)[m]);
  }
}

/// Loads sample `k` of a signal of `count` phases, counted from frame `n`.
INLINE Reals
load_sample(const Real* const* phases, int count, size_t n, int k)
{
  // These loads are unaligned, and limit the speed. Without `volatile`, GCC
  // repeats each of them wherever its value is used.
  typedef Reals Unaligned __attribute__((aligned(sizeof(Real)), may_alias));
  const int ahead = k + PH_MAX_FACTOR * count; // Keeps the division positive
  return *(const volatile Unaligned*)(phases[ahead % count] + n +
                                      ahead / count - PH_MAX_FACTOR);
}

/**
   Runs a short half-band filter on a signal of `count` phases, at frame `n`.

   result[p] lies halfway between the signal's samples p + shift and
   p + shift + 1. With constant arguments this unrolls, and each vector is
   loaded once.
*/
INLINE void
interpolate(Reals* result,
            const Reals* taps,
            int pairs,
            const Real* const* phases,
            int count,
            int shift,
            size_t n)
{
  // Each side of the filter moves inward by one sample a tap.
  const int first = shift + 1 - pairs;
  Reals window[PH_MAX_FACTOR + 2 * PH_MAX_SHORT_PAIRS];
  UNROLL
  for (int m = pairs - 1; m >= 0; --m) {
    const bool outermost = m == pairs - 1;
    UNROLL
    for (int p = 0; p < count; ++p) {
      const int left = p + pairs - 1 - m;
      const int right = p + pairs + m;
      if (outermost || p == count - 1) {
        window[left] = load_sample(phases, count, n, first + left);
      }
      if (outermost || p == 0) {
        window[right] = load_sample(phases, count, n, first + right);
      }
      const Reals term = taps[m] * (window[left] + window[right]);
      result[p] = outermost ? term : result[p] + term;
    }
  }
}

#endif
