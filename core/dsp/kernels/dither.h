// Rounding from double to single precision, for signals that may have no noise
// of their own.
//
// The samples of 4 kHz at 48 kHz repeat every 12 frames. So would their
// rounding errors, which would then add to the harmonics, and move a THD of
// -100 dB by over 0.05 dB. A little randomness spreads the errors into noise.
// It is in proportion to the signal, so silence stays silent. It depends only
// on `clock`, the number of a vector's first frame, and so not on the block
// size.

#ifndef PH_DSP_KERNELS_DITHER_H
#define PH_DSP_KERNELS_DITHER_H

#include "core/dsp/kernels/vector.h"

#include <float.h>

/// The bits of a double that a float lacks.
#define LOST_BITS (DBL_MANT_DIG - FLT_MANT_DIG)

/// The dither spans this many of a float's last places. With less, the errors
/// of the filters' own sums would still repeat. With more, a steep curve would
/// magnify it too far.
#define DITHER_PLACES 3.0

typedef uint64_t Longs __attribute__((vector_size(VECTOR_BYTES)));

/// A random number of up to 32 `bits` for each frame: a hash of its number.
INLINE Longs
random_bits(uint32_t clock, int bits)
{
  typedef uint32_t Words __attribute__((vector_size(VECTOR_BYTES)));
  Words hash;
  UNROLL
  for (size_t i = 0; i < LANES; ++i) {
    hash[i] = (uint32_t)(i / 2U) * 0x9E3779B1U;
  }
  hash += clock * 0x9E3779B1U;
  return (Longs)((hash ^ (hash >> 15U)) * 0x85EBCA6BU) >> (64 - bits);
}

/// For the test tone and the output: rounds to floats, up or down at random and
/// with no error on average. A value that is already a float is kept.
INLINE Doubles
round_unbiased(Doubles x, uint32_t clock)
{
  const Longs raised = (Longs)x + random_bits(clock, LOST_BITS);
  return (Doubles)(raised >> LOST_BITS << LOST_BITS);
}

/// For filters in single precision: adds noise of a few last places of a float.
INLINE Doubles
dither(Doubles x, uint32_t clock)
{
  // The random bits become the lowest of a number just above 1.
  const Longs one = (Longs)(1.0 + (Doubles){0.0});
  const Doubles raised = (Doubles)(one | random_bits(clock, LOST_BITS));
  const double mean = 1.0 + 0.5 * (double)FLT_EPSILON;
  return x * (DITHER_PLACES * raised + (1.0 - DITHER_PLACES * mean));
}

#endif
