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
  Reals window[PH_MAX_FACTOR + 2 * PH_MAX_SHORT_PAIRS];
  UNROLL
  for (int i = 0; i < count + 2 * pairs - 1; ++i) {
    const int ahead = PH_MAX_FACTOR * count; // Keeps the division positive
    const int sample = i + shift + 1 - pairs + ahead;
    window[i] =
      load_reals(phases[sample % count] + n + sample / count - PH_MAX_FACTOR);
  }

  UNROLL
  for (int m = pairs - 1; m >= 0; --m) {
    UNROLL
    for (int p = 0; p < count; ++p) {
      const Reals term =
        taps[m] * (window[p + pairs - 1 - m] + window[p + pairs + m]);
      result[p] = m == pairs - 1 ? term : result[p] + term;
    }
  }
}

#endif
