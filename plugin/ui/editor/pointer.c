// The editor's answers to the pointer.

#include "plugin/ui/editor/actions.h"
#include "plugin/ui/editor/drag.h"
#include "plugin/ui/editor/editor.h"
#include "plugin/ui/editor/entry.h"
#include "plugin/ui/state/values.h"

#include <math.h>
#include <stddef.h>

#define DOUBLE_CLICK_S 0.4

static PhPointer
in_layout(const PhEditor* editor, PhPointer pointer)
{
  pointer.x /= editor->zoom;
  pointer.y /= editor->zoom;
  return pointer;
}

/// Highlights the open list's row under the pointer; false if there is none.
static bool
point_in_list(PhEditor* editor, PhPointer at)
{
  const PhRect list = ph_layout_list(&editor->layout, editor->menu);
  if (!ph_rect_contains(list, at.x, at.y)) {
    return false;
  }

  const int row = (int)fmin((at.y - list.y) / PH_MENU_ROW,
                            ph_choice_count((PhInput)editor->menu->id) - 1);
  editor->dirty |= row != editor->menu_row;
  editor->menu_row = row;
  return true;
}

/// Notes a click, and returns whether it is the second of a double click.
static bool
clicks_twice(PhEditor* editor, const PhWidget* widget, PhPointer at)
{
  const double since_s = at.time_s - editor->clicked_at_s;
  const bool twice =
    widget == editor->clicked && since_s >= 0.0 && since_s < DOUBLE_CLICK_S;
  editor->clicked = twice ? NULL : widget;
  editor->clicked_at_s = at.time_s;
  return twice;
}

static void
click(PhEditor* editor, const PhWidget* widget, PhPointer at)
{
  const bool twice = clicks_twice(editor, widget, at);
  if (ph_action_numeric(editor, widget) || widget->type == PH_WIDGET_CURVE ||
      widget->type == PH_WIDGET_EQ_GRAPH) {
    if (twice && widget->type != PH_WIDGET_CURVE) {
      ph_action_reset(editor, widget);
    } else {
      ph_drag_begin(editor, widget, at);
    }
  } else if (widget->type == PH_WIDGET_SWITCH) {
    const PhInput input = (PhInput)widget->id;
    const bool right = at.x >= widget->rect.x + widget->rect.width / 2.0;
    ph_action_set(editor, input, ph_input_control(input)->choices[right].value);
  } else {
    ph_action_activate(editor, widget);
  }
}

static void
press_with_list_open(PhEditor* editor, PhPointer at)
{
  const PhWidget* const menu = editor->menu;
  if (point_in_list(editor, at)) {
    ph_action_choose(editor);
  } else if (ph_rect_contains(menu->rect, at.x, at.y) &&
             clicks_twice(editor, menu, at)) {
    ph_action_reset(editor, menu);
  }
  editor->menu = NULL;
  editor->clicked = NULL;
}

/// Returns false if the press has closed the entry, and goes on to a widget.
static bool
press_with_entry_open(PhEditor* editor, PhButton button, PhPointer at)
{
  const PhEntryBoxes boxes = ph_entry_boxes(editor);
  if (button == PH_BUTTON_RIGHT || ph_rect_contains(boxes.cancel, at.x, at.y)) {
    ph_entry_cancel(editor);
  } else if (ph_rect_contains(boxes.apply, at.x, at.y)) {
    ph_entry_commit(editor);
  } else if (!ph_rect_contains(boxes.whole, at.x, at.y)) {
    return !ph_entry_commit(editor);
  } else if (clicks_twice(editor, editor->entry.widget, at)) {
    ph_entry_key(editor, (PhKey){'a', .control = true});
  } else {
    ph_entry_point(editor, at.x, at.shift);
    editor->entry.selecting = true;
  }
  return true;
}

void
ph_editor_press(PhEditor* editor, PhButton button, PhPointer pointer)
{
  const PhPointer at = in_layout(editor, pointer);
  const PhWidget* const widget = ph_layout_at(&editor->layout, at.x, at.y);
  if (editor->drag.widget && button != PH_BUTTON_LEFT) {
    return;
  }

  ph_editor_release(editor); // The last release may never have come.
  editor->dirty = true;
  editor->help_follows_focus = false;
  if (editor->menu) {
    press_with_list_open(editor, at);
  } else if (!editor->entry.widget ||
             !press_with_entry_open(editor, button, at)) {
    editor->focus = ph_action_possible(editor, widget) ? widget : NULL;
    if (editor->focus && button == PH_BUTTON_LEFT) {
      click(editor, widget, at);
    } else if (ph_action_numeric(editor, widget)) {
      ph_action_activate(editor, widget);
    }
  }

  if (!editor->drag.widget) {
    ph_editor_end_gesture(editor);
  }
}

void
ph_editor_release(PhEditor* editor)
{
  editor->entry.selecting = false;
  if (editor->drag.widget) {
    editor->drag.widget = NULL;
    ph_editor_end_gesture(editor);
    ph_editor_notify(editor, editor->notice); // Its time starts now.
  }
}

void
ph_editor_motion(PhEditor* editor, PhPointer pointer)
{
  const PhPointer at = in_layout(editor, pointer);
  editor->pointer = at;
  if (editor->menu) {
    point_in_list(editor, at);
  } else if (editor->entry.widget && editor->entry.selecting) {
    ph_entry_point(editor, at.x, true);
  } else if (editor->drag.widget) {
    ph_drag_move(editor, at);
  } else {
    // The two plots mark what a press would take hold of.
    const PhWidget* const hover = ph_layout_at(&editor->layout, at.x, at.y);
    editor->dirty |= hover != editor->hover || editor->help_follows_focus ||
                     (hover && (hover->type == PH_WIDGET_CURVE ||
                                hover->type == PH_WIDGET_EQ_GRAPH));
    editor->hover = hover;
    editor->help_follows_focus = false;
  }
}

void
ph_editor_scroll(PhEditor* editor, int steps, PhPointer pointer)
{
  const PhPointer at = in_layout(editor, pointer);
  const PhWidget* const widget = ph_layout_at(&editor->layout, at.x, at.y);
  if (!ph_action_possible(editor, widget) || editor->drag.widget ||
      editor->menu || editor->entry.widget) {
    return;
  }

  if (widget->type == PH_WIDGET_EQ_GRAPH) {
    editor->layout.mode.bands[widget->id] =
      ph_drag_nearest_band(editor, widget->id, at);
  }
  ph_action_step(editor, widget, steps, at.shift);
}

void
ph_editor_leave(PhEditor* editor)
{
  editor->dirty |= editor->hover != NULL;
  editor->hover = NULL;
}
