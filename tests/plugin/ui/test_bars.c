// Dragging the bars, judged by the engine's audio.

#include "tests/plugin/ui/print.h"
#include "tests/plugin/ui/rig.h"
#include "tests/support/runner.h"

#include <math.h>

static const struct {
  const char* settings;
  int k;
  double level_db;
} drags[] = {
  {"source=1", 2, -40.0},
  {"source=1", 1, -20.0},
  {"source=1 c2=0.1 c3=-0.3", 5, -66.6},
  {"source=1 tone_level=0 basis=1 c2=0.1 c14=0.01 gain=-3", 16, -30.0},
  {"source=1 tone_level=-3 c2=0.1 c4=0.2 c7=0.1", 8, -60.0},
  {"source=1 tone_level=-20 drive=14 gain=-9 mix=0.4 c2=0.2", 3, -55.0},
  {"source=1 mix=0.5 filter=1 filter_freq=1500 c3=0.5", 1, -8.0},
  {"source=1 tone_level=-6 filter=2 filter_q=3 c2=0.3", 4, -70.0},
  {"source=1 tone_freq=30 c3=0.5", 2, -45.0},
  {"source=1 tone_freq=6500 c2=0.5", 3, -50.0},
  {"source=0 tone_level=-30 c2=0.1", 3, -48.0}, // At the input's own level
  {"source=1 c3=-0.2", 9, -50.0},               // With Drive raised
  {"source=1 tone_level=-18 bias=0.05 c2=0.1", 5, -60.0},
  {"source=1 bias=0.3 c2=0.1 c3=-0.2", 4, -60.0},
  {"source=1 bias=-0.2 bias_follow=0.5 bias_time=400 c3=-0.2", 3, -45.0},
  {"source=1 pre_bell2_gain=8 pre_hp_slope=12 pre_hp_freq=700 c2=0.1 "
   "post_low_gain=-6 post_high_gain=5 wet_gain=-4",
   4, -52.0},
  {"source=1 pre_hp_slope=12 pre_hp_freq=700 clean=0.3 mix=0.7 wet_gain=-3 "
   "post_bell2_gain=4 c3=-0.2",
   1, -16.0},
};

START_TEST(a_dragged_bar_lands_where_it_is_dropped_and_the_others_stay)
{
  TestRig* const rig = test_rig_new(PH_PLUGIN_MONO, drags[_i].settings);
  rig->input_hz = 440.0;
  rig->input_amplitude = 0.6;
  test_rig_run(rig, 2.0);

  double expected_db[PH_MAX_DEGREE];
  for (int k = 1; k <= PH_MAX_DEGREE; ++k) {
    expected_db[k - 1] = k == drags[_i].k
                           ? drags[_i].level_db
                           : test_rig_output(rig, PH_OUT_MEAS_H1, k - 1);
  }

  // A moving bias ripples, and so passes a little of the edit to other bars.
  const double tolerance_db =
    rig->inputs[PH_IN_BIAS_FOLLOW] == 0.0F ? 0.01 : 0.1;
  test_rig_drag_bar(rig, drags[_i].k, drags[_i].level_db);
  ck_assert_msg(!rig->editor.notice.is_error, "%s", NOTICE(rig));
  test_rig_run(rig, 2.0);
  for (int i = 0; i < PH_MAX_DEGREE; ++i) {
    if (expected_db[i] > -110.0) {
      ASSERT_NEAR(test_rig_output(rig, PH_OUT_MEAS_H1, i), expected_db[i],
                  tolerance_db);
      ASSERT_NEAR(test_rig_output(rig, PH_OUT_PRED_H1, i), expected_db[i],
                  tolerance_db);
    } else {
      ASSERT_BELOW(test_rig_output(rig, PH_OUT_MEAS_H1, i), -120.0);
    }
  }
  test_rig_free(rig);
}
END_TEST

static void
assert_predicted(TestRig* rig, int k, double level_db)
{
  test_rig_run(rig, 0.2);
  ASSERT_NEAR(test_rig_output(rig, PH_OUT_PRED_H1, k - 1), level_db, 0.002);
}

