// The pointer and the keyboard on the controls.

#include "plugin/ui/editor/actions.h"
#include "plugin/ui/editor/entry.h"
#include "plugin/ui/editor/help.h"
#include "tests/plugin/ui/rig.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"

#include <stdbool.h>

static TestRig* rig;
static PhEditor* editor;

static void
setup(void)
{
  rig = test_rig_new(PH_PLUGIN_STEREO, "source=1");
  editor = &rig->editor;
}

static void
teardown(void)
{
  test_rig_free(rig);
}

static PhPointer
on(PhInput input)
{
  return test_rig_on_control(rig, input);
}

static bool
press_key(int key)
{
  return test_rig_key(rig, key);
}

START_TEST(a_drag_is_one_touch_and_shift_makes_it_fine)
{
  ph_editor_resize(editor, 1120 * _i, 620 * _i);
  test_rig_drag(rig, on(PH_IN_GAIN), 0.0, -30.0 * _i);
  ASSERT_NEAR(rig->inputs[PH_IN_GAIN], 12.0, 0.0);
  ck_assert_int_eq(rig->touches, 1);
  ck_assert_int_gt(rig->writes, 1);

  PhPointer fine = on(PH_IN_GAIN);
  fine.shift = true;
  test_rig_drag(rig, fine, 0.0, 30.0 * _i);
  ASSERT_NEAR(rig->inputs[PH_IN_GAIN], 10.8, 1e-6);

  test_rig_drag(rig, on(PH_IN_GAIN), 5000.0, 0.0);
  ASSERT_NEAR(rig->inputs[PH_IN_GAIN], 48.0, 0.0);
}
END_TEST

START_TEST(a_click_alone_changes_nothing)
{
  test_rig_set(rig, "drive=1.2345 c3=-0.123456");
  test_rig_drag(rig, on(PH_IN_DRIVE), 1.0, 1.0);
  test_rig_click(rig, on(PH_IN_C0 + 3));
  test_rig_click(rig, test_rig_on_graph(rig, 0, 300.0, 6.0));
  test_rig_click(rig, test_rig_on_curve(rig, 0.5, 0.0));
  test_rig_click(rig, test_rig_on_bar(rig, 3, -30.0));
  test_rig_type(rig, "\n\n");
  ck_assert_int_eq(rig->writes, 0);
}
END_TEST

static const struct {
  PhInput input;
  int steps;
  bool shift;
  double value;
} notches[] = {
  {PH_IN_DRIVE, 1, false, 1.0},       {PH_IN_DRIVE, -1, true, -0.1},
  {PH_IN_MIX, -1, false, 0.99},       {PH_IN_MIX, 1, false, 1.0},
  {PH_IN_TONE_FREQ, 12, false, 1990}, {PH_IN_FILTER_ORDER, 1, true, 3.0},
  {PH_IN_OVERSAMPLING, 1, false, 16}, {PH_IN_C0 + 2, -1, false, -0.001},
};

START_TEST(the_wheel_steps)
{
  PhPointer at = on(notches[_i].input);
  at.shift = notches[_i].shift;
  ph_editor_scroll(editor, notches[_i].steps, at);
  ASSERT_NEAR(rig->inputs[notches[_i].input], notches[_i].value, 1e-7);
}
END_TEST

START_TEST(the_wheel_takes_every_number_from_end_to_end)
{
  for (int i = 0; i < PH_INPUT_COUNT; ++i) {
    // The other coefficients have the same travel as c0.
    if (i == PH_IN_FUNDAMENTAL || (i > PH_IN_C0 && i < PH_IN_C0 + PH_TERMS)) {
      continue;
    }
    const PhControl* const control = ph_input_control((PhInput)i);
    PhPointer at = on((PhInput)i);
    at.shift = _i;
    ph_editor_scroll(editor, -100000, at);
    ck_assert(rig->inputs[i] == control->min);
    while (i != PH_IN_BASIS && rig->inputs[i] < control->max) {
      const float before = rig->inputs[i];
      ph_editor_scroll(editor, 1, at);
      ck_assert_msg(rig->inputs[i] > before, "%s sticks at %g", control->symbol,
                    (double)before);
    }
  }
}
END_TEST

