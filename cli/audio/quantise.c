#include "cli/audio/quantise.h"

#include <math.h>

/// Adding and subtracting this rounds to the nearest integer, and vectorises.
#define ROUNDER 0x1.8p52

/// The sum of two uniform numbers, on ±65535, from MurmurHash3's finaliser.
static int32_t
triangular(uint32_t index)
{
  uint32_t hash = index;
  hash = (hash ^ hash >> 16U) * 0x85EBCA6BU;
  hash = (hash ^ hash >> 13U) * 0xC2B2AE35U;
  hash ^= hash >> 16U;
  return (int32_t)(hash >> 16U) - (int32_t)(hash & 0xFFFFU);
}

void
cli_quantise(CliQuantiser* quantiser,
             const double* samples,
             int32_t* out,
             size_t count)
{
  const double scale = ldexp(1.0, (int)quantiser->bits - 1);
  const double highest = scale - 1.0;
  const double lowest = -scale;
  const double depth = quantiser->dither ? 0x1p-16 : 0.0;
  const unsigned shift = 32 - quantiser->bits;
  uint32_t index = quantiser->count;
  for (size_t i = 0; i < count; ++i) {
    double value = samples[i] * scale + depth * triangular(index++);
    value = value < highest ? value : highest;
    value = value > lowest ? value : lowest;
    const double shifted = value + ROUNDER;
    out[i] = (int32_t)((uint32_t)(int32_t)(shifted - ROUNDER) << shift);
  }
  quantiser->count = index;
}

size_t
cli_count_overs(const double* samples, size_t count)
{
  size_t overs = 0;
  for (size_t i = 0; i < count; ++i) {
    // A full-scale tone may pass 1 by a rounding error.
    overs += fabs(samples[i]) > 1.0 + 1e-6;
  }
  return overs;
}