// x - 0.1·T3(x) is 1.3x - 0.4x³
START_TEST(a_bar_is_typed_stepped_inverted_and_removed)
{
  TestRig* const rig = test_rig_new(PH_PLUGIN_MONO, "source=1 tone_level=0");
  test_rig_click(rig, test_rig_on_bar(rig, 3, -50.0));
  test_rig_type(rig, "10%\n");
  ASSERT_NEAR(rig->inputs[PH_IN_C0 + 1], 1.3, 1e-4);
  ASSERT_NEAR(rig->inputs[PH_IN_C0 + 3], -0.4, 1e-4);
  test_rig_type(rig, "i");
  ASSERT_NEAR(rig->inputs[PH_IN_C0 + 1], 0.7, 1e-4);
  ASSERT_NEAR(rig->inputs[PH_IN_C0 + 3], 0.4, 1e-4);

  test_rig_set(rig, "gain=-10");
  assert_predicted(rig, 3, -30.0);
  test_rig_type(rig, "-33.25 dBc\n");
  assert_predicted(rig, 3, -43.25);
  PhPointer at = test_rig_on_bar(rig, 3, -100.0);
  ph_editor_scroll(&rig->editor, 2, at);
  assert_predicted(rig, 3, -41.25);

  at.shift = true;
  test_rig_drag(rig, at, 0.0, test_rig_on_bar(rig, 3, -80.0).y - at.y);
  assert_predicted(rig, 3, -39.25);

  test_rig_double_click(rig, test_rig_on_bar(rig, 3, -100.0));
  ASSERT_NEAR(rig->inputs[PH_IN_C0 + 1], 1.0, 1e-5);
  ASSERT_NEAR(rig->inputs[PH_IN_C0 + 3], 0.0, 0.0);
  test_rig_free(rig);
}
END_TEST

START_TEST(a_bar_stops_where_no_drive_would_keep_the_output_safe)
{
  TestRig* const rig = test_rig_new(PH_PLUGIN_MONO, "source=1 tone_level=0");
  test_rig_drag_bar(rig, 2, 0.0);
  ASSERT_SAYS(NOTICE(rig), "H2 stops at");
  assert_predicted(rig, 1, 0.0);
  ASSERT_BELOW(rig->output_peak, 2.0);

  const int writes = rig->writes;
  test_rig_type(rig, "0\n");
  ASSERT_SAYS(NOTICE(rig), "could pass +6 dBFS");
  ck_assert_int_eq(rig->writes, writes);
  test_rig_free(rig);
}
END_TEST

static const char* const obstacles[][2] = {
  {"source=2", "harmonics of its own"},
  {"source=1 drive=15", "3 dB past the limit"},
  {"source=1 bias=0.9", "Lower Drive or Bias"},
  {"source=1 tone_freq=8000", "outside the band"},
  {"source=1 mix=0", "Mix is 0"},
  {"source=1 enabled=0", "bypassed"},
  {"source=1 filter=1 filter_freq=20 filter_order=14", "filters remove it"},
  {"source=1 tone_level=-120", "so weak a signal"},
};

START_TEST(a_bar_that_cannot_be_set_says_why)
{
  TestRig* const rig = test_rig_new(PH_PLUGIN_MONO, obstacles[_i][0]);
  test_rig_run(rig, 0.5);
  test_rig_drag_bar(rig, 3, -40.0);
  ASSERT_SAYS(NOTICE(rig), obstacles[_i][1]);
  ck_assert_int_eq(rig->writes, 0);
  test_rig_free(rig);
}
END_TEST

START_TEST(late_echoes_do_not_bend_a_drag)
{
  TestRig* const rig = test_rig_new(PH_PLUGIN_MONO, "source=1 tone_level=0");
  const uint32_t c3 = (uint32_t)ph_port_index(&rig->editor.state.map,
                                              PH_PORT_INPUT, PH_IN_C0 + 3);
  ph_editor_press(&rig->editor, PH_BUTTON_LEFT, test_rig_on_bar(rig, 3, -70.0));
  for (int level_db = -60; level_db <= -20; level_db += 10) {
    const float older = rig->inputs[PH_IN_C0 + 3];
    ph_editor_motion(&rig->editor, test_rig_on_bar(rig, 3, level_db));
    ph_editor_port_event(&rig->editor, c3, older);
  }
  ph_editor_release(&rig->editor);
  assert_predicted(rig, 1, 0.0);
  assert_predicted(rig, 3, -20.0);
  test_rig_free(rig);
}
END_TEST

