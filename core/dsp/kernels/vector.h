// Vectors of the width that this file is being compiled for.

#ifndef PH_DSP_KERNELS_VECTOR_H
#define PH_DSP_KERNELS_VECTOR_H

#include "core/dsp/kernels.h"

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if defined(__SSE2__)
#include <immintrin.h>
#elif defined(__ARM_NEON)
#include <arm_neon.h>
#endif

#if defined(__AVX512F__)
#define VECTOR_BYTES 64
#define VECTOR_NAME "AVX-512"
#define VECTOR_MIN _mm512_min_ps
#define VECTOR_MAX _mm512_max_ps
#define WIDE_MIN _mm512_min_pd
#define WIDE_MAX _mm512_max_pd
#elif defined(__AVX2__)
#define VECTOR_BYTES 32
#define VECTOR_NAME "AVX2"
#define VECTOR_MIN _mm256_min_ps
#define VECTOR_MAX _mm256_max_ps
#define WIDE_MIN _mm256_min_pd
#define WIDE_MAX _mm256_max_pd
#elif defined(__SSE2__)
#define VECTOR_BYTES 16
#define VECTOR_NAME "SSE2"
#define VECTOR_MIN _mm_min_ps
#define VECTOR_MAX _mm_max_ps
#define WIDE_MIN _mm_min_pd
#define WIDE_MAX _mm_max_pd
#elif defined(__ARM_NEON)
#define VECTOR_BYTES 16
#define VECTOR_NAME "NEON"
#define VECTOR_MIN vminq_f32
#define VECTOR_MAX vmaxq_f32
#else
#define VECTOR_BYTES 16
#define VECTOR_NAME "portable"
#define VECTOR_MIN(a, b) choose((a) < (b), a, b)
#define VECTOR_MAX(a, b) choose((a) > (b), a, b)
#endif

#ifndef WIDE_MIN
#define WIDE_MIN(a, b) \
  (Doubles) choose((Mask)((a) < (b)), (Floats)(a), (Floats)(b))
#define WIDE_MAX(a, b) \
  (Doubles) choose((Mask)((a) > (b)), (Floats)(a), (Floats)(b))
#endif

/// Floats in a vector.
#define LANES ((size_t)VECTOR_BYTES / sizeof(float))

/// Doubles in a vector.
#define WIDE_LANES ((size_t)VECTOR_BYTES / sizeof(double))

/// Vectors in a tile: enough independent sums to hide an operation's latency.
#define VECTORS 4U
#define TILE (VECTORS * LANES)

#define INLINE static inline __attribute__((always_inline))
#if defined(__clang__)
#define UNROLL _Pragma("clang loop unroll(full)")
#else
#define UNROLL _Pragma("GCC unroll 32")
#endif

// The build defines PH_KERNEL_SET, which makes each set's names its own.
#define KERNEL_PASTE(name, set) ph_##name##_##set
#define KERNEL_EXPAND(name, set) KERNEL_PASTE(name, set)
#define KERNEL(name) KERNEL_EXPAND(name, PH_KERNEL_SET)

typedef float Floats __attribute__((vector_size(VECTOR_BYTES)));
typedef int32_t Mask __attribute__((vector_size(VECTOR_BYTES)));
typedef double Doubles __attribute__((vector_size(VECTOR_BYTES)));

INLINE Floats
load(const float* from)
{
  Floats v;
  memcpy(&v, from, sizeof v);
  return v;
}

INLINE void
store(float* to, Floats v)
{
  memcpy(to, &v, sizeof v);
}

INLINE Doubles
load_wide(const double* from)
{
  Doubles v;
  memcpy(&v, from, sizeof v);
  return v;
}

INLINE void
store_wide(double* to, Doubles v)
{
  memcpy(to, &v, sizeof v);
}

/// Loads as many floats as a vector has doubles.
INLINE Doubles
load_narrow(const float* from)
{
  Doubles v;
  UNROLL
  for (size_t i = 0; i < WIDE_LANES; ++i) {
    v[i] = (double)from[i];
  }
  return v;
}

INLINE void
store_narrow(float* to, Doubles v)
{
  typedef float Narrow __attribute__((vector_size(VECTOR_BYTES / 2)));
  const Narrow narrow = __builtin_convertvector(v, Narrow);
  memcpy(to, &narrow, sizeof narrow);
}

INLINE Floats
splat(float value)
{
  return value - (Floats){0.0F};
}

// With AVX-512 every unaligned load spans two cache lines, and a permutation of
// two registers is cheaper.
#if VECTOR_BYTES == 64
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

/// load(from - back), for `back` up to LANES. Calls with one `from` share
/// loads.
INLINE Floats
load_before(const float* from, int back)
{
#ifdef VECTOR_SLIDES
  return slide(load(from - LANES), load(from), (int)LANES - back);
#else
  return load(from - back);
#endif
}

INLINE Floats
choose(Mask mask, Floats yes, Floats no)
{
  return (Floats)((mask & (Mask)yes) | (~mask & (Mask)no));
}

INLINE Floats
magnitude(Floats v)
{
  return (Floats)((Mask)v & INT32_MAX);
}

INLINE void
store_tile(float* to, const Floats tile[VECTORS])
{
  UNROLL
  for (size_t v = 0; v < VECTORS; ++v) {
    store(to + v * LANES, tile[v]);
  }
}

/**
   sum + tap·(a + b), for a filter's largest taps. Rounding a + b, which may be
   twice full scale, would be the largest error in the whole filter.
*/
INLINE Floats
add_pair(Floats sum, Floats tap, Floats a, Floats b)
{
  return (sum + tap * a) + tap * b;
}

/// Moves the `history` samples that end at `now + frames` to end at `now`.
INLINE void
keep_history(float* now, size_t history, size_t frames)
{
  for (float* to = now - history; to < now; to += LANES) {
    store(to, load(to + frames));
  }
}

INLINE void
keep_wide_history(double* now, size_t history, size_t frames)
{
  for (double* to = now - history; to < now; to += WIDE_LANES) {
    store_wide(to, load_wide(to + frames));
  }
}

// The parts of `shape`.

/// out[n] += Σ taps[m]·(left[n - m] + right[n + m])
void KERNEL(add_folded)(const PhTaps* taps,
                        const float* left,
                        const float* right,
                        float* out,
                        size_t frames);

/// Limits and shapes each phase; returns how many frames were over the limit.
size_t KERNEL(apply_curve)(PhShaper* shaper,
                           const PhShaperCurve* curve,
                           const float* const* in,
                           size_t frames);

/// Goes up and does the same, in double precision.
size_t KERNEL(shape_steep)(PhShaper* shaper,
                           const PhShaperCurve* curve,
                           const double* in,
                           size_t frames);

// The members of PhKernels.

void KERNEL(sanitize)(const float* in, float* out, size_t frames);

size_t KERNEL(shape)(PhShaper* shaper,
                     const PhShaperCurve* curve,
                     const double* in,
                     double* out,
                     size_t frames);

void KERNEL(mix)(PhMixer* mixer,
                 const PhMixerGains* gains,
                 float* out,
                 size_t frames);

double complex KERNEL(project)(const double* x, size_t count, double omega);

void KERNEL(add_sinusoid)(double* x,
                          size_t count,
                          double omega,
                          double complex phasor);

#endif
