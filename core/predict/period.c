#include "core/predict/period.h"

#include "core/dsp/work.h"
#include "core/math/constants.h"
#include "core/math/limit.h"

#include <math.h>

void
ph_period_start(PhPeriod* period,
                const PhSpectrum* tone,
                const PhPoly* curve,
                size_t points,
                PhSpectrum* result)
{
  period->kernels = ph_kernels(0);
  period->tone = tone;
  period->curve = *curve;
  period->result = result;
  period->count = points;
  period->added = period->projected = 0;
  period->shaped = 0U;
  period->peak_in = period->peak_out = 0.0;
}

static void
add_harmonic(PhPeriod* period, int k)
{
  if (k == 0) {
    for (size_t n = 0; n < period->count; ++n) {
      period->points[n] = period->tone->dc;
    }
  } else if (period->tone->h[k] != 0.0) {
    period->kernels->add_sinusoid(period->points, period->count,
                                  PH_TAU * k / (double)period->count,
                                  period->tone->h[k]);
  }
}

static void
shape_points(PhPeriod* period, size_t end)
{
  for (; period->shaped < end; ++period->shaped) {
    double* const point = &period->points[period->shaped];
    period->peak_in = fmax(period->peak_in, fabs(*point));
    *point = ph_poly_eval(&period->curve, ph_limit(*point));
    period->peak_out = fmax(period->peak_out, fabs(*point));
  }
}

static void
project_harmonic(PhPeriod* period, int k)
{
  double complex mean =
    period->kernels->project(period->points, period->count,
                             PH_TAU * k / (double)period->count) /
    (double)period->count;
  if (cabs(mean) < 1e-12 * period->peak_out) {
    mean = 0.0; // Rounding error, which has no phase
  }
  if (k == 0) {
    period->result->dc = creal(mean);
  } else {
    period->result->h[k] = 2.0 * mean;
  }
}

bool
ph_period_step(PhPeriod* period, double* budget)
{
  if (period->added <= period->tone->count) {
    add_harmonic(period, period->added++);
    *budget -= ph_work_sinusoid(period->count);
  } else if (period->shaped < period->count) {
    shape_points(period,
                 ph_work_slice_end(period->shaped, period->count, 256U));
    *budget -= 256.0 * (10.0 + ph_poly_degree(&period->curve));
  } else {
    project_harmonic(period, period->projected++);
    *budget -= ph_work_sinusoid(period->count);
  }
  return period->projected > period->result->count;
}
