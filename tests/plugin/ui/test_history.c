// Undo, redo and A/B, judged by the values that the host holds.

#include "tests/plugin/ui/rig.h"
#include "tests/support/runner.h"

#include <string.h>

static TestRig* rig;

static void
setup(void)
{
  rig = test_rig_new(PH_PLUGIN_MONO, "");
}

static void
teardown(void)
{
  test_rig_free(rig);
}

static void
press(int command)
{
  test_rig_click(rig, test_rig_on_button(rig, command));
}

static void
enter(PhInput input, const char* text)
{
  test_rig_enter(rig, test_rig_on_control(rig, input), text);
}

#define KINDS_OF_EDIT 12

static void
edit(int kind)
{
  switch (kind) {
  case 0:
    test_rig_drag(rig, test_rig_on_control(rig, PH_IN_GAIN), 0.0, 10.0);
    break;
  case 1:
    test_rig_drag_bar(rig, 7, -50.0); // It raises Drive too.
    break;
  case 2:
    test_rig_drag(rig, test_rig_on_curve(rig, 0.7, 0.0), 0.0, 20.0);
    break;
  case 3:
    test_rig_enter_formula(rig, "9 T1(x) + T2(x)"); // It lowers Wet gain too.
    break;
  case 4:
    ph_editor_scroll(&rig->editor, -1, test_rig_on_control(rig, PH_IN_BASIS));
    break;
  case 5:
    test_rig_drag(rig, test_rig_on_graph(rig, 1, 900.0, 0.0), 30.0, 30.0);
    break;
  case 6:
    press(PH_COMMAND_RESET_EQ + 1);
    break;
  case 7:
    test_rig_click(rig, test_rig_on_control(rig, PH_IN_AUTO_GAIN));
    break;
  case 8:
    enter(PH_IN_MIX, "30");
    break;
  case 9:
    test_rig_double_click(rig, test_rig_on_control(rig, PH_IN_MIX));
    break;
  case 10:
    enter(PH_IN_TONE_LEVEL, "-20");
    break;
  default:
    press(PH_COMMAND_RESET_CURVE);
  }
}

START_TEST(every_kind_of_edit_is_one_step_of_undo_and_redo)
{
  float states[KINDS_OF_EDIT + 1][PH_INPUT_COUNT];
  memcpy(states[0], rig->inputs, sizeof(rig->inputs));
  for (int i = 0; i < KINDS_OF_EDIT; ++i) {
    edit(i);
    ck_assert_mem_ne(rig->inputs, states[i], sizeof(rig->inputs));
    memcpy(states[i + 1], rig->inputs, sizeof(rig->inputs));
  }

  for (int i = KINDS_OF_EDIT; i >= 0; --i) {
    ck_assert_mem_eq(rig->inputs, states[i], sizeof(rig->inputs));
    press(PH_COMMAND_UNDO);
  }
  for (int i = 0; i <= KINDS_OF_EDIT; ++i) {
    ck_assert_mem_eq(rig->inputs, states[i], sizeof(rig->inputs));
    press(PH_COMMAND_REDO);
  }
  ck_assert_mem_eq(rig->inputs, states[KINDS_OF_EDIT], sizeof(rig->inputs));
}
END_TEST

START_TEST(keys_undo_too_and_a_new_edit_ends_redo)
{
  enter(PH_IN_DRIVE, "1");
  enter(PH_IN_DRIVE, "2");
  ck_assert(ph_editor_key(&rig->editor, (PhKey){'z', .control = true}));
  ASSERT_NEAR(rig->inputs[PH_IN_DRIVE], 1.0, 0.0);
  ck_assert(ph_editor_key(&rig->editor, (PhKey){'z', true, true}));
  ASSERT_NEAR(rig->inputs[PH_IN_DRIVE], 2.0, 0.0);

  press(PH_COMMAND_UNDO);
  enter(PH_IN_GAIN, "-3");
  press(PH_COMMAND_REDO);
  ASSERT_NEAR(rig->inputs[PH_IN_DRIVE], 1.0, 0.0);
}
END_TEST

