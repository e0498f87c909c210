// The long symmetric filters, next to the base rate.
//
// Unaligned loads are what limits them. Taps that are a vector's length apart
// read the same vectors for neighbouring outputs, so they are taken together,
// as a comb, and each vector is loaded once for a whole tile.

#include "core/dsp/kernels/vector.h"

/// The most taps in one comb.
#define TEETH 8

/// How many of the innermost taps go through add_pair().
#define LARGE_TAPS 2

/// The arguments of add_folded.
typedef struct {
  const float* taps;
  const float* left;
  const float* right;
  float* out;
  size_t frames;
} Fold;

/// The samples that the combs of one tile read on one side.
typedef struct {
  const float* start;
#ifdef VECTOR_SLIDES
  Floats held[VECTORS + TEETH];
#endif
} Side;

INLINE void
open_side(Side* side, const float* start, int teeth)
{
  side->start = start;
#ifdef VECTOR_SLIDES
  UNROLL
  for (size_t i = 0; i < VECTORS + (size_t)teeth; ++i) {
    side->held[i] = load(start + i * LANES);
  }
#else
  (void)teeth;
#endif
}

/// The vector that starts `shift` samples, up to LANES, after vector `index`.
INLINE Floats
read_side(const Side* side, int index, int shift)
{
#ifdef VECTOR_SLIDES
  return slide(side->held[index], side->held[index + 1], shift);
#else
  return load(side->start + index * (ptrdiff_t)LANES + shift);
#endif
}

/// Adds the comb from `taps[m]` to a tile, outer teeth first for less rounding.
INLINE void
add_comb(Floats tile[VECTORS],
         const float* taps,
         int m,
         int teeth,
         bool large,
         const Side* left,
         const Side* right)
{
  const int step = (int)LANES;
  Floats sums[VECTORS];
  UNROLL
  for (int t = teeth - 1; t >= 0; --t) {
    const Floats tap = splat(taps[m + t * step]);
    UNROLL
    for (int v = 0; v < (int)VECTORS; ++v) {
      const Floats a = read_side(left, v + teeth - 1 - t, step - m);
      const Floats b = read_side(right, v + t, m);
      if (t == 0 && large) {
        tile[v] = add_pair(teeth > 1 ? sums[v] + tile[v] : tile[v], tap, a, b);
      } else {
        sums[v] = t == teeth - 1 ? tap * (a + b) : sums[v] + tap * (a + b);
        tile[v] = t == 0 ? tile[v] + sums[v] : tile[v];
      }
    }
  }
}

INLINE void
add_tiles(Fold fold, int teeth, int first, int last)
{
  for (size_t n = 0; n < fold.frames; n += TILE) {
    Side left;
    Side right;
    open_side(&left, fold.left + n - (size_t)teeth * LANES, teeth);
    open_side(&right, fold.right + n, teeth);
    Floats tile[VECTORS];
    UNROLL
    for (size_t v = 0; v < VECTORS; ++v) {
      tile[v] = load(fold.out + n + v * LANES);
    }
    int m = last;
    for (; m >= first && m >= LARGE_TAPS; --m) {
      add_comb(tile, fold.taps, m, teeth, false, &left, &right);
    }
    for (; m >= first; --m) {
      add_comb(tile, fold.taps, m, teeth, true, &left, &right);
    }
    store_tile(fold.out + n, tile);
  }
}

/// Adds the combs that start at the taps from `last` down to `first`.
static void
add_combs(Fold fold, int teeth, int first, int last)
{
  // This makes a copy of the loops for each constant number of teeth.
  UNROLL
  for (int count = 1; count <= TEETH; ++count) {
    if (count == teeth && last >= first) {
      add_tiles(fold, count, first, last);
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
  const int lanes = (int)LANES;
  const int span = TEETH * lanes;
  for (int first = (taps->pairs - 1) / span * span; first >= 0; first -= span) {
    Fold fold = {taps->taps + first, left - first, right + first, NULL, frames};
    fold.out = out;
    const int count = taps->pairs - first < span ? taps->pairs - first : span;
    add_combs(fold, count / lanes, count % lanes, lanes - 1);
    add_combs(fold, count / lanes + 1, 0, count % lanes - 1);
  }
}
