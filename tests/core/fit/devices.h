// Curves that stand for devices, and the check of a fit's claims against them.

#ifndef PH_TESTS_CORE_FIT_DEVICES_H
#define PH_TESTS_CORE_FIT_DEVICES_H

#include "core/fit/fit_pair.h"
#include "tests/core/fit/signals.h"

typedef struct {
  TestCurve curve;
  bool smooth; ///< A polynomial of degree 16 follows it
} TestDevice;

#define TEST_DEVICE_COUNT 9

extern const TestDevice test_devices[TEST_DEVICE_COUNT];

/// x + 0.1x² - 0.25x³
double
test_cubic(double x);

/// Fits two signals of equal length that are held in memory.
PhFitStatus
test_fit_pair(PhFit* fit,
              double* dry,
              double* wet,
              size_t frames,
              PhPairOptions options);

/// Asserts that the fit's THD is the curve's at every level that it claims.
void
test_assert_range_holds(const PhFit* fit, TestCurve curve);

/// Asserts that the fit is `scale` times the curve, at the inputs that it saw.
void
test_assert_same_curve(const PhFit* fit,
                       TestCurve curve,
                       double scale,
                       double tolerance);

#endif
