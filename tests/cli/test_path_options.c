// The options that follow from the table of controls.

#include "cli/options/controls.h"
#include "tests/cli/shell.h"
#include "tests/support/runner.h"

#include <stdio.h>

/// Turns every band on, so that its frequency and Q are heard.
static const char*
busy_path(void)
{
  static char text[1024];
  int used = snprintf(text, sizeof text, "--poly 0,1,0.2 --bias-follow 0.5");
  for (int i = 0; i < 2 * PH_EQ_BANDS; ++i) {
    const PhInput input = ph_eq_input(i % 2 ? PH_IN_PRE_EQ : PH_IN_POST_EQ,
                                      (PhEqBandId)(i / 2), PH_BAND_AMOUNT);
    const bool slope = ph_input_control(input)->scale == PH_SCALE_CHOICE;
    used += snprintf(text + used, sizeof text - (size_t)used, " --%s %d",
                     cli_control_option(input), slope ? 12 : 1);
  }
  return text;
}

START_TEST(each_option_is_heard_reported_and_saved)
{
  test_ok("sox -R -n -r 48k -e float in.wav synth 0.05 whitenoise gain -12 && "
          "polyharm presets %s --save Base && "
          "polyharm render --preset Base in.wav base.wav && "
          "polyharm predict --preset Base --json | jq .path >base.json",
          busy_path());

  int count = 0;
  for (PhInput i = (PhInput)_i; i < PH_INPUT_COUNT; i += 4) {
    const PhControl* const control = ph_input_control(i);
    if (!cli_control_option(i)) {
      continue;
    }
    char option[64];
    snprintf(option, sizeof option, "--%s %s", cli_control_option(i),
             control->scale == PH_SCALE_TOGGLE   ? ""
             : control->scale == PH_SCALE_CHOICE ? "6"
             : control->unit == PH_UNIT_HZ       ? "440"
                                                 : "0.3");
    test_ok(
      "set -e; o='%s'; "
      "polyharm render --preset Base $o in.wav a.wav; "
      "polyharm presets --preset Base $o --save New --force; "
      "polyharm render --preset New in.wav b.wav; "
      "polyharm predict --preset New --json | jq .path >new.json; "
      "cmp a.wav b.wav && ! cmp a.wav base.wav && ! cmp base.json new.json",
      option);
    ++count;
  }
  ck_assert_int_ge(count, 10);
}
END_TEST

START_TEST(a_report_gives_the_path)
{
  const char* const path = "--pre-hp-freq 0.3k --post-bell2-gain -3dB "
                           "--wet-gain 2 --clean 25% --auto-gain";
  json_t* const report = test_json("polyharm predict --json %s", path);
  ASSERT_NEAR(test_number(report, "path.pre_eq.0.slope_db"), 12, 0);
  ASSERT_NEAR(test_number(report, "path.pre_eq.0.freq_hz"), 300, 0);
  ASSERT_NEAR(test_number(report, "path.post_eq.0.gain_db"), -3, 0);
  ASSERT_NEAR(test_number(report, "path.post_eq.0.q"), 0.707, 0);
  ASSERT_NEAR(test_number(report, "path.wet_gain_db"), 2, 0);
  ASSERT_NEAR(test_number(report, "path.clean"), 0.25, 0);
  ck_assert(json_is_true(test_at(report, "path.auto_gain")));

  test_assert_has(test_ok("polyharm predict %s", path)->out,
                  "\nPre EQ  high-pass of 12 dB/oct at 300 Hz, Q 0.707\n"
                  "Post EQ bell of -3 dB at 1000 Hz, Q 0.707\n");
}
END_TEST

START_TEST(a_switch_in_a_preset_can_be_turned_off)
{
  test_ok("polyharm presets --delta --save On");
  ck_assert(json_is_true(
    test_at(test_json("polyharm predict --preset On --json"), "path.delta")));
  ck_assert(json_is_false(
    test_at(test_json("polyharm predict --preset On --no-delta --json"),
            "path.delta")));
}
END_TEST

// The curve must shrink to fit the ports, and the clean share with it.
START_TEST(a_scaled_curve_keeps_its_sound)
{
  const char* const path = _i ? "--poly 0,100,20 --clean 0.8 --auto-gain"
                              : "--poly 0,100,20 --clean 0.8 --gain -40";
  const double given_db =
    test_number(test_json("polyharm compare %s --mix 0.5 --json", path),
                "measured.harmonics.0.db");
  test_ok("polyharm presets %s --mix 0.5 --save Big", path);
  ASSERT_NEAR(test_number(test_json("polyharm compare --preset Big --json"),
                          "measured.harmonics.0.db"),
              given_db, 0.001);
}
END_TEST

START_TEST(bad_values_are_refused)
{
  test_refused("the nearest is 12", "polyharm predict --pre-hp-slope 11");
  test_refused("add --post-low-gain", "polyharm predict --post-low-freq 90");
  test_refused("--bias", "polyharm predict --bias 5");
  test_refused("--pre-bell1-gain?", "polyharm predict --pre-bell-gain 3");
  test_refused("--no-delta", "polyharm predict --delta --no-delta");
}
END_TEST

START_TEST(auto_gain_takes_the_place_of_a_preset_s_gains)
{
  json_t* const root = test_json(
    "polyharm predict --preset 'Tanh hot' --auto-gain --level -30 --json");
  ASSERT_NEAR(test_number(root, "predicted.harmonics.0.db"), -30.0, 0.1);
  json_t* const trimmed = test_json("polyharm predict --preset 'Tanh hot' "
                                    "--auto-gain --gain -3 --level -30 --json");
  ASSERT_NEAR(test_number(trimmed, "predicted.harmonics.0.db"), -33.0, 0.1);
}
END_TEST

START_TEST(the_options_that_a_report_prints_give_the_whole_path)
{
  test_ok("polyharm design --harmonic 2=-30 --mix 0.7 --no-dc-block "
          "--oversampling 2 --lowpass 2 --cutoff 3k --save Own >report.txt && "
          "polyharm predict $(sed -n 's/^Use //p' report.txt) | grep -A1 ^Path "
          ">used.txt && "
          "polyharm predict --preset Own | grep -A1 ^Path | cmp - used.txt");
}
END_TEST

int
main(void)
{
  TCase* const tests = test_shell_case("controls");
  tcase_add_loop_test(tests, each_option_is_heard_reported_and_saved, 0, 4);
  tcase_add_test(tests, a_report_gives_the_path);
  tcase_add_test(tests, a_switch_in_a_preset_can_be_turned_off);
  tcase_add_loop_test(tests, a_scaled_curve_keeps_its_sound, 0, 2);
  tcase_add_test(tests, bad_values_are_refused);
  tcase_add_test(tests, auto_gain_takes_the_place_of_a_preset_s_gains);
  tcase_add_test(tests, the_options_that_a_report_prints_give_the_whole_path);
  return test_run("controls", tests);
}
