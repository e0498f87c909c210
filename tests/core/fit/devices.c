#include "tests/core/fit/devices.h"

#include "core/fit/design.h"
#include "tests/support/runner.h"

#include <math.h>
#include <string.h>

double
test_cubic(double x)
{
  return x + 0.1 * x * x - 0.25 * x * x * x;
}

static double
biased(double x)
{
  return tanh(1.5 * x + 0.3) - tanh(0.3);
}

static double
steep(double x)
{
  return tanh(6.0 * x);
}

static double
clipper(double x)
{
  return fmax(-0.4, fmin(0.5, x));
}

static double
knee(double x)
{
  return x / (1.0 + fabs(x));
}

static double
crossover(double x)
{
  return x - fmax(-0.02, fmin(0.02, x));
}

const TestDevice test_devices[TEST_DEVICE_COUNT] = {
  {tanh, true},   {atan, true},     {test_cubic, true},
  {biased, true}, {sin, true},      {steep, false},
  {knee, false},  {clipper, false}, {crossover, false}};

static bool
read_samples(void* source, long start, long frames, double* samples)
{
  memcpy(samples, (const double*)source + start,
         (size_t)frames * sizeof(double));
  return true;
}

PhFitStatus
test_fit_pair(PhFit* fit,
              double* dry,
              double* wet,
              size_t frames,
              PhPairOptions options)
{
  return ph_fit_pair(fit, &(PhSignal){read_samples, dry, (long)frames},
                     &(PhSignal){read_samples, wet, (long)frames}, &options);
}

void
test_assert_range_holds(const PhFit* fit, TestCurve curve)
{
  ck_assert(ph_path_fits_controls(&fit->path));
  if (isnan(fit->from_db)) {
    return;
  }

  for (int i = 0; i <= 8; ++i) {
    const double level_db = fit->from_db + (fit->to_db - fit->from_db) * i / 8;
    ASSERT_NEAR(test_path_thd_db(&fit->path, level_db),
                test_curve_thd_db(curve, level_db), PH_FIT_TOLERANCE_DB);
  }
}

void
test_assert_same_curve(const PhFit* fit,
                       TestCurve curve,
                       double scale,
                       double tolerance)
{
  int count = 0;
  for (int i = 0; i < PH_FIT_POINTS; ++i) {
    const double x = fit->points[i].input;
    if (isnan(x)) {
      continue;
    }
    ++count;
    ASSERT_NEAR(ph_fit_eval(fit, x), scale * curve(x), tolerance);
  }
  ck_assert_int_gt(count, 100);
}
