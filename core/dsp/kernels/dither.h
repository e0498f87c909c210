// What keeps rounding errors from repeating when a tone's samples do. Each
// depends only on `clock`, the number of the vector's first frame.

#ifndef PH_DSP_KERNELS_DITHER_H
#define PH_DSP_KERNELS_DITHER_H

#include "core/dsp/drift.h"
#include "core/dsp/kernels/vector.h"

#include <float.h>

typedef uint32_t Words __attribute__((vector_size(VECTOR_BYTES)));
typedef uint64_t Longs __attribute__((vector_size(VECTOR_BYTES)));

/// The drift of each frame in a chunk's whole tiles.
INLINE void
fill_drift(float* to, uint32_t clock, size_t frames)
{
  for (size_t n = 0; n < frames; n += TILE) {
    for (uint32_t i = 0; i < TILE; ++i) {
      to[n + i] = ph_drift(clock + (uint32_t)n + i);
    }
  }
}

/// Random bits for each frame, in `repeats` neighbouring lanes.
INLINE Words
hash_frames(uint32_t clock, size_t repeats)
{
  Words hash;
  UNROLL
  for (size_t i = 0; i < LANES; ++i) {
    hash[i] = (uint32_t)(i / repeats) * 0x9E3779B1U;
  }
  hash += clock * 0x9E3779B1U;
  return (hash ^ (hash >> 15U)) * 0x85EBCA6BU;
}

/// Noise of up to two or four in the last place of `x`.
INLINE Floats
dither(Floats x, uint32_t clock)
{
  const Mask bits = (Mask)hash_frames(clock, 1U);
  return x * (__builtin_convertvector(bits, Floats) * 0x1p-53F);
}

/// Rounds to floats, up or down at random and with no error on average.
INLINE Doubles
round_unbiased(Doubles x, uint32_t clock)
{
  const unsigned lost = DBL_MANT_DIG - FLT_MANT_DIG;
  const Longs bits = (Longs)hash_frames(clock, 2U) >> (64U - lost);
  return (Doubles)(((Longs)x + bits) >> lost << lost);
}

#endif
