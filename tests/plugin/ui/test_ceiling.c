// No edit of a bar or of the curve lets a louder input pass +6 dBFS. Each is
// judged by the peak of the engine's output.

#include "core/math/constants.h"
#include "tests/plugin/ui/rig.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"

#include <math.h>

/// The highest peak for sines and noise at full scale and at `over_db` more,
/// and then for square waves too. Each comes straight after a quiet passage.
static double
loudest_peak_db(TestRig* rig, double over_db)
{
  static const double freqs_hz[] = {20.0, 120.0, 997.0, 7500.0, 0.0};

  double peak = 0.0;
  test_rig_set(rig, "source=0 meter=0");
  for (int i = 0; i < 3 * COUNT(freqs_hz); ++i) {
    if (i % 3 > 0 && over_db == 0.0) {
      continue;
    }
    rig->input_hz = freqs_hz[i / 3];
    rig->input_is_square = i % 3 == 2;
    rig->input_amplitude = 0.03;
    test_rig_run(rig, i == 0 ? 0.3 : 0.1);
    rig->input_amplitude = i % 3 == 1 ? ph_from_db(over_db) : 1.0;
    test_rig_run(rig, 0.05);
    peak = fmax(peak, rig->output_peak);
  }
  return ph_to_db(peak);
}

// With no check, this gave about x - 40x³.
START_TEST(a_bar_set_at_a_low_level_moves_the_limit_in_and_back_out)
{
  TestRig* const rig = test_rig_new(PH_PLUGIN_MONO, "source=1 tone_level=-30");
  test_rig_drag_bar(rig, 3, -70.0);
  ASSERT_SAYS(NOTICE(rig), "Drive went up");
  test_rig_run(rig, 2.0);
  ASSERT_NEAR(test_rig_output(rig, PH_OUT_MEAS_H1, 0), -30.0, 0.01);
  ASSERT_NEAR(test_rig_output(rig, PH_OUT_MEAS_H1, 2), -70.0, 0.01);
  ASSERT_BELOW(loudest_peak_db(rig, 12.0), 6.0);

  test_rig_double_click(rig, test_rig_on_bar(rig, 3, -100.0));
  ASSERT_NEAR(rig->inputs[PH_IN_DRIVE], 0.0, 0.0);
  ASSERT_NEAR(rig->inputs[PH_IN_C0 + 1], 1.0, 1e-6);
  ASSERT_NEAR(rig->inputs[PH_IN_C0 + 3], 0.0, 0.0);
  test_rig_free(rig);
}
END_TEST

START_TEST(a_loud_formula_is_kept_as_typed_and_wet_gain_makes_room)
{
  TestRig* const rig = test_rig_new(PH_PLUGIN_MONO, "wet_gain=-2");
  test_rig_enter_formula(rig, "1.314x - 32x^3");
  ASSERT_SAYS(NOTICE(rig), "Wet gain went down");
  ck_assert(rig->inputs[PH_IN_C0 + 3] == -32.0F);
  const double peak_db = loudest_peak_db(rig, 12.0);
  ASSERT_NEAR(peak_db, 4.5, 1.5);

  test_rig_enter_formula(rig, "x - x^3/3");
  ASSERT_NEAR(rig->inputs[PH_IN_WET_GAIN], -2.0, 1e-5);
  test_rig_free(rig);
}
END_TEST

START_TEST(an_edit_with_mix_turned_down_leaves_room_to_turn_it_up)
{
  TestRig* const rig = test_rig_new(PH_PLUGIN_MONO, _i ? "mix=0" : "mix=0.05");
  test_rig_enter_formula(rig, "1.314x - 32x^3");
  test_rig_set(rig, "mix=1");
  ASSERT_NEAR(loudest_peak_db(rig, 12.0), 4.5, 1.5);
  test_rig_free(rig);
}
END_TEST

START_TEST(gain_that_the_user_has_set_is_left_alone)
{
  TestRig* const rig = test_rig_new(PH_PLUGIN_MONO, "gain=12");
  test_rig_enter_formula(rig, "1.5x - 0.5x^3");
  ck_assert_str_eq(NOTICE(rig), "");
  ASSERT_NEAR(rig->inputs[PH_IN_WET_GAIN], 0.0, 0.0);
  test_rig_free(rig);
}
END_TEST

