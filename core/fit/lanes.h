// Four doubles in one vector, for the fitter's inner loops.

#ifndef PH_FIT_LANES_H
#define PH_FIT_LANES_H

#include <stddef.h>

#define PH_LANES 4

/// May stand at the address of any double.
typedef double PhLanes __attribute__((vector_size(PH_LANES * sizeof(double)),
                                      aligned(sizeof(double)),
                                      may_alias));

/// Has a function compiled for AVX2 as well, and chosen when the program loads.
/// Both versions do the same arithmetic, so they give the same result.
#if defined(__x86_64__) && defined(__GLIBC__)
#define PH_VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define PH_VECTORISED
#endif

/// How many vectors hold `count` values.
static inline int
ph_lane_groups(int count)
{
  return (count + PH_LANES - 1) / PH_LANES;
}

#endif
