#include "tests/support/runner.h"

#include <math.h>
#include <stdlib.h>

void
test_assert_near(double actual,
                 double expected,
                 double tolerance,
                 const char* text,
                 const char* file,
                 int line)
{
  if (!(fabs(actual - expected) <= tolerance)) {
    ck_abort_msg("%s:%d: %s is %.15g, not %.15g within %g (off by %.3g)", file,
                 line, text, actual, expected, tolerance, actual - expected);
  }
}

void
test_assert_below(double actual,
                  double limit,
                  const char* text,
                  const char* file,
                  int line)
{
  if (!(actual <= limit)) {
    ck_abort_msg("%s:%d: %s is %.9g, above %g", file, line, text, actual,
                 limit);
  }
}

int
test_run(const char* name, TCase* tests)
{
  // Meson's timeout catches a hang; speed is never under test.
  tcase_set_timeout(tests, 0.0);
  Suite* const suite = suite_create(name);
  suite_add_tcase(suite, tests);

  SRunner* const runner = srunner_create(suite);
  srunner_run_all(runner, CK_ENV);
  const int failed = srunner_ntests_failed(runner);
  const int run = srunner_ntests_run(runner);
  srunner_free(runner);
  return failed == 0 && run > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