START_TEST(a_double_click_resets_and_two_slow_clicks_do_not)
{
  test_rig_set(rig, "tone_freq=440 filter=2");
  test_rig_click(rig, on(PH_IN_TONE_FREQ));
  test_rig_click(rig, on(PH_IN_TONE_FREQ));
  ASSERT_NEAR(rig->inputs[PH_IN_TONE_FREQ], 440.0, 0.0);

  test_rig_double_click(rig, on(PH_IN_TONE_FREQ));
  test_rig_double_click(rig, on(PH_IN_FILTER));
  ASSERT_NEAR(rig->inputs[PH_IN_TONE_FREQ], 997.0, 0.0);
  ASSERT_NEAR(rig->inputs[PH_IN_FILTER], 0.0, 0.0);
}
END_TEST

static const struct {
  const char* keys;
  PhInput input;
  float value;
} typed[] = {
  {"-0.123456\n", PH_IN_C0 + 3, -0.123456F},
  {"-1/3\n", PH_IN_C0 + 3, -1.0F / 3.0F},
  {"2,5E-7\n", PH_IN_C0 + 16, 2.5e-7F},
  {"1.5 kHz\n", PH_IN_TONE_FREQ, 1500.0F},
  {"-6dBFS\n", PH_IN_TONE_LEVEL, -6.0F},
  {"+3 dB\n", PH_IN_DRIVE, 3.0F},
  {"25%\n", PH_IN_MIX, 0.25F},
  {"40\n", PH_IN_MIX, 0.4F},
  {"12 ms\n", PH_IN_BIAS_TIME, 12.0F},
};

START_TEST(a_typed_value_is_exact)
{
  ph_editor_press(editor, PH_BUTTON_RIGHT, on(typed[_i].input));
  test_rig_type(rig, typed[_i].keys);
  ck_assert(rig->inputs[typed[_i].input] == typed[_i].value);
  ck_assert_int_eq(rig->writes, 1);
  ck_assert_ptr_null(editor->entry.widget);
}
END_TEST

static const struct {
  const char* keys;
  PhInput input;
  const char* notice;
} mistyped[] = {
  {"49\n", PH_IN_DRIVE, "from −48 to 48 dB, not “49”"},
  {"3 Hz\n", PH_IN_DRIVE, "not “3 Hz”"},
  {"2.5\n", PH_IN_FILTER_ORDER, "whole number"},
  {"1/0\n", PH_IN_C0, "not “1/0”"},
  {"nan\n", PH_IN_C0, "not “nan”"},
  {"1.2.3\n", PH_IN_C0, "two decimal marks"},
  {"1,000\n", PH_IN_TONE_FREQ, "thousands or decimals"},
  {"%s%n\n", PH_IN_C0, "not “%s%n”"},
  {"99999999999999999999999999999999999999999\n", PH_IN_C0, "c0 takes"},
};

START_TEST(a_bad_value_is_refused_and_can_be_cancelled)
{
  ph_editor_press(editor, PH_BUTTON_RIGHT, on(mistyped[_i].input));
  test_rig_type(rig, mistyped[_i].keys);
  ASSERT_SAYS(NOTICE(rig), mistyped[_i].notice);
  ck_assert_ptr_nonnull(editor->entry.widget);

  ck_assert(press_key(PH_KEY_ESCAPE));
  ck_assert(!editor->entry.widget && !NOTICE(rig)[0]);
  ck_assert_int_eq(rig->writes, 0);
}
END_TEST

