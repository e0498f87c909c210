// The long FIR filters, next to the base rate. They are symmetric, so each tap
// multiplies the sum of two samples: the folded form.
//
// Unaligned loads are what limits them. Taps that are a vector's length apart
// read the same vectors for neighbouring outputs. So such taps are taken
// together, as a comb, and each vector is loaded once for all of its teeth.

#include "core/dsp/kernels/filters.h"
#include "core/dsp/kernels/stages.h"

/// The most taps in one comb. More would not fit in 16 registers.
#define TEETH 4

/// Adds the comb that starts at `*taps`. With constant `teeth`, this unrolls.
INLINE void
add_comb(const Real* taps,
         int teeth,
         const Real* left,
         const Real* right,
         Real* out,
         size_t frames)
{
  // Each side has a window of one vector a tooth, with the newest last.
  const ptrdiff_t step = (ptrdiff_t)REAL_LANES;
  const ptrdiff_t last = teeth - 1;
  Reals gains[TEETH];
  Reals lefts[TEETH];
  Reals rights[TEETH];
  UNROLL
  for (ptrdiff_t t = 0; t <= last; ++t) {
    gains[t] = splat_reals(taps[t * step]);
    lefts[t] = load_reals(left + (t - teeth) * step);
    rights[t] = load_reals(right + (t - 1) * step);
  }

  for (size_t tile = 0; tile < frames; tile += REAL_TILE) {
    UNROLL
    for (size_t v = 0; v < VECTORS; ++v) {
      const size_t n = tile + v * REAL_LANES;
      UNROLL
      for (ptrdiff_t t = 0; t < last; ++t) {
        lefts[t] = lefts[t + 1];
        rights[t] = rights[t + 1];
      }
      lefts[last] = load_reals(left + n);
      rights[last] = load_reals(right + n + last * step);

      Reals sum = load_reals(out + n);
      UNROLL
      for (ptrdiff_t t = last; t >= 0; --t) {
        sum += gains[t] * (lefts[last - t] + rights[t]);
      }
      store_reals(out + n, sum);
    }
  }
}

void
REAL_KERNEL(fold)(const PhTaps* taps,
                  const Real* left,
                  const Real* right,
                  Real* out,
                  size_t frames)
{
  memset(out, 0,
         (frames + REAL_TILE - 1U) / REAL_TILE * sizeof(Reals) * VECTORS);

  // The small outer taps go first, for less rounding.
  const int lanes = (int)REAL_LANES;
  for (int m = taps->pairs - 1; m >= 0; --m) {
    if (m % (TEETH * lanes) >= lanes) {
      continue; // This tap is a later tooth of another's comb
    }
    const int remaining = (taps->pairs - m + lanes - 1) / lanes;
    UNROLL
    for (int teeth = 1; teeth <= TEETH; ++teeth) {
      if (teeth == (remaining < TEETH ? remaining : TEETH)) {
        add_comb(real_taps(taps) + m, teeth, left - m, right + m, out, frames);
      }
    }
  }
}
