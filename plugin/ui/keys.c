// The editor's answers to the keyboard.

#include "core/math/constants.h"
#include "plugin/ui/actions.h"
#include "plugin/ui/editor.h"
#include "plugin/ui/values.h"

#include <stddef.h>
#include <string.h>

static bool
is_printable(int key)
{
  return key >= ' ' && key <= '~';
}

static void
move_focus(PhEditor* editor, int direction)
{
  const PhLayout* const layout = &editor->layout;
  int index = direction > 0 ? -1 : 0;
  if (editor->focus) {
    index = (int)(editor->focus - layout->widgets);
  }
  do {
    index = (index + direction + layout->count) % layout->count;
  } while (!ph_action_possible(editor, &layout->widgets[index]));

  // The line of help follows the keyboard until the pointer moves again
  editor->focus = &layout->widgets[index];
  editor->hover = NULL;
}

static void
type(PhEntry* entry, int key)
{
  size_t length = entry->selected ? 0 : strlen(entry->text);
  if (!is_printable(key)) {
    length -= length > 0;
  } else if (length + 1 < sizeof(entry->text)) {
    entry->text[length++] = (char)key;
  }
  entry->text[length] = '\0';
  entry->selected = false;
}

static void
entry_key(PhEditor* editor, int key, bool shift)
{
  if (key == PH_KEY_ENTER || key == PH_KEY_TAB) {
    if (ph_action_commit(editor) && key == PH_KEY_TAB) {
      move_focus(editor, shift ? -1 : 1);
    }
  } else if (key == PH_KEY_ESCAPE) {
    editor->entry.widget = NULL;
    ph_action_notify(editor, (PhWords){""});
  } else if (is_printable(key) || key == PH_KEY_BACKSPACE ||
             key == PH_KEY_DELETE) {
    type(&editor->entry, key);
    ph_action_notify(editor, (PhWords){""});
  }
}

static void
menu_key(PhEditor* editor, int key)
{
  if (key == PH_KEY_ENTER) {
    ph_action_choose(editor);
  } else if (key == PH_KEY_UP || key == PH_KEY_DOWN) {
    editor->menu_row =
      (int)ph_clamp(editor->menu_row + (key == PH_KEY_UP ? -1 : 1), 0.0,
                    ph_choice_count((PhInput)editor->menu->id) - 1);
  } else if (key == PH_KEY_ESCAPE || key == PH_KEY_TAB) {
    editor->menu = NULL;
  }
}

static bool
printable_key(PhEditor* editor, const PhWidget* widget, int key)
{
  if (key == 'i' && widget->type == PH_WIDGET_BAR) {
    ph_action_invert_bar(editor, widget->id);
    return true;
  }
  if (!is_printable(key) || !strchr("0123456789+-.,", key) ||
      !ph_action_numeric(editor, widget)) {
    return false;
  }

  ph_action_activate(editor, widget);
  type(&editor->entry, key);
  return true;
}

static bool
focus_key(PhEditor* editor, const PhWidget* widget, int key, bool shift)
{
  switch (key) {
  case PH_KEY_UP:
  case PH_KEY_DOWN:
    ph_action_step(editor, widget, key == PH_KEY_UP ? 1 : -1, shift);
    return true;
  case PH_KEY_PAGE_UP:
  case PH_KEY_PAGE_DOWN:
    ph_action_step(editor, widget, key == PH_KEY_PAGE_UP ? 10 : -10, shift);
    return true;
  case PH_KEY_LEFT:
  case PH_KEY_RIGHT:
    move_focus(editor, key == PH_KEY_RIGHT ? 1 : -1);
    return true;
  case PH_KEY_ENTER:
    ph_action_activate(editor, widget);
    return true;
  case PH_KEY_BACKSPACE:
  case PH_KEY_DELETE:
    ph_action_reset(editor, widget);
    return true;
  case PH_KEY_ESCAPE:
    editor->focus = NULL;
    return true;
  default:
    return printable_key(editor, widget, key);
  }
}

bool
ph_editor_key(PhEditor* editor, int key, bool shift)
{
  if (editor->drag.widget) {
    return false;
  }

  if (editor->entry.widget) {
    entry_key(editor, key, shift);
  } else if (editor->menu) {
    menu_key(editor, key);
  } else if (key == PH_KEY_TAB) {
    move_focus(editor, shift ? -1 : 1);
  } else if (!editor->focus || !focus_key(editor, editor->focus, key, shift)) {
    return false;
  }
  ph_model_release(&editor->model);
  editor->dirty = true;
  return true;
}

void
ph_editor_blur(PhEditor* editor)
{
  editor->dirty |= editor->focus || editor->menu || editor->entry.widget;
  editor->focus = NULL;
  editor->menu = NULL;
  editor->entry.widget = NULL;
}
