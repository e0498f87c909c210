#include "core/predict/period.h"

#include "core/dsp/work.h"
#include "core/math/constants.h"

#include <math.h>

/// The function is applied to this many points in a step.
#define SLICE 256U

/// A harmonic under this share of the peak is rounding error, with no phase.
#define ROUNDING 1e-12

/// The work on a harmonic that is zero, and on one point (see work.h).
#define SKIP_COST 10.0
#define POINT_COST (10.0 + PH_MAX_DEGREE)

void
ph_period_start(PhPeriod* period, const PhPeriodJob* job)
{
  period->kernels = ph_kernels(0);
  period->job = *job;
  if (job->points > PH_MAX_PERIOD_POINTS) {
    period->job.points = PH_MAX_PERIOD_POINTS;
  }
  period->tone_count = job->tone->count;
  period->pass = period->added = period->projected = 0;
  period->mapped = 0U;
  period->peak_in = period->peak_out = 0.0;
}

/// exp(ikθ) at the first point of this pass.
static double complex
first_phasor(const PhPeriod* period, int k)
{
  const double all =
    (double)period->job.points * (period->job.extra_passes + 1);
  return period->pass > 0 ? ph_cis(PH_TAU * k * period->pass / all) : 1.0;
}

static void
add_harmonic(PhPeriod* period, int k)
{
  const size_t count = period->job.points;
  if (k == 0) {
    for (size_t n = 0; n < count; ++n) {
      period->points[n] = period->job.tone->dc;
    }
  } else {
    period->kernels->add_sinusoid(
      period->points, count, PH_TAU * k / (double)count,
      period->job.tone->h[k] * first_phasor(period, k));
  }
}

static void
map_points(PhPeriod* period, size_t end)
{
  for (; period->mapped < end; ++period->mapped) {
    double* const point = &period->points[period->mapped];
    period->peak_in = fmax(period->peak_in, fabs(*point));
    *point = period->job.function(period->job.context, *point);
    period->peak_out = fmax(period->peak_out, fabs(*point));
  }
}

static void
project_harmonic(PhPeriod* period, int k)
{
  const size_t count = period->job.points;
  double complex mean = period->kernels->project(period->points, count,
                                                 PH_TAU * k / (double)count) /
                        (double)count;
  if (cabs(mean) < ROUNDING * period->peak_out) {
    mean = 0.0;
  }

  PhSpectrum* const result = period->job.result;
  const double complex share = (k == 0 ? 1.0 : 2.0) * mean *
                               conj(first_phasor(period, k)) /
                               (period->job.extra_passes + 1);
  if (period->pass == 0) {
    result->count = k;
    ph_spectrum_set(result, k, share);
  } else {
    ph_spectrum_set(result, k, ph_spectrum_at(result, k) + share);
  }
}

bool
ph_period_step(PhPeriod* period, double* budget)
{
  const PhPeriodJob* const job = &period->job;
  if (period->added <= period->tone_count) {
    const int k = period->added++;
    *budget -= SKIP_COST;
    if (k == 0 || job->tone->h[k] != 0.0) {
      add_harmonic(period, k);
      *budget -= ph_work_sinusoid(job->points);
    }
  } else if (period->mapped < job->points) {
    map_points(period, ph_work_slice_end(period->mapped, job->points, SLICE));
    *budget -= SLICE * POINT_COST;
  } else if (job->result) {
    project_harmonic(period, period->projected++);
    *budget -= ph_work_sinusoid(job->points);
  }

  if (period->projected > job->count && period->pass < job->extra_passes) {
    ++period->pass;
    period->added = period->projected = 0;
    period->mapped = 0U;
  }
  return job->result ? period->projected > job->count
                     : period->mapped == job->points;
}
