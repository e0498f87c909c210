// The long symmetric filters, next to the base rate.
//
// Unaligned loads are what limits them. Taps that are a vector's length apart
// read the same vectors for neighbouring outputs, so they are taken together,
// as a comb, and each vector is loaded once for a whole tile.

#include "core/dsp/kernels/vector.h"

/// The most taps in one comb.
#define TEETH 8

/// The arguments of add_folded.
typedef struct {
  const float* taps;
  const float* left;
  const float* right;
  float* out;
  size_t frames;
} Fold;

/// Adds `teeth` pairs to a tile, the outer ones first for less rounding.
INLINE void
add_comb(const float* taps,
         int teeth,
         const float* left,
         const float* right,
         float* out)
{
  const ptrdiff_t step = LANES;
  Floats sums[VECTORS];
  UNROLL
  for (int t = teeth - 1; t > 0; --t) {
    UNROLL
    for (int v = 0; v < (int)VECTORS; ++v) {
      const Floats term = taps[t * step] * (load(left + (v - t) * step) +
                                            load(right + (v + t) * step));
      sums[v] = t == teeth - 1 ? term : sums[v] + term;
    }
  }
  UNROLL
  for (size_t v = 0; v < VECTORS; ++v) {
    const Floats before = load(out + v * LANES);
    sums[v] = add_pair(teeth > 1 ? sums[v] + before : before, splat(taps[0]),
                       load(left + v * LANES), load(right + v * LANES));
  }
  store_tile(out, sums);
}

/// Adds the combs that start at the taps from `last` down to `first`.
static void
add_combs(Fold fold, int teeth, int first, int last)
{
  // This makes a copy of the loops for each constant number of teeth.
  UNROLL
  for (int count = 1; count <= TEETH; ++count) {
    for (int m = last; count == teeth && m >= first; --m) {
      for (size_t n = 0; n < fold.frames; n += TILE) {
        add_comb(fold.taps + m, count, fold.left + n - m, fold.right + n + m,
                 fold.out + n);
      }
    }
  }
}

void
KERNEL(add_folded)(const PhTaps* taps,
                   const float* left,
                   const float* right,
                   float* out,
                   size_t frames)
{
  Fold fold = {taps->taps, left, right, NULL, frames};
  fold.out = out;
  const int lanes = (int)LANES;
  const int span = TEETH * lanes;
  for (int first = (taps->pairs - 1) / span * span; first >= 0; first -= span) {
    const int count = taps->pairs - first < span ? taps->pairs - first : span;
    const int longer = first + count % lanes;
    add_combs(fold, count / lanes, longer, first + lanes - 1);
    add_combs(fold, count / lanes + 1, first, longer - 1);
  }
}
