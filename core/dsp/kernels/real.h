// Vectors in the precision that this file is being compiled for: double if the
// build sets PH_KERNEL_WIDE, and otherwise single.

#ifndef PH_DSP_KERNELS_REAL_H
#define PH_DSP_KERNELS_REAL_H

#include "core/dsp/kernels/vector.h"
#include "core/math/limit.h"

#if defined(__SSE2__)
#include <immintrin.h>
#endif

#if PH_KERNEL_WIDE
typedef double Real;
typedef Doubles Reals;
#define REAL_KERNEL(name) KERNEL(wide_##name)
#define BY_PRECISION(single, wide) wide
#else
typedef float Real;
typedef Floats Reals;
#define REAL_KERNEL(name) KERNEL(name)
#define BY_PRECISION(single, wide) single
#endif

#define REAL_LANES ((size_t)VECTOR_BYTES / sizeof(Real))
#define REAL_TILE (VECTORS * REAL_LANES)

#define load_reals BY_PRECISION(load, load_wide)
#define store_reals BY_PRECISION(store, store_wide)

// GCC does not make one instruction of the portable minimum and maximum.
#if VECTOR_BYTES == 64
#define MIN_REALS BY_PRECISION(_mm512_min_ps, _mm512_min_pd)
#define MAX_REALS BY_PRECISION(_mm512_max_ps, _mm512_max_pd)
#elif VECTOR_BYTES == 32
#define MIN_REALS BY_PRECISION(_mm256_min_ps, _mm256_min_pd)
#define MAX_REALS BY_PRECISION(_mm256_max_ps, _mm256_max_pd)
#elif defined(__SSE2__)
#define MIN_REALS BY_PRECISION(_mm_min_ps, _mm_min_pd)
#define MAX_REALS BY_PRECISION(_mm_max_ps, _mm_max_pd)
#else
#define MIN_REALS(a, b) \
  (Reals) choose((Mask)((a) < (b)), (Floats)(a), (Floats)(b))
#define MAX_REALS(a, b) \
  (Reals) choose((Mask)((a) > (b)), (Floats)(a), (Floats)(b))
#endif

INLINE Reals
splat_reals(Real value)
{
  return value - (Reals){0};
}

/// ph_limit(), for each lane.
INLINE Reals
limit_reals(Reals x)
{
  const Reals top = splat_reals((Real)PH_LIMIT);
  const Reals raised = MAX_REALS(x, -top);
  return MIN_REALS(raised, top);
}

#endif
