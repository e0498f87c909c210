// The text field: its caret, its editing keys, and the ways to leave it.

#include "plugin/ui/editor/entry.h"
#include "tests/plugin/ui/rig.h"
#include "tests/support/runner.h"

#include <string.h>

static TestRig* rig;
static PhEditor* editor;

static void
setup(void)
{
  rig = test_rig_new(PH_PLUGIN_MONO, "");
  editor = &rig->editor;
}

static void
teardown(void)
{
  test_rig_free(rig);
}

static void
start_formula(const char* text)
{
  test_rig_click(rig, test_rig_on(rig, ph_layout_find(&editor->layout,
                                                      PH_WIDGET_FORMULA, 0)));
  test_rig_type(rig, text);
}

/// Each is typed after "x − x³/3", and followed by a 7.
static const struct {
  PhKey keys[4];
  const char* text;
} edits[] = {
  {{{.code = PH_KEY_HOME}}, "7x − x³/3"},
  {{{.code = PH_KEY_HOME}, {.code = PH_KEY_END}}, "x − x³/37"},
  {{{.code = PH_KEY_LEFT}, {.code = PH_KEY_LEFT}, {.code = PH_KEY_BACKSPACE}},
   "x − x7/3"},
  {{{.code = PH_KEY_HOME},
    {.code = PH_KEY_RIGHT},
    {.code = PH_KEY_RIGHT},
    {.code = PH_KEY_DELETE}},
   "x 7 x³/3"},
  {{{PH_KEY_LEFT, .shift = true}, {PH_KEY_LEFT, .shift = true}}, "x − x³7"},
  {{{PH_KEY_LEFT, .control = true}}, "x − 7x³/3"},
  {{{PH_KEY_BACKSPACE, .control = true}}, "x − 7"},
  {{{'a', .control = true}}, "7"},
  {{{'a', .control = true}, {.code = PH_KEY_LEFT}, {.code = PH_KEY_BACKSPACE}},
   "7x − x³/3"},
};

START_TEST(editing_keys_work_on_whole_characters)
{
  start_formula("x − x³/3");
  for (int i = 0; i < 4 && edits[_i].keys[i].code; ++i) {
    ck_assert(ph_editor_key(editor, edits[_i].keys[i]));
  }
  test_rig_type(rig, "7");
  ck_assert_str_eq(editor->entry.field.text, edits[_i].text);
}
END_TEST

static PhPointer
in_text(size_t position)
{
  PhPointer at = test_rig_on(rig, editor->entry.widget);
  at.x = editor->zoom * (ph_entry_x(editor, position) + 1.0);
  return at;
}

START_TEST(the_pointer_places_the_caret_and_selects)
{
  ph_editor_resize(editor, 1120 + 500 * _i, 620 + 300 * _i);
  start_formula("x - 0.25x^3");
  test_rig_click(rig, in_text(1));
  test_rig_type(rig, "/2");
  test_rig_drag_to(rig, in_text(6), in_text(10));
  test_rig_type(rig, "0.1");
  ck_assert_str_eq(editor->entry.field.text, "x/2 - 0.1x^3");
}
END_TEST

START_TEST(long_text_scrolls_and_too_much_is_refused)
{
  start_formula("x");
  for (int i = 0; i < 60; ++i) {
    test_rig_type(rig, " + 0x");
  }
  const PhRect box = ph_entry_boxes(editor).text;
  ASSERT_NEAR(ph_entry_x(editor, editor->entry.field.caret), box.x + box.width,
              1.0);
  test_rig_key(rig, PH_KEY_HOME);
  ASSERT_NEAR(ph_entry_x(editor, 0), box.x, 0.0);

  char pasted[PH_TEXT_FIELD_SIZE] = "";
  memset(pasted, '1', sizeof(pasted) - 1);
  ph_entry_insert(editor, pasted);
  ASSERT_SAYS(NOTICE(rig), "too long");
  ck_assert_uint_eq(strlen(editor->entry.field.text), 301);
}
END_TEST

static PhPointer
in_box(PhRect box)
{
  return (PhPointer){box.x + box.width / 2.0, box.y + box.height / 2.0, false,
                     editor->clicked_at_s + 1.0};
}

// Carla takes Escape for itself, and closes the window.
START_TEST(there_are_other_ways_than_escape_to_cancel)
{
  const PhPointer drive = test_rig_on_control(rig, PH_IN_DRIVE);
  ph_editor_press(editor, PH_BUTTON_RIGHT, drive);
  test_rig_type(rig, "9");
  if (_i == 0) {
    test_rig_click(rig, in_box(ph_entry_boxes(editor).cancel));
  } else if (_i == 1) {
    ph_editor_press(editor, PH_BUTTON_RIGHT, drive);
  } else {
    test_rig_key(rig, PH_KEY_BACKSPACE);
    test_rig_key(rig, PH_KEY_ENTER);
  }
  ck_assert_ptr_null(editor->entry.widget);
  ck_assert_int_eq(rig->writes, 0);

  ph_editor_press(editor, PH_BUTTON_RIGHT, drive);
  test_rig_type(rig, "9");
  test_rig_click(rig, in_box(ph_entry_boxes(editor).apply));
  ASSERT_NEAR(rig->inputs[PH_IN_DRIVE], 9.0, 0.0);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("entry");
  tcase_add_checked_fixture(tests, setup, teardown);
  tcase_add_loop_test(tests, editing_keys_work_on_whole_characters, 0,
                      COUNT(edits));
  tcase_add_loop_test(tests, the_pointer_places_the_caret_and_selects, 0, 2);
  tcase_add_test(tests, long_text_scrolls_and_too_much_is_refused);
  tcase_add_loop_test(tests, there_are_other_ways_than_escape_to_cancel, 0, 3);
  return test_run("entry", tests);
}
