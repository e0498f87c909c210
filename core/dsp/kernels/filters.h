// What the FIR filters of upsampling and decimation share.

#ifndef PH_DSP_KERNELS_FILTERS_H
#define PH_DSP_KERNELS_FILTERS_H

#include "core/dsp/kernels/real.h"

// With AVX-512 every unaligned load spans two cache lines, and a permutation of
// two registers is cheaper.
#if defined(__AVX512F__) && !PH_KERNEL_WIDE
#define VECTOR_SLIDES

/// The vector that starts `shift` lanes into `a`, and goes on into `b`.
INLINE Floats
slide(Floats a, Floats b, int shift)
{
  const Mask lanes = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
#if defined(__clang__)
  return _mm512_permutex2var_ps(a, (__m512i)(lanes + shift), b);
#else
  return __builtin_shuffle(a, b, lanes + shift);
#endif
}
#endif

/// The vector at `from - back`, for `back` up to LANES. Calls with the same
/// `from` share their loads.
INLINE Reals
load_before(const Real* from, int back)
{
#ifdef VECTOR_SLIDES
  return slide(load(from - LANES), load(from), (int)LANES - back);
#else
  return load_reals(from - back);
#endif
}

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
   sum + tap·(a + b), for a filter's largest taps. Rounding a + b, which may be
   twice full scale, would be the largest error in the whole filter.
*/
INLINE Reals
add_pair(Reals sum, Reals tap, Reals a, Reals b)
{
  return (sum + tap * a) + tap * b;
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
    const int last = (count + pairs - 1 + shift) / count;
    window[i] = load_before(phases[sample % count] + n + last,
                            last + PH_MAX_FACTOR - sample / count);
  }

  UNROLL
  for (int m = pairs - 1; m > 0; --m) {
    UNROLL
    for (int p = 0; p < count; ++p) {
      const Reals term =
        taps[m] * (window[p + pairs - 1 - m] + window[p + pairs + m]);
      result[p] = m == pairs - 1 ? term : result[p] + term;
    }
  }
  UNROLL
  for (int p = 0; p < count; ++p) {
    result[p] =
      add_pair(result[p], taps[0], window[p + pairs - 1], window[p + pairs]);
  }
}

#endif