// A bar edit leaves Wet gain alone, so undoing one has to bring it back too.
START_TEST(undo_after_a_preset_brings_back_the_wet_gain_with_a_loud_curve)
{
  TestRig* const rig = test_rig_new(PH_PLUGIN_MONO, "tone_level=-30");
  test_rig_enter_formula(rig, "1.314x - 32x^3");
  test_rig_drag_bar(rig, 2, -120.0);
  test_rig_set(rig, "wet_gain=0 basis=0 c0=0 c1=1 c2=0 c3=0");
  test_rig_click(rig, test_rig_on_button(rig, PH_COMMAND_UNDO));
  ck_assert(rig->inputs[PH_IN_C0 + 3] == -32.0F);
  ASSERT_BELOW(loudest_peak_db(rig, 12.0), 6.0);
  test_rig_free(rig);
}
END_TEST

/// Each passes a full-scale input at under +6 dBFS before any edit.
static const struct {
  const char* settings;
  double over_db;
} starts[] = {
  {"", 12.0},
  {"tone_level=-36 basis=1", 12.0},
  {"tone_level=-3 dc_block=0 gain=1", 12.0},
  {"tone_level=-24 drive=12 bias=0.2 bias_follow=-0.3 gain=-3", 12.0},
  {"tone_level=-6 drive=-12 gain=12", 0.0},
  {"mix=0.5 clean=0.3 pre_bell2_gain=9 post_bell2_gain=6 wet_gain=-4", 0.0},
  {"tone_level=-24 drive=6 auto_gain=1", 0.0},
  {"tone_level=-18 gain=3", 0.0},
  {"tone_level=-18 post_hp_slope=12 post_hp_freq=200", 0.0},
  {"tone_level=-18 post_hp_slope=12 post_lp_slope=12 post_lp_q=2 gain=-9",
   12.0},
  {"tone_level=-18 oversampling=1 mix=0.3 filter=1 filter_order=8", 0.0},
};

static void
edit_at_random(TestRig* rig, TestRandom* random)
{
  const double x = test_uniform(random, -1.0, 1.0);
  switch (test_integer(random, 0, 7)) {
  case 2:
    test_rig_enter_formula(
      rig, ph_words(x > 0.0 ? "%d tanh(%dx)" : "%d sin(%dx + 1)",
                    test_integer(random, 1, 4), test_integer(random, 1, 12))
             .text);
    test_rig_key(rig, PH_KEY_ESCAPE); // One that is refused stays open.
    break;
  case 3:
    test_rig_click(rig, test_rig_on_button(rig, PH_COMMAND_UNDO));
    break;
  case 0:
    test_rig_click(rig, test_rig_on_button(rig, PH_COMMAND_SYMMETRY));
    test_rig_drag(rig, test_rig_on_curve(rig, x, 0.0), 0.0,
                  test_uniform(random, -300.0, 300.0));
    break;
  case 1:
    test_rig_drag(
      rig,
      test_rig_on_control(rig, PH_IN_C0 + (PhInput)test_integer(random, 0, 16)),
      0.0, 300.0 * x);
    break;
  default:
    test_rig_drag_bar(rig, test_integer(random, 1, x > 0.0 ? 16 : 5),
                      test_uniform(random, -80.0, 8.0));
  }
}

START_TEST(no_run_of_edits_passes_the_ceiling)
{
  TestRandom random = (TestRandom)_i;
  TestRig* const rig =
    test_rig_new(PH_PLUGIN_MONO, starts[_i % COUNT(starts)].settings);
  for (int i = 0; i < 4; ++i) {
    edit_at_random(rig, &random);
    ASSERT_BELOW(loudest_peak_db(rig, starts[_i % COUNT(starts)].over_db), 6.0);
  }
  ck_assert_int_gt(rig->writes, 0);
  test_rig_free(rig);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("ceiling");
  tcase_add_test(tests,
                 a_bar_set_at_a_low_level_moves_the_limit_in_and_back_out);
  tcase_add_test(tests,
                 a_loud_formula_is_kept_as_typed_and_wet_gain_makes_room);
  tcase_add_test(
    tests, undo_after_a_preset_brings_back_the_wet_gain_with_a_loud_curve);
  tcase_add_loop_test(
    tests, an_edit_with_mix_turned_down_leaves_room_to_turn_it_up, 0, 2);
  tcase_add_test(tests, gain_that_the_user_has_set_is_left_alone);
  tcase_add_loop_test(tests, no_run_of_edits_passes_the_ceiling, 0,
                      2 * COUNT(starts));
  return test_run("ceiling", tests);
}
