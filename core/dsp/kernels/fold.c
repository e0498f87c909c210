// The long FIR filters, next to the base rate. They are symmetric, so each tap
// multiplies the sum of two samples: the folded form.
//
// Unaligned loads are what limits them. Taps that are a vector's length apart
// read the same vectors for neighbouring outputs, so they are taken together,
// as a comb, and each vector is loaded once for a whole tile.

#include "core/dsp/kernels/filters.h"
#include "core/dsp/kernels/stages.h"

/// The most taps in one comb.
#define TEETH 8

/// How many of the innermost taps go through add_pair().
#define LARGE_TAPS 2

/// The arguments of fold.
typedef struct {
  const Real* taps;
  const Real* left;
  const Real* right;
  Real* out;
  size_t frames;
} Fold;

/// The samples that the combs of one tile read on one side.
typedef struct {
  const Real* start;
#ifdef VECTOR_SLIDES
  Reals held[VECTORS + TEETH];
#endif
} Side;

INLINE void
open_side(Side* side, const Real* start, int teeth)
{
  side->start = start;
#ifdef VECTOR_SLIDES
  UNROLL
  for (size_t i = 0; i < VECTORS + (size_t)teeth; ++i) {
    side->held[i] = load_reals(start + i * REAL_LANES);
  }
#else
  (void)teeth;
#endif
}

/// The vector that starts `shift` samples, up to REAL_LANES, after vector
/// `index`.
INLINE Reals
read_side(const Side* side, int index, int shift)
{
#ifdef VECTOR_SLIDES
  return slide(side->held[index], side->held[index + 1], shift);
#else
  return load_reals(side->start + index * (ptrdiff_t)REAL_LANES + shift);
#endif
}

/// Adds the comb from `taps[m]` to a tile, outer teeth first for less rounding.
INLINE void
add_comb(Reals tile[VECTORS],
         const Real* taps,
         int m,
         int teeth,
         bool large,
         const Side* left,
         const Side* right)
{
  const int step = (int)REAL_LANES;
  Reals sums[VECTORS];
  UNROLL
  for (int t = teeth - 1; t >= 0; --t) {
    const Reals tap = splat_reals(taps[m + t * step]);
    UNROLL
    for (int v = 0; v < (int)VECTORS; ++v) {
      const Reals a = read_side(left, v + teeth - 1 - t, step - m);
      const Reals b = read_side(right, v + t, m);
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
  for (size_t n = 0; n < fold.frames; n += REAL_TILE) {
    Side left;
    Side right;
    open_side(&left, fold.left + n - (size_t)teeth * REAL_LANES, teeth);
    open_side(&right, fold.right + n, teeth);
    Reals tile[VECTORS];
    UNROLL
    for (size_t v = 0; v < VECTORS; ++v) {
      tile[v] = load_reals(fold.out + n + v * REAL_LANES);
    }
    int m = last;
    for (; m >= first && m >= LARGE_TAPS; --m) {
      add_comb(tile, fold.taps, m, teeth, false, &left, &right);
    }
    for (; m >= first; --m) {
      add_comb(tile, fold.taps, m, teeth, true, &left, &right);
    }
    UNROLL
    for (size_t v = 0; v < VECTORS; ++v) {
      store_reals(fold.out + n + v * REAL_LANES, tile[v]);
    }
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
REAL_KERNEL(fold)(const PhTaps* taps,
                  const Real* left,
                  const Real* right,
                  Real* out,
                  size_t frames)
{
  memset(out, 0,
         (frames + REAL_TILE - 1U) / REAL_TILE * REAL_TILE * sizeof *out);

  const int lanes = (int)REAL_LANES;
  const int span = TEETH * lanes;
  for (int first = (taps->pairs - 1) / span * span; first >= 0; first -= span) {
    Fold fold = {real_taps(taps) + first, left - first, right + first, NULL,
                 frames};
    fold.out = out;
    const int count = taps->pairs - first < span ? taps->pairs - first : span;
    add_combs(fold, count / lanes, count % lanes, lanes - 1);
    add_combs(fold, count / lanes + 1, 0, count % lanes - 1);
  }
}
