// The editor's answers to the keyboard.

#include "core/math/constants.h"
#include "plugin/ui/editor/actions.h"
#include "plugin/ui/editor/commands.h"
#include "plugin/ui/editor/editor.h"
#include "plugin/ui/editor/entry.h"
#include "plugin/ui/state/values.h"

#include <stddef.h>
#include <string.h>

/// The plot of the curve has no keys, so Tab passes it by.
static bool
takes_keys(const PhEditor* editor, const PhWidget* widget)
{
  return ph_action_possible(editor, widget) &&
         widget->type != PH_WIDGET_CURVE &&
         ph_layout_shows(&editor->layout, widget);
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
  } while (!takes_keys(editor, &layout->widgets[index]));
  editor->focus = &layout->widgets[index];
}

static void
entry_key(PhEditor* editor, PhKey key)
{
  if (key.code == PH_KEY_ENTER || key.code == PH_KEY_TAB) {
    if (ph_entry_commit(editor) && key.code == PH_KEY_TAB) {
      move_focus(editor, key.shift ? -1 : 1);
    }
  } else if (key.code == PH_KEY_ESCAPE || (key.control && key.code == 'z')) {
    ph_entry_cancel(editor);
  } else {
    ph_entry_key(editor, key);
  }
}

static void
menu_key(PhEditor* editor, int code)
{
  if (code == PH_KEY_ENTER) {
    ph_action_choose(editor);
  } else if (code == PH_KEY_UP || code == PH_KEY_DOWN) {
    editor->menu_row =
      (int)ph_clamp(editor->menu_row + (code == PH_KEY_UP ? -1 : 1), 0.0,
                    ph_choice_count((PhInput)editor->menu->id) - 1);
  } else if (code == PH_KEY_ESCAPE || code == PH_KEY_TAB) {
    editor->menu = NULL;
  }
}

static bool
printable_key(PhEditor* editor, const PhWidget* widget, PhKey key)
{
  if (key.code == 'i' && widget->type == PH_WIDGET_BAR) {
    ph_action_invert_bar(editor, widget->id);
    return true;
  }
  if (key.code > '~' || !strchr("0123456789+-.,", key.code) ||
      !ph_action_numeric(editor, widget)) {
    return false;
  }

  ph_action_activate(editor, widget);
  if (editor->entry.widget) {
    ph_entry_key(editor, key);
  }
  return true;
}

static bool
focus_key(PhEditor* editor, const PhWidget* widget, PhKey key)
{
  switch (key.code) {
  case PH_KEY_LEFT:
  case PH_KEY_RIGHT:
    move_focus(editor, key.code == PH_KEY_RIGHT ? 1 : -1);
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
    return ph_key_is_printable(key) && printable_key(editor, widget, key);
  }
}

/// How many notches a key moves a value by; 0 for any other key.
static int
steps_of(int code)
{
  return (code == PH_KEY_UP) - (code == PH_KEY_DOWN) +
         10 * ((code == PH_KEY_PAGE_UP) - (code == PH_KEY_PAGE_DOWN));
}

/// Ctrl+Z and its kin. The other keys with Control are the host's.
static bool
control_key(PhEditor* editor, PhKey key)
{
  if ((key.code != 'z' && key.code != 'y') ||
      !ph_state_predicts(&editor->state)) {
    return false;
  }

  ph_command_run(editor, key.code == 'y' || key.shift ? PH_COMMAND_REDO
                                                      : PH_COMMAND_UNDO);
  return true;
}

bool
ph_editor_key(PhEditor* editor, PhKey key)
{
  if (editor->drag.widget) {
    return false;
  }

  bool used = true;
  const bool steps = editor->focus && steps_of(key.code) != 0;
  if (editor->entry.widget) {
    entry_key(editor, key);
  } else if (editor->menu) {
    menu_key(editor, key.code);
  } else if (key.control) {
    used = control_key(editor, key);
  } else if (key.code == PH_KEY_TAB) {
    move_focus(editor, key.shift ? -1 : 1);
  } else if (steps) {
    ph_action_step(editor, editor->focus, steps_of(key.code), key.shift);
  } else {
    used = editor->focus && focus_key(editor, editor->focus, key);
  }

  if (used) {
    if (!steps) {
      ph_editor_end_gesture(editor);
    }
    editor->help_follows_focus = editor->dirty = true;
  }
  return used;
}

void
ph_editor_blur(PhEditor* editor)
{
  // The formula stays open while the user copies one from another window.
  editor->dirty |= editor->focus || editor->menu;
  editor->focus = editor->menu = NULL;
  if (editor->entry.widget && editor->entry.widget->type != PH_WIDGET_FORMULA) {
    ph_entry_cancel(editor);
  }
}