// At the default held level, A = -12 dBFS, an H3 of 1% needs c3 = -0.04/A².
START_TEST(on_music_a_typed_level_always_gives_the_same_curve)
{
  static const double peaks[] = {0.0, 0.02, 0.3, 1.0};

  for (int i = 0; i < COUNT(peaks); ++i) {
    TestRig* const rig = test_rig_new(PH_PLUGIN_MONO, "");
    rig->input_amplitude = peaks[i];
    test_rig_run(rig, 0.7);
    test_rig_enter(rig, test_rig_on_bar(rig, 3, -100.0), "1%");
    ASSERT_NEAR(rig->inputs[PH_IN_C0 + 3], -0.04 * pow(10.0, 1.2), 2e-4);
    test_rig_run(rig, 0.02);
    ASSERT_SAYS(test_print(&rig->editor)->all, "|−12|1|2|−52|3|4|");
    test_rig_free(rig);
  }
}
END_TEST

// 1% of third harmonic at -12 dBFS is a c3 of -0.04/A², whatever note is
// playing.
START_TEST(a_long_note_keeps_the_held_level_and_a_lasting_tone_does_not)
{
  TestRig* const rig = test_rig_new(PH_PLUGIN_MONO, "");
  rig->input_hz = 110.0;
  rig->input_is_square = true;
  rig->input_amplitude = 0.6;
  test_rig_run(rig, 2.5);
  ASSERT_NEAR(test_rig_output(rig, PH_OUT_LOCKED, 0), 1.0, 0.0);
  ASSERT_SAYS(test_print(&rig->editor)->all, "Playing|");
  test_rig_enter(rig, test_rig_on_bar(rig, 3, -100.0), "1%");
  ASSERT_NEAR(test_rig_curve(rig).c[3], -0.04 / pow(10.0, -1.2), 0.001);

  test_rig_run(rig, 6.0);
  ASSERT_SAYS(test_print(&rig->editor)->all, "Steady tone|");
  test_rig_free(rig);
}
END_TEST

START_TEST(the_held_level_can_be_set_taken_from_the_peak_and_reset)
{
  TestRig* const rig = test_rig_new(PH_PLUGIN_MONO, "");
  rig->input_amplitude = 0.1;
  test_rig_run(rig, 1.0);
  ASSERT_SAYS(test_print(&rig->editor)->all, "Held level|−12.0 dB");

  test_rig_enter(rig, test_rig_on_control(rig, PH_IN_TONE_LEVEL), "-6");
  ck_assert_int_eq(rig->editor.layout.mode.page, PH_PAGE_SHAPE);
  test_rig_enter(rig, test_rig_on_bar(rig, 3, -100.0), "1%");
  ASSERT_NEAR(rig->inputs[PH_IN_C0 + 3], -0.04 * pow(10.0, 0.6), 1e-4);

  test_rig_click(rig, test_rig_on_button(rig, PH_COMMAND_HOLD_PEAK));
  ASSERT_NEAR(rig->inputs[PH_IN_TONE_LEVEL], -20.0, 0.0);
  test_rig_double_click(rig, test_rig_on_control(rig, PH_IN_TONE_LEVEL));
  ASSERT_NEAR(rig->inputs[PH_IN_TONE_LEVEL], -12.0, 0.0);
  test_rig_free(rig);
}
END_TEST

START_TEST(a_bar_is_set_with_auto_gain_on)
{
  TestRig* const rig =
    test_rig_new(PH_PLUGIN_MONO, "source=1 drive=9 auto_gain=1 c2=0.1");
  test_rig_run(rig, 6.0);
  test_rig_drag_bar(rig, 3, -50.0);
  test_rig_run(rig, 3.0);
  ASSERT_NEAR(test_rig_output(rig, PH_OUT_MEAS_H1, 2), -50.0, 0.05);

  test_rig_drag_bar(rig, 1, -30.0);
  ASSERT_SAYS(NOTICE(rig), "Auto gain holds it");
  test_rig_free(rig);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("bars");
  tcase_add_loop_test(
    tests, a_dragged_bar_lands_where_it_is_dropped_and_the_others_stay, 0,
    COUNT(drags));
  tcase_add_test(tests, a_bar_is_typed_stepped_inverted_and_removed);
  tcase_add_test(tests, a_bar_stops_where_no_drive_would_keep_the_output_safe);
  tcase_add_loop_test(tests, a_bar_that_cannot_be_set_says_why, 0,
                      COUNT(obstacles));
  tcase_add_test(tests, late_echoes_do_not_bend_a_drag);
  tcase_add_test(tests, on_music_a_typed_level_always_gives_the_same_curve);
  tcase_add_test(tests,
                 the_held_level_can_be_set_taken_from_the_peak_and_reset);
  tcase_add_test(tests,
                 a_long_note_keeps_the_held_level_and_a_lasting_tone_does_not);
  tcase_add_test(tests, a_bar_is_set_with_auto_gain_on);
  return test_run("bars", tests);
}
