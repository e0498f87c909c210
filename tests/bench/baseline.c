// What one would write with a good resampling library and no more effort.

#include "core/math/poly.h"
#include "tests/bench/subject.h"

#include <soxr.h>

#include <math.h>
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
  bool clips;
  float c[PH_TERMS];
  float high[FACTOR * TEST_BLOCK];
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
  for (size_t i = 0; i < high && baseline->clips; ++i) {
    baseline->high[i] = fmaxf(fminf(baseline->high[i], 1.0F), -1.0F);
  }
  horner(baseline->c, baseline->high, high);
  soxr_process(baseline->down, baseline->high, high, NULL, out, frames, &done);
  memset(out + done, 0, (frames - done) * sizeof *out);
}

static void
restart_baseline(void* state)
{
  Baseline* const baseline = state;
  soxr_clear(baseline->up);
  soxr_clear(baseline->down);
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
subject_baseline(bool clips)
{
  Baseline* const baseline = calloc(1, sizeof *baseline);
  if (!baseline) {
    abort();
  }

  const soxr_quality_spec_t quality = soxr_quality_spec(SOXR_HQ, 0);
  baseline->up = soxr_create(1, FACTOR, 1, NULL, NULL, &quality, NULL);
  baseline->down = soxr_create(FACTOR, 1, 1, NULL, NULL, &quality, NULL);

  // This is the curve of "Tanh hot". Any other would take as long.
  const PhPoly curve = {PH_BASIS_CHEBYSHEV,
                        {0, 1.2381, 0, -0.3365, 0, 0.1417, 0, -0.0642, 0,
                         0.0297, 0, -0.0138, 0, 0.0064, 0, -0.003}};
  baseline->clips = clips;
  const PhPoly power = ph_poly_to_basis(&curve, PH_BASIS_POWER);
  for (int n = 0; n < PH_TERMS; ++n) {
    baseline->c[n] = (float)power.c[n];
  }
  return (Subject){baseline, 1, restart_baseline, run_baseline, free_baseline};
}
