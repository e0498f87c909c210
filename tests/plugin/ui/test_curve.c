// Dragging the bars and switching the basis, judged by the engine's audio.

#include "tests/plugin/ui/rig.h"
#include "tests/support/runner.h"

static const struct {
  const char* settings;
  int k;
  double level_db;
} drags[] = {
  {"source=1", 2, -40.0},
  {"source=1", 1, -20.0},
  {"source=1 c2=0.1 c3=-0.3", 5, -66.6},
  {"source=1 tone_level=0 basis=1 c2=0.1 c14=0.01", 16, -30.0},
  {"source=1 tone_level=-3 c2=0.1 c4=0.2 c7=0.1", 8, -60.0},
  {"source=1 tone_level=-20 drive=14 gain=-9 mix=0.4 c2=0.2", 3, -55.0},
  {"source=1 mix=0.5 filter=1 filter_freq=1500 c3=0.5", 1, -8.0},
  {"source=1 tone_level=-6 filter=2 filter_q=3 c2=0.3", 4, -70.0},
  {"source=1 tone_freq=30 c3=0.5", 2, -45.0},
  {"source=1 tone_freq=6500 c2=0.5", 3, -50.0},
  {"source=0 tone_level=-30 c2=0.1", 3, -48.0}, // At the input's own level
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

  test_rig_drag_bar(rig, drags[_i].k, drags[_i].level_db);
  ck_assert_str_eq(rig->editor.notice.text, "");
  test_rig_run(rig, 2.0);
  for (int i = 0; i < PH_MAX_DEGREE; ++i) {
    if (expected_db[i] > -110.0) {
      ASSERT_NEAR(test_rig_output(rig, PH_OUT_MEAS_H1, i), expected_db[i],
                  0.01);
      ASSERT_NEAR(test_rig_output(rig, PH_OUT_PRED_H1, i), expected_db[i],
                  0.01);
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

// At amplitude A, 32x⁸ makes an eighth harmonic of 32·A⁸/128: -108.04 dBFS
START_TEST(a_bar_stops_where_a_coefficient_would_leave_its_range)
{
  TestRig* const rig = test_rig_new(PH_PLUGIN_MONO, "source=1");
  test_rig_drag_bar(rig, 8, -40.0);
  ASSERT_SAYS(rig->editor.notice.text, "H8 stops at −108.0 dBFS: c8");
  assert_predicted(rig, 8, -108.041);
  assert_predicted(rig, 1, -12.0);

  const int writes = rig->writes;
  test_rig_type(rig, "-40\n");
  ASSERT_SAYS(rig->editor.notice.text, "H8 stops");
  ck_assert_int_eq(rig->writes, writes);
  test_rig_free(rig);
}
END_TEST

static const char* const obstacles[][2] = {
  {"source=2", "harmonics of its own"},
  {"source=1 drive=15", "Lower Drive by 3 dB"},
  {"source=1 tone_freq=8000", "outside the band"},
  {"source=1 mix=0", "Mix is 0"},
  {"source=1 enabled=0", "bypassed"},
  {"source=1 filter=1 filter_freq=20 filter_order=14", "filter removes it"},
  {"source=1 tone_level=-100", "so weak a signal"},
};

START_TEST(a_bar_that_cannot_be_set_says_why)
{
  TestRig* const rig = test_rig_new(PH_PLUGIN_MONO, obstacles[_i][0]);
  test_rig_run(rig, 0.5);
  test_rig_drag_bar(rig, 3, -40.0);
  ASSERT_SAYS(rig->editor.notice.text, obstacles[_i][1]);
  ck_assert_int_eq(rig->writes, 0);
  test_rig_free(rig);
}
END_TEST

START_TEST(late_echoes_do_not_bend_a_drag)
{
  TestRig* const rig = test_rig_new(PH_PLUGIN_MONO, "source=1 tone_level=0");
  const uint32_t c3 = (uint32_t)ph_port_index(&rig->editor.model.map,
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

static void
choose_basis(TestRig* rig, PhBasis basis)
{
  PhPointer at = test_rig_on_control(rig, PH_IN_BASIS);
  at.x += basis == PH_BASIS_POWER ? -20.0 : 20.0;
  test_rig_click(rig, at);
}

START_TEST(switching_the_basis_converts_the_curve)
{
  static const float power[PH_TERMS] = {-0.5F, 5.0F, 1.0F, -20.0F, 0.0F, 16.0F};
  static const float chebyshev[PH_TERMS] = {[2] = 0.5F, [5] = 1.0F};

  TestRig* const rig = test_rig_new(PH_PLUGIN_MONO, "basis=1 c1=0 c2=0.5 c5=1");
  for (int basis = 0; basis < 2; ++basis) {
    choose_basis(rig, (PhBasis)basis);
    ASSERT_NEAR(rig->inputs[PH_IN_BASIS], basis, 0.0);
    for (int n = 0; n < PH_TERMS; ++n) {
      ck_assert(rig->inputs[PH_IN_C0 + n] == (basis ? chebyshev : power)[n]);
    }
  }
  test_rig_free(rig);
}
END_TEST

// T8 has the term -256x⁶
START_TEST(a_curve_that_does_not_fit_the_other_basis_is_left_alone)
{
  TestRig* const rig = test_rig_new(PH_PLUGIN_MONO, "basis=1 c8=1");
  choose_basis(rig, PH_BASIS_POWER);
  ASSERT_SAYS(rig->editor.notice.text, "c6 would be −256");
  ck_assert_int_eq(rig->writes, 0);

  test_rig_run(rig, 8.1);
  ck_assert_str_eq(rig->editor.notice.text, "");
  test_rig_free(rig);
}
END_TEST

START_TEST(reset_can_be_undone_until_the_curve_changes)
{
  TestRig* const rig = test_rig_new(PH_PLUGIN_MONO, "c1=0.5 c9=0.123");
  const PhWidget* const reset =
    ph_layout_control(&rig->editor.layout, PH_IN_C0 + PH_MAX_DEGREE) + 1;
  test_rig_double_click(rig, test_rig_on(rig, reset));
  test_rig_run(rig, 0.02);
  ck_assert(rig->inputs[PH_IN_C0 + 1] == 1.0F &&
            rig->inputs[PH_IN_C0 + 9] == 0.0F);
  test_rig_click(rig, test_rig_on(rig, reset));
  ck_assert(rig->inputs[PH_IN_C0 + 1] == 0.5F &&
            rig->inputs[PH_IN_C0 + 9] == 0.123F);

  test_rig_click(rig, test_rig_on(rig, reset));
  test_rig_set(rig, "c2=0.1");
  test_rig_run(rig, 0.02);
  ck_assert(!rig->editor.can_undo);
  test_rig_free(rig);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("curve");
  tcase_add_loop_test(
    tests, a_dragged_bar_lands_where_it_is_dropped_and_the_others_stay, 0,
    COUNT(drags));
  tcase_add_test(tests, a_bar_is_typed_stepped_inverted_and_removed);
  tcase_add_test(tests, a_bar_stops_where_a_coefficient_would_leave_its_range);
  tcase_add_loop_test(tests, a_bar_that_cannot_be_set_says_why, 0,
                      COUNT(obstacles));
  tcase_add_test(tests, late_echoes_do_not_bend_a_drag);
  tcase_add_test(tests, switching_the_basis_converts_the_curve);
  tcase_add_test(tests,
                 a_curve_that_does_not_fit_the_other_basis_is_left_alone);
  tcase_add_test(tests, reset_can_be_undone_until_the_curve_changes);
  return test_run("curve", tests);
}
