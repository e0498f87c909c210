// What one would write with a good resampling library and no more effort.

#include "tests/bench/subject.h"

#include <soxr.h>

#include <stdlib.h>
#include <string.h>

#define FACTOR 8U

#if defined(__x86_64__)
#define BEST_VECTORS __attribute__((target_clones("avx512f", "fma", "default")))
#else
#define BEST_VECTORS
#endif

typedef struct {
  soxr_t up;
  soxr_t down;
  float c[PH_TERMS];
  float high[FACTOR * BENCH_MAX_BLOCK];
} Baseline;

BEST_VECTORS static void
horner(const float* restrict c, float* restrict samples, size_t count)
{
  for (size_t i = 0; i < count; ++i) {
    float sum = c[PH_MAX_DEGREE];
#pragma GCC unroll 16
    for (int n = PH_MAX_DEGREE - 1; n >= 0; --n) {
      sum = sum * samples[i] + c[n];
    }
    samples[i] = sum;
  }
}

static void
run_baseline(void* state, const float* in, float* out, size_t frames)
{
  Baseline* const baseline = state;
  size_t high = 0;
  size_t done = 0;
  soxr_process(baseline->up, in, frames, NULL, baseline->high, FACTOR * frames,
               &high);
  horner(baseline->c, baseline->high, high);
  soxr_process(baseline->down, baseline->high, high, NULL, out, frames, &done);
  memset(out + done, 0, (frames - done) * sizeof *out);
}

static void
free_baseline(void* state)
{
  Baseline* const baseline = state;
  soxr_delete(baseline->up);
  soxr_delete(baseline->down);
  free(baseline);
}

Subject
subject_baseline(void)
{
  Baseline* const baseline = calloc(1, sizeof *baseline);
  if (!baseline) {
    abort();
  }

  const soxr_quality_spec_t quality = soxr_quality_spec(SOXR_HQ, 0);
  baseline->up = soxr_create(1, FACTOR, 1, NULL, NULL, &quality, NULL);
  baseline->down = soxr_create(FACTOR, 1, 1, NULL, NULL, &quality, NULL);
  const PhPoly curve = bench_curve(PH_MAX_DEGREE);
  const PhPoly power = ph_poly_to_basis(&curve, PH_BASIS_POWER);
  for (int n = 0; n < PH_TERMS; ++n) {
    baseline->c[n] = (float)power.c[n];
  }
  return (Subject){baseline, 1, run_baseline, free_baseline};
}
