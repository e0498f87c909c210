#include "core/chart/axis.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

static const struct {
  PhAxis axis;
  double room;
  const char* labels;
} cases[] = {
  {{.min = -140, .max = 10}, 10, "−140 −120 −100 −80 −60 −40 −20 0 "},
  {{.min = -1.25, .max = 1.25}, 6, "−1.0 −0.5 0.0 0.5 1.0 "},
  {{.min = 0, .max = 0.3}, 3, "0.0 0.1 0.2 0.3 "},
  {{.min = 0, .max = 20000}, 5, "0 5k 10k 15k 20k "},
  {{.min = 0.5, .max = 3.5, .step = 1}, 20, "1 2 3 "},
  {{.min = 0, .max = 2e-6}, 2, "0 1e−6 2e−6 "},
  {{.min = 20, .max = 2e4, .log = true},
   12,
   "20 50 100 200 500 1k 2k 5k 10k 20k "},
  {{.min = 20, .max = 2e4, .log = true}, 4, "100 1k 10k "},
  {{.min = 1e-8, .max = 1, .log = true}, 4, "1e−8 1e−6 0.0001 0.01 1 "},
  {{.min = 1, .max = 1}, 10, ""},
  {{.min = 0, .max = 10, .log = true}, 10, ""},
  {{.min = 0, .max = HUGE_VAL}, 10, ""},
};

START_TEST(ticks_are_the_ones_on_graph_paper)
{
  PhTicks ticks;
  ph_axis_ticks(&cases[_i].axis, cases[_i].room, &ticks);

  char labels[256] = "";
  for (int i = 0; i < ticks.count; ++i) {
    const size_t used = strlen(labels);
    if (ticks.ticks[i].label.text[0]) {
      snprintf(labels + used, sizeof(labels) - used, "%s ",
               ticks.ticks[i].label.text);
    }
  }
  ck_assert_str_eq(labels, cases[_i].labels);
}
END_TEST

static void
check_ticks(const PhAxis* axis, double room)
{
  PhTicks ticks;
  ph_axis_ticks(axis, room, &ticks);

  const PhTick* last = NULL;
  for (int i = 0; i < ticks.count; ++i) {
    const PhTick* const tick = &ticks.ticks[i];
    const double position = ph_axis_position(axis, tick->value);
    ASSERT_NEAR(position, 0.5, 0.5 + 1e-5);
    if (last && tick->label.text[0]) {
      ck_assert_str_ne(tick->label.text, last->label.text);
      ASSERT_BELOW(0.99 / room, position - ph_axis_position(axis, last->value));
    }
    last = tick->label.text[0] ? tick : last;
  }
  ck_assert_ptr_nonnull(last);
}

START_TEST(a_fitted_axis_holds_its_data_and_its_labels_have_room)
{
  TestRandom random = (TestRandom)_i;
  for (int i = 0; i < 500; ++i) {
    PhAxis axis = {.log = _i == 1};
    const double low = test_uniform(&random, axis.log ? 0.1 : -1.0, 1.0) *
                       pow(10.0, test_integer(&random, -9, 9));
    const double high =
      low + fabs(low) * pow(10.0, test_uniform(&random, -4.0, 6.0));
    ph_axis_fit(&axis, low, high);
    ASSERT_NEAR(ph_axis_position(&axis, low), 0.5, 0.5 + 1e-6);
    ASSERT_NEAR(ph_axis_position(&axis, high), 0.5, 0.5 + 1e-6);
    ck_assert(axis.log || axis.max - axis.min < 1.5 * (high - low));
    check_ticks(&axis, test_uniform(&random, 6.0, 20.0));
  }
}
END_TEST

START_TEST(any_data_gives_a_usable_range)
{
  static const double values[] = {0.0,     -3.0,     7.0,      DBL_MIN,
                                  DBL_MAX, -DBL_MAX, HUGE_VAL, (double)NAN};
  for (int i = 0; i < COUNT(values); ++i) {
    for (int j = 0; j < COUNT(values); ++j) {
      PhAxis axis = {.log = _i == 1};
      ph_axis_fit(&axis, values[i], values[j]);
      ck_assert(axis.max > axis.min && isfinite(axis.max - axis.min));
      check_ticks(&axis, 10.0);
    }
  }
}
END_TEST

START_TEST(positions_and_values_are_inverses)
{
  const PhAxis linear = {.min = -140.0, .max = 10.0};
  const PhAxis octaves = {.min = 100.0, .max = 1600.0, .log = true};
  ASSERT_NEAR(ph_axis_position(&linear, -20.0), 0.8, 1e-15);
  ASSERT_NEAR(ph_axis_value(&linear, 0.8), -20.0, 1e-12);
  ASSERT_NEAR(ph_axis_position(&octaves, 200.0), 0.25, 1e-15);
  ASSERT_NEAR(ph_axis_value(&octaves, 0.75), 800.0, 1e-10);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("axis");
  tcase_add_loop_test(tests, ticks_are_the_ones_on_graph_paper, 0,
                      COUNT(cases));
  tcase_add_loop_test(
    tests, a_fitted_axis_holds_its_data_and_its_labels_have_room, 0, 2);
  tcase_add_loop_test(tests, any_data_gives_a_usable_range, 0, 2);
  tcase_add_test(tests, positions_and_values_are_inverses);
  return test_run("axis", tests);
}