START_TEST(a_run_of_the_wheel_is_one_step)
{
  for (int i = 0; i < 8; ++i) {
    ph_editor_scroll(&rig->editor, 1, test_rig_on_control(rig, PH_IN_DRIVE));
    test_rig_run(rig, i == 4 ? 1.5 : 0.1);
  }
  press(PH_COMMAND_UNDO);
  ASSERT_NEAR(rig->inputs[PH_IN_DRIVE], 5.0, 0.0);
  press(PH_COMMAND_UNDO);
  ASSERT_NEAR(rig->inputs[PH_IN_DRIVE], 0.0, 0.0);
}
END_TEST

START_TEST(undo_leaves_automation_alone_and_never_mixes_two_curves)
{
  enter(PH_IN_C0 + 3, "-0.25");
  test_rig_set(rig, "mix=0.5 basis=1 c5=0.125");
  press(PH_COMMAND_UNDO);
  const PhPoly undone = test_rig_curve(rig);
  const PhPoly line = ph_poly_identity();
  ck_assert(ph_poly_equal(&undone, &line));
  ASSERT_NEAR(rig->inputs[PH_IN_MIX], 0.5, 0.0);

  press(PH_COMMAND_REDO);
  ASSERT_NEAR(rig->inputs[PH_IN_C0 + 5], 0.125, 0.0);
}
END_TEST

START_TEST(only_the_oldest_edits_are_forgotten)
{
  for (int i = 1; i <= PH_UNDO_STEPS + 3; ++i) {
    enter(PH_IN_TONE_FREQ, ph_words("%d", 100 + i).text);
  }
  for (int i = 0; i < 2 * PH_UNDO_STEPS; ++i) {
    press(PH_COMMAND_UNDO);
  }
  ASSERT_NEAR(rig->inputs[PH_IN_TONE_FREQ], 103.0, 0.0);
}
END_TEST

START_TEST(a_and_b_keep_their_own_sound_and_their_own_undo)
{
  enter(PH_IN_DRIVE, "6");
  press(PH_COMMAND_SIDE_B);
  ASSERT_NEAR(rig->inputs[PH_IN_DRIVE], 6.0, 0.0);
  enter(PH_IN_DRIVE, "12");
  test_rig_set(rig, "c3=-0.25 post_high_gain=-4 source=1 delta=1");

  press(PH_COMMAND_SIDE_A);
  ck_assert(rig->inputs[PH_IN_DRIVE] == 6.0F &&
            rig->inputs[PH_IN_C0 + 3] == 0.0F);
  ck_assert(rig->inputs[PH_IN_SOURCE] == 1.0F &&
            rig->inputs[PH_IN_DELTA] == 1.0F);
  press(PH_COMMAND_UNDO);
  ASSERT_NEAR(rig->inputs[PH_IN_DRIVE], 0.0, 0.0);

  press(PH_COMMAND_SIDE_B);
  ck_assert(rig->inputs[PH_IN_DRIVE] == 12.0F &&
            rig->inputs[PH_IN_C0 + 3] == -0.25F);

  // A copy replaces the other side, where it can be undone.
  press(PH_COMMAND_COPY_SIDE);
  press(PH_COMMAND_SIDE_A);
  ASSERT_NEAR(rig->inputs[PH_IN_DRIVE], 12.0, 0.0);
  press(PH_COMMAND_UNDO);
  ASSERT_NEAR(rig->inputs[PH_IN_DRIVE], 0.0, 0.0);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("history");
  tcase_add_checked_fixture(tests, setup, teardown);
  tcase_add_test(tests, every_kind_of_edit_is_one_step_of_undo_and_redo);
  tcase_add_test(tests, keys_undo_too_and_a_new_edit_ends_redo);
  tcase_add_test(tests, a_run_of_the_wheel_is_one_step);
  tcase_add_test(tests,
                 undo_leaves_automation_alone_and_never_mixes_two_curves);
  tcase_add_test(tests, only_the_oldest_edits_are_forgotten);
  tcase_add_test(tests, a_and_b_keep_their_own_sound_and_their_own_undo);
  return test_run("history", tests);
}
