// Eight floats, in one vector or two. Include this before any other kernel
// header, since it narrows the vectors of AVX-512.

#ifndef PH_DSP_KERNELS_OCTET_H
#define PH_DSP_KERNELS_OCTET_H

#define NARROW_VECTORS

#include "core/dsp/antialias.h"
#include "core/dsp/kernels/real.h"

#define PARTS (PH_OCTET / LANES)

/// Runs the statement after it for each vector of an octet.
#define EACH_PART(part) UNROLL for (size_t part = 0; (part) < PARTS; ++(part))

typedef union {
  Floats parts[PARTS];
  float lanes[PH_OCTET];
} Octet;

INLINE Floats
load_part(const PhOctet* octet, size_t part)
{
  return load(octet->lanes + part * LANES);
}

/// Σ rows[j]·scales[j], for an even `count`: a vector times a matrix.
INLINE Octet
combine(const PhOctet* rows, const float* scales, int count)
{
  Octet sum;
  EACH_PART (part) {
    // Two sums, so that each waits for half as many operations.
    Floats even = load_part(&rows[0], part) * scales[0];
    Floats odd = load_part(&rows[1], part) * scales[1];
    for (int j = 2; j < count; j += 2) {
      even += load_part(&rows[j], part) * scales[j];
      odd += load_part(&rows[j + 1], part) * scales[j + 1];
    }
    sum.parts[part] = even + odd;
  }
  return sum;
}

/// The polynomial with these terms, lowest first, at each `t`.
INLINE Floats
polynomial_at(const Octet* terms, Floats t)
{
  const float* const c = terms->lanes;
  const Floats t2 = t * t;
  const Floats low = (c[0] + c[1] * t) + t2 * (c[2] + c[3] * t);
  const Floats high = (c[4] + c[5] * t) + t2 * (c[6] + c[7] * t);
  return low + t2 * t2 * high;
}

/// The sum of a vector's lanes.
INLINE float
add_lanes(Floats v)
{
  typedef float Quad __attribute__((vector_size(4 * sizeof(float))));
  Quad quads[LANES / 4];
  memcpy(quads, &v, sizeof v);
  const Quad q = LANES > 4 ? quads[0] + quads[LANES / 4 - 1] : quads[0];
  return (q[0] + q[2]) + (q[1] + q[3]);
}

#endif
