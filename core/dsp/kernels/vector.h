// Vectors of the width that this file is being compiled for.

#ifndef PH_DSP_KERNELS_VECTOR_H
#define PH_DSP_KERNELS_VECTOR_H

#include "core/dsp/kernels.h"

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if defined(__AVX512F__) && !defined(NARROW_VECTORS)
#define VECTOR_BYTES 64
#define VECTOR_NAME "AVX-512"
#elif defined(__AVX2__)
#define VECTOR_BYTES 32
#define VECTOR_NAME "AVX2"
#elif defined(__SSE2__)
#define VECTOR_BYTES 16
#define VECTOR_NAME "SSE2"
#elif defined(__ARM_NEON)
#define VECTOR_BYTES 16
#define VECTOR_NAME "NEON"
#else
#define VECTOR_BYTES 16
#define VECTOR_NAME "portable"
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

INLINE Floats
choose(Mask mask, Floats yes, Floats no)
{
  return (Floats)((mask & (Mask)yes) | (~mask & (Mask)no));
}

/// Whether any lane has a bit set.
INLINE bool
any(Mask mask)
{
  uint64_t words[VECTOR_BYTES / sizeof(uint64_t)];
  memcpy(words, &mask, sizeof words);
  uint64_t all = 0U;
  UNROLL
  for (size_t i = 0; i < sizeof words / sizeof *words; ++i) {
    all |= words[i];
  }
  return all != 0U;
}

INLINE Floats
magnitude(Floats v)
{
  return (Floats)((Mask)v & INT32_MAX);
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

// The members of PhKernels.

void KERNEL(sanitize)(const float* in, float* out, size_t frames);

size_t KERNEL(shape)(PhShaper* shaper,
                     const PhShaperCurve* curve,
                     const double* in,
                     double* out,
                     size_t frames);

void KERNEL(widen)(const float* in,
                   const PhRamp* gain,
                   double* out,
                   size_t frames);

void KERNEL(add)(const float* in,
                 const PhRamp* gain,
                 double* sum,
                 size_t frames);

void KERNEL(scale)(const PhRamp* gain, double* x, size_t frames);

void KERNEL(narrow)(const double* in,
                    uint32_t clock,
                    float* out,
                    size_t frames);

void KERNEL(block_dc)(PhDcBlock* block, double* x, size_t frames);

PhSummary KERNEL(summarise)(const double* x, size_t frames);

void KERNEL(equalise)(const PhEqSection sections[PH_EQ_SECTIONS],
                      PhSvf states[PH_EQ_SECTIONS],
                      double* samples,
                      size_t frames);

double complex KERNEL(project)(const double* x, size_t count, double omega);

void KERNEL(add_sinusoid)(double* x,
                          size_t count,
                          double omega,
                          double complex phasor);

#endif