START_TEST(tab_visits_every_control_that_is_shown)
{
  const PhLayout* const layout = &editor->layout;
  test_rig_click(rig, test_rig_on_button(rig, PH_COMMAND_PAGE + _i));
  const PhWidget* const start = editor->focus;
  bool visited[PH_MAX_WIDGETS] = {false};
  do {
    ck_assert(press_key(PH_KEY_TAB));
    ck_assert(ph_layout_shows(layout, editor->focus));
    visited[editor->focus - layout->widgets] = true;
  } while (editor->focus != start);

  for (int i = 0; i < layout->count; ++i) {
    const PhWidget* const widget = &layout->widgets[i];
    ck_assert(visited[i] || widget->type > PH_WIDGET_BAR ||
              !ph_layout_shows(layout, widget));
  }
  ck_assert(press_key(PH_KEY_TAB));
  ck_assert(ph_editor_key(editor, (PhKey){PH_KEY_TAB, .shift = true}));
  ck_assert_ptr_eq(editor->focus, start);
  ck_assert_int_eq(rig->writes, 0);
}
END_TEST

START_TEST(keys_work_the_focus_and_the_rest_are_the_hosts)
{
  ck_assert(!press_key(PH_KEY_UP) && !press_key('5'));
  test_rig_click(rig, on(PH_IN_DRIVE));
  ck_assert(press_key(PH_KEY_PAGE_UP) && press_key(PH_KEY_DOWN));
  ASSERT_NEAR(rig->inputs[PH_IN_DRIVE], 9.0, 0.0);
  ck_assert(!press_key(' ') && !press_key('r'));
  ck_assert(!ph_editor_key(editor, (PhKey){'s', .control = true}));

  test_rig_type(rig, "-47");
  ck_assert(press_key(PH_KEY_BACKSPACE) && press_key(PH_KEY_ENTER));
  ASSERT_NEAR(rig->inputs[PH_IN_DRIVE], -4.0, 0.0);
  ck_assert(press_key(PH_KEY_DELETE));
  ASSERT_NEAR(rig->inputs[PH_IN_DRIVE], 0.0, 0.0);

  test_rig_type(rig, "30");
  ph_editor_blur(editor);
  ck_assert(!press_key(PH_KEY_ENTER));
  ASSERT_NEAR(rig->inputs[PH_IN_DRIVE], 0.0, 0.0);
}
END_TEST

START_TEST(auto_gain_takes_the_place_of_the_gains)
{
  ph_action_set(editor, PH_IN_GAIN, -9.0F);
  ph_action_set(editor, PH_IN_WET_GAIN, -2.0F);
  test_rig_click(rig, on(PH_IN_AUTO_GAIN));
  ASSERT_NEAR(rig->inputs[PH_IN_GAIN], 0.0, 0.0);
  ASSERT_NEAR(rig->inputs[PH_IN_WET_GAIN], 0.0, 0.0);

  ph_action_set(editor, PH_IN_WET_GAIN, 1.0F);
  test_rig_click(rig, on(PH_IN_AUTO_GAIN));
  ASSERT_NEAR(rig->inputs[PH_IN_AUTO_GAIN], 0.0, 0.0);
  ASSERT_NEAR(rig->inputs[PH_IN_GAIN], -9.0, 0.0);
  ASSERT_NEAR(rig->inputs[PH_IN_WET_GAIN], 1.0, 0.0);
}
END_TEST

START_TEST(menus_toggles_and_switches_choose)
{
  test_rig_click(rig, on(PH_IN_SOURCE));
  const PhRect list = ph_layout_list(&editor->layout, editor->menu);
  test_rig_click(
    rig, (PhPointer){list.x + 9.0, list.y + 4.5 * PH_MENU_ROW, false, 50.0});
  ASSERT_NEAR(rig->inputs[PH_IN_SOURCE], 4.0, 0.0);

  ck_assert(press_key(PH_KEY_ENTER) && press_key(PH_KEY_UP) &&
            press_key(PH_KEY_ENTER));
  ASSERT_NEAR(rig->inputs[PH_IN_SOURCE], 3.0, 0.0);

  // A click outside an open list only closes it
  test_rig_click(rig, on(PH_IN_FILTER));
  test_rig_click(rig, on(PH_IN_AUTO_GAIN));
  ASSERT_NEAR(rig->inputs[PH_IN_AUTO_GAIN], 0.0, 0.0);
  test_rig_click(rig, on(PH_IN_AUTO_GAIN));
  ASSERT_NEAR(rig->inputs[PH_IN_AUTO_GAIN], 1.0, 0.0);

  PhPointer right = on(PH_IN_CHANNEL);
  right.x += 10.0;
  test_rig_click(rig, right);
  ASSERT_NEAR(rig->inputs[PH_IN_CHANNEL], 1.0, 0.0);
}
END_TEST

