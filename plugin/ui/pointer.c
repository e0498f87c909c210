// The editor's answers to the pointer.

#include "core/math/constants.h"
#include "plugin/ui/actions.h"
#include "plugin/ui/editor.h"
#include "plugin/ui/harmonics.h"
#include "plugin/ui/values.h"

#include <math.h>
#include <stddef.h>

#define DOUBLE_CLICK_S 0.4
#define FINE 0.1

// In layout units
#define SLOP 3.0
#define KNOB_TRAVEL 240.0
#define FIELD_TRAVEL 600.0

static PhPointer
in_layout(const PhEditor* editor, PhPointer pointer)
{
  pointer.x /= editor->zoom;
  pointer.y /= editor->zoom;
  return pointer;
}

// Highlights the open list's row under the pointer; false if there is none.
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

static void
begin_drag(PhEditor* editor, const PhWidget* widget, PhPointer at)
{
  editor->drag = (PhDrag){.widget = widget, .x = at.x, .y = at.y};
  if (ph_widget_is_control(widget)) {
    const PhInput input = (PhInput)widget->id;
    editor->drag.value = ph_value_position(input, editor->model.inputs[input]);
    ph_model_touch(&editor->model, input);
    return;
  }

  ph_action_notify(editor, ph_harmonic_obstacle(&editor->model, widget->id));
  if (editor->notice.text[0]) {
    editor->drag.widget = NULL;
    return;
  }

  // A plain drag brings the bar to the pointer; a fine one starts where it is
  const PhFrame frame = ph_editor_bars_frame(editor);
  editor->drag.sign = ph_harmonic_sign(&editor->model, widget->id);
  editor->drag.value =
    at.shift
      ? fmax(PH_BAR_FLOOR_DB, ph_harmonic_level_db(&editor->model, widget->id))
      : ph_frame_y_value(&frame, at.y);
}

static void
click(PhEditor* editor, const PhWidget* widget, PhPointer at)
{
  const double since_s = at.time_s - editor->clicked_at_s;
  const bool twice =
    widget == editor->clicked && since_s >= 0.0 && since_s < DOUBLE_CLICK_S;
  editor->clicked = twice ? NULL : widget;
  editor->clicked_at_s = at.time_s;

  if (ph_action_numeric(editor, widget)) {
    if (twice) {
      ph_action_reset(editor, widget);
    } else {
      begin_drag(editor, widget, at);
    }
  } else if (widget->type == PH_WIDGET_SWITCH) {
    const bool right = at.x >= widget->rect.x + widget->rect.width / 2.0;
    ph_action_set(editor, (PhInput)widget->id, right ? 1.0F : 0.0F);
  } else if (!twice || widget->type != PH_WIDGET_RESET) {
    ph_action_activate(editor, widget);
  }
}

static void
press_with_list_open(PhEditor* editor, PhPointer at)
{
  const PhWidget* const menu = editor->menu;
  if (point_in_list(editor, at)) {
    ph_action_choose(editor);
  } else if (menu == editor->clicked &&
             ph_rect_contains(menu->rect, at.x, at.y) &&
             fabs(at.time_s - editor->clicked_at_s) < DOUBLE_CLICK_S) {
    ph_action_reset(editor, menu);
  }
  editor->menu = NULL;
  editor->clicked = NULL;
}

void
ph_editor_press(PhEditor* editor, PhButton button, PhPointer pointer)
{
  const PhPointer at = in_layout(editor, pointer);
  const PhWidget* const widget = ph_layout_at(&editor->layout, at.x, at.y);
  if (editor->drag.widget && button != PH_BUTTON_LEFT) {
    return;
  }

  ph_editor_release(editor); // In case the last release never came
  editor->dirty = true;
  if (editor->menu) {
    press_with_list_open(editor, at);
  } else if (editor->entry.widget && !ph_action_commit(editor)) {
    editor->entry.widget = NULL; // The notice says what was wrong
  } else if (!ph_action_possible(editor, widget)) {
    editor->focus = NULL;
  } else {
    editor->focus = widget;
    if (button == PH_BUTTON_LEFT) {
      click(editor, widget, at);
    } else if (ph_action_numeric(editor, widget)) {
      ph_action_activate(editor, widget);
    }
  }

  if (!editor->drag.widget) {
    ph_model_release(&editor->model);
  }
}

void
ph_editor_release(PhEditor* editor)
{
  if (editor->drag.widget) {
    editor->drag.widget = NULL;
    ph_model_release(&editor->model);
    ph_action_notify(editor, editor->notice);
  }
}

static void
drag_bar(PhEditor* editor, PhPointer at)
{
  PhDrag* const drag = &editor->drag;
  const PhFrame frame = ph_editor_bars_frame(editor);
  drag->value += (at.shift ? FINE : 1.0) * (ph_frame_y_value(&frame, at.y) -
                                            ph_frame_y_value(&frame, drag->y));

  const double grain = at.shift ? 0.01 : 0.1;
  const double level_db = fmin(drag->value, editor->top_db);
  ph_action_set_bar(editor, drag->widget->id, round(level_db / grain) * grain,
                    drag->sign);
}

static void
drag_control(PhEditor* editor, PhPointer at)
{
  PhDrag* const drag = &editor->drag;
  const PhInput input = (PhInput)drag->widget->id;
  const double travel =
    drag->widget->type == PH_WIDGET_KNOB ? KNOB_TRAVEL : FIELD_TRAVEL;
  const double distance = (at.x - drag->x) - (at.y - drag->y);
  drag->value = ph_clamp(
    drag->value + (at.shift ? FINE : 1.0) * distance / travel, 0.0, 1.0);
  ph_action_set(editor, input, ph_value_at(input, drag->value, at.shift));
}

void
ph_editor_motion(PhEditor* editor, PhPointer pointer)
{
  const PhPointer at = in_layout(editor, pointer);
  PhDrag* const drag = &editor->drag;
  if (editor->menu) {
    point_in_list(editor, at);
  } else if (!drag->widget) {
    const PhWidget* const hover = ph_layout_at(&editor->layout, at.x, at.y);
    editor->dirty |= hover != editor->hover;
    editor->hover = hover;
  } else if (drag->moved || hypot(at.x - drag->x, at.y - drag->y) >= SLOP) {
    if (drag->widget->type == PH_WIDGET_BAR) {
      drag_bar(editor, at);
    } else {
      drag_control(editor, at);
    }
    drag->moved = true;
    drag->x = at.x;
    drag->y = at.y;
    editor->clicked = NULL;
  }
}

void
ph_editor_scroll(PhEditor* editor, int steps, PhPointer pointer)
{
  const PhPointer at = in_layout(editor, pointer);
  const PhWidget* const widget = ph_layout_at(&editor->layout, at.x, at.y);
  if (ph_action_possible(editor, widget) && !editor->drag.widget &&
      !editor->menu && !editor->entry.widget) {
    ph_action_step(editor, widget, steps, at.shift);
    ph_model_release(&editor->model);
  }
}

void
ph_editor_leave(PhEditor* editor)
{
  editor->dirty |= editor->hover != NULL;
  editor->hover = NULL;
}
