// What every Check program shares.

#ifndef PH_TESTS_SUPPORT_RUNNER_H
#define PH_TESTS_SUPPORT_RUNNER_H

#include <check.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

/// Asserts |actual - expected| <= tolerance, and fails on NaN.
#define ASSERT_NEAR(actual, expected, tolerance)                               \
  test_assert_near((double)(actual), (double)(expected), (tolerance), #actual, \
                   __FILE__, __LINE__)

/// Asserts actual <= limit, and fails on NaN.
#define ASSERT_BELOW(actual, limit) \
  test_assert_below((double)(actual), (limit), #actual, __FILE__, __LINE__)

void
test_assert_near(double actual,
                 double expected,
                 double tolerance,
                 const char* text,
                 const char* file,
                 int line);

void
test_assert_below(double actual,
                  double limit,
                  const char* text,
                  const char* file,
                  int line);

/// Runs the tests in `tests` as one suite; returns the exit status for main().
int
test_run(const char* name, TCase* tests);

#endif
