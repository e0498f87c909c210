#include "core/fit/expansion.h"

#include "core/math/constants.h"

#include <math.h>

#define STEP_DB 0.5
#define STEPS 120

/// Distortion this far under the full output can be swamped by a device's own
/// rounding, which need not fall with the level.
#define LEAST_DISTORTION 1e-6

/// Above this there is no fundamental to speak of.
#define MOST_THD 1e7

int
ph_estimate_shorter_count(int degree)
{
  return degree < 8 ? 2 : degree / 4;
}

double
ph_expansion_eval(const PhExpansion* series, double x)
{
  double newer = 0.0;
  double older = 0.0;
  for (int n = series->degree; n > 0; --n) {
    const double next = 2.0 * x * newer + (series->c[n] - older);
    older = newer;
    newer = next;
  }
  return x * newer + series->c[0] - older;
}

PhExpansion
ph_expansion_derivative(const PhExpansion* series)
{
  PhExpansion slope = {series->degree - 1, {0.0}};
  for (int n = series->degree; n > 0; --n) {
    slope.c[n - 1] =
      (n < slope.degree ? slope.c[n + 1] : 0.0) + 2.0 * n * series->c[n];
  }
  slope.c[0] *= 0.5;
  return slope;
}

/// h[n][k] is harmonic k of Tₙ(amplitude·cos θ).
typedef struct {
  double h[PH_EXPANSION_TERMS][PH_EXPANSION_TERMS + 1];
} Triangle;

static void
fill_triangle(Triangle* triangle, double amplitude)
{
  *triangle = (Triangle){{{1.0}, {0.0, amplitude}}};
  for (int n = 2; n < PH_EXPANSION_TERMS; ++n) {
    const double* const last = triangle->h[n - 1];
    for (int k = n; k >= 0; k -= 2) {
      const double below = k == 0 ? 0.0 : last[k - 1] * (k == 1 ? 2.0 : 1.0);
      triangle->h[n][k] =
        amplitude * (below + last[k + 1]) - triangle->h[n - 2][k];
    }
  }
}

static PhExpansion
harmonics_of(const Triangle* triangle, const PhExpansion* series)
{
  PhExpansion harmonics = {series->degree, {0.0}};
  for (int n = 1; n <= series->degree; ++n) {
    for (int k = n; k > 0; k -= 2) {
      harmonics.c[k] += series->c[n] * triangle->h[n][k];
    }
  }
  return harmonics;
}

static double
distortion_product(const PhExpansion* a, const PhExpansion* b)
{
  double sum = 0.0;
  for (int k = 2; k < PH_EXPANSION_TERMS; ++k) {
    sum += a->c[k] * b->c[k];
  }
  return sum;
}

static double
thd_of(const Triangle* triangle, const PhExpansion* series)
{
  const PhExpansion harmonics = harmonics_of(triangle, series);
  return sqrt(distortion_product(&harmonics, &harmonics)) /
         fabs(harmonics.c[1]);
}

/// How far the curve's THD may be from the device's, as a share of it.
static double
uncertainty_at(const PhExpansion* curve,
               const PhCurveEstimate* estimate,
               double amplitude)
{
  Triangle triangle;
  fill_triangle(&triangle, amplitude);
  const PhExpansion* const series = &estimate->series;
  const double thd = thd_of(&triangle, series);
  const PhExpansion device = harmonics_of(&triangle, series);
  if (!(thd * fabs(device.c[1]) > LEAST_DISTORTION * fabs(series->c[1]) &&
        thd < MOST_THD)) {
    return (double)INFINITY;
  }
  const double error = thd_of(&triangle, curve) / thd - 1.0;

  // The terms after the last one known are taken to matter twice as much as
  // the last quarter of those known. That covers the slow decay of a corner.
  double tail = 0.0;
  for (int i = 0; i < ph_estimate_shorter_count(series->degree); ++i) {
    const double shorter = thd_of(&triangle, &estimate->shorter[i]);
    tail = fmax(tail, fabs(shorter / thd - 1.0));
  }

  double variance = 0.0;
  for (int i = 0; i < estimate->mode_count; ++i) {
    const PhExpansion* const mode = &estimate->modes[i];
    const PhExpansion moved = harmonics_of(&triangle, mode);
    const double share = distortion_product(&moved, &device) /
                           distortion_product(&device, &device) -
                         moved.c[1] / device.c[1];
    variance += share * share;
  }
  return fabs(error) + 2.0 * tail + 2.0 * sqrt(variance);
}

void
ph_expansion_range(const PhExpansion* curve,
                   const PhCurveEstimate* estimate,
                   double* from_db,
                   double* to_db)
{
  *from_db = (double)NAN;
  *to_db = (double)NAN;

  int longest = 0;
  int run = 0;
  for (int step = 0; step <= STEPS; ++step) {
    const double level_db = 0.0 - step * STEP_DB;
    const double uncertainty =
      uncertainty_at(curve, estimate, ph_from_db(level_db));
    run = uncertainty <= 1.0 - ph_from_db(-PH_FIT_TOLERANCE_DB) ? run + 1 : 0;
    if (run > longest) {
      longest = run;
      *from_db = level_db;
      *to_db = level_db + (run - 1) * STEP_DB;
    }
  }
}
