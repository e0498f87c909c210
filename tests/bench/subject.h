// The things that the benchmark measures, behind one interface.

#ifndef PH_TESTS_BENCH_SUBJECT_H
#define PH_TESTS_BENCH_SUBJECT_H

#include "core/math/poly.h"

#include <stddef.h>

#define BENCH_RATE_HZ 48000.0
#define BENCH_MAX_BLOCK 256U

/// Every channel gets the same input. `out` is the first channel's.
typedef struct {
  void* state;
  int channels;
  void (*run)(void* state, const float* in, float* out, size_t frames);
  void (*free)(void* state);
} Subject;

/// 0.8·T₁ plus 0.01 of each Tₙ up to `degree`.
PhPoly
bench_curve(int degree);

/// An LV2 plugin with controls such as "a=1 b=2"; a `degree` sets our curve
/// too.
Subject
subject_plugin(const char* uri, const char* controls, int degree);

/// Our engine alone, at degree 16 and 8x, on a set from ph_kernels().
Subject
subject_engine(int set);

/// libsoxr up 8x, Horner's rule at degree 16, and libsoxr down.
Subject
subject_baseline(void);

#endif