START_TEST(help_follows_the_pointer)
{
  for (int i = 0; i < PH_INPUT_COUNT; ++i) {
    if (i != PH_IN_FUNDAMENTAL) {
      ph_editor_motion(editor, on((PhInput)i));
      ASSERT_SAYS(ph_help(editor).text.text,
                  ph_input_control((PhInput)i)->help);
    }
  }
  ph_editor_leave(editor);
  ASSERT_SAYS(ph_help(editor).text.text, "The meter starts afresh");
}
END_TEST

// The rig refuses a write that is out of range or outside a touch.
START_TEST(any_events_in_any_order_keep_the_rules)
{
  TestRandom random = (TestRandom)_i;
  for (int i = 0; i < 1500; ++i) {
    const PhPointer at = {test_uniform(&random, -20.0, 1140.0),
                          test_uniform(&random, -20.0, 640.0), i % 5 == 0,
                          0.1 * i};
    const int event = test_integer(&random, 0, 9);
    if (event < 2) {
      ph_editor_press(editor, (PhButton)event, at);
    } else if (event < 4) {
      ph_editor_motion(editor, at);
    } else if (event == 4) {
      ph_editor_scroll(editor, i % 2 ? 1 : -1, at);
    } else if (event == 5) {
      ph_editor_release(editor);
    } else {
      press_key(event == 6
                  ? test_integer(&random, '+', '9')
                  : test_integer(&random, PH_KEY_TAB, PH_KEY_PAGE_DOWN));
    }
    if (i % 200 == 0) {
      ph_entry_cancel(editor);
      test_rig_set(rig, "enabled=1 source=1");
      test_rig_run(rig, 0.02);
    }
  }

  ph_editor_release(editor);
  ck_assert_int_gt(rig->writes, 100);
  for (int i = 0; i < PH_INPUT_COUNT; ++i) {
    ck_assert(editor->state.inputs[i] == rig->inputs[i]);
  }
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("controls");
  tcase_add_checked_fixture(tests, setup, teardown);
  tcase_add_loop_test(tests, a_drag_is_one_touch_and_shift_makes_it_fine, 1, 3);
  tcase_add_test(tests, a_click_alone_changes_nothing);
  tcase_add_loop_test(tests, the_wheel_steps, 0, COUNT(notches));
  tcase_add_loop_test(tests, the_wheel_takes_every_number_from_end_to_end, 0,
                      2);
  tcase_add_test(tests, a_double_click_resets_and_two_slow_clicks_do_not);
  tcase_add_loop_test(tests, a_typed_value_is_exact, 0, COUNT(typed));
  tcase_add_loop_test(tests, a_bad_value_is_refused_and_can_be_cancelled, 0,
                      COUNT(mistyped));
  tcase_add_loop_test(tests, tab_visits_every_control_that_is_shown, 0,
                      PH_PAGE_COUNT);
  tcase_add_test(tests, keys_work_the_focus_and_the_rest_are_the_hosts);
  tcase_add_test(tests, auto_gain_takes_the_place_of_the_gains);
  tcase_add_test(tests, menus_toggles_and_switches_choose);
  tcase_add_test(tests, help_follows_the_pointer);
  tcase_add_loop_test(tests, any_events_in_any_order_keep_the_rules, 0, 4);
  return test_run("controls", tests);
}
