#include "plugin/ui/editor/drag.h"

#include "core/math/constants.h"
#include "plugin/ui/editor/actions.h"
#include "plugin/ui/state/bend.h"
#include "plugin/ui/state/values.h"

#include <math.h>
#include <stddef.h>

/// With Shift, a drag has this share of its effect.
#define FINE 0.1

/// A press becomes a drag once the pointer has moved this far.
#define DRAG_THRESHOLD 3.0

/// The distances that take a control from one end of its range to the other.
#define KNOB_TRAVEL 240.0
#define FIELD_TRAVEL 600.0

/// A handle that lies beyond its graph is drawn this far inside the edge.
#define HANDLE_MARGIN 6.0

static double
frame_x_value(const PhFrame* frame, double x)
{
  return ph_axis_value(&frame->x, (x - frame->plot.x) / frame->plot.width);
}

PhPointer
ph_drag_handle(const PhEditor* editor, int band)
{
  const PhFrame frame = ph_editor_eq_frame(editor, ph_band_eq(band));
  const PhRect in = ph_rect_inset(frame.plot, HANDLE_MARGIN, HANDLE_MARGIN);
  const PhBandHandle handle = ph_band_handle(&editor->state, band);
  return (PhPointer){
    .x = ph_clamp(ph_frame_x(&frame, handle.freq_hz), in.x, in.x + in.width),
    .y = ph_clamp(ph_frame_y(&frame, handle.gain_db), in.y, in.y + in.height)};
}

int
ph_drag_nearest_band(const PhEditor* editor, int eq, PhPointer at)
{
  // Of handles in one place the selected one wins, so each can be got at.
  int nearest = editor->layout.mode.bands[eq];
  PhPointer best = ph_drag_handle(editor, nearest);
  for (int i = 0; i < PH_EQ_BANDS; ++i) {
    const PhPointer handle = ph_drag_handle(editor, eq * PH_EQ_BANDS + i);
    if (hypot(handle.x - at.x, handle.y - at.y) <
        hypot(best.x - at.x, best.y - at.y)) {
      nearest = eq * PH_EQ_BANDS + i;
      best = handle;
    }
  }
  return nearest;
}

double
ph_drag_curve_point(const PhEditor* editor, PhPointer at)
{
  const PhFrame frame = ph_editor_curve_frame(editor);
  return ph_bend_point(frame_x_value(&frame, at.x));
}

static void
begin_control(PhEditor* editor, PhInput input)
{
  editor->drag.position = ph_value_position(input, editor->state.inputs[input]);
  if (ph_is_coefficient(input)) {
    editor->drag.curve = ph_curve_edit_start(&editor->state);
  }
  ph_state_touch(&editor->state, input);
}

/// A plain drag brings the bar to the pointer. A fine one starts where it is.
static void
begin_bar(PhEditor* editor, int k, bool fine)
{
  PhDrag* const drag = &editor->drag;
  if (!ph_action_start_bar(editor, k, &drag->bar)) {
    drag->widget = NULL;
  } else if (fine) {
    const PhFrame frame = ph_editor_bars_frame(editor);
    drag->y = ph_frame_y(&frame, ph_bar_edit_level_db(&drag->bar));
  }
}

static void
begin_curve(PhEditor* editor, PhPointer at)
{
  PhDrag* const drag = &editor->drag;
  const PhFrame frame = ph_editor_curve_frame(editor);
  drag->curve = ph_curve_edit_start(&editor->state);
  drag->point = ph_drag_curve_point(editor, at);
  drag->bend = ph_bend_shape(drag->point, editor->symmetric);
  drag->y =
    ph_frame_y(&frame, ph_poly_eval(&drag->curve.path.curve, drag->point));
}

static void
begin_band(PhEditor* editor, int eq, PhPointer at)
{
  PhDrag* const drag = &editor->drag;
  const PhFrame frame = ph_editor_eq_frame(editor, eq);
  drag->band = ph_drag_nearest_band(editor, eq, at);
  editor->layout.mode.bands[eq] = drag->band;
  drag->x = ph_drag_handle(editor, drag->band).x;
  drag->y =
    ph_frame_y(&frame, ph_band_handle(&editor->state, drag->band).gain_db);
}

void
ph_drag_begin(PhEditor* editor, const PhWidget* widget, PhPointer at)
{
  editor->drag = (PhDrag){.widget = widget, .last = at, .x = at.x, .y = at.y};
  if (widget->type == PH_WIDGET_BAR) {
    begin_bar(editor, widget->id, at.shift);
  } else if (widget->type == PH_WIDGET_CURVE) {
    begin_curve(editor, at);
  } else if (widget->type == PH_WIDGET_EQ_GRAPH) {
    begin_band(editor, widget->id, at);
  } else {
    begin_control(editor, (PhInput)widget->id);
  }
}

static void
move_control(PhEditor* editor, double distance, bool fine)
{
  PhDrag* const drag = &editor->drag;
  const PhInput input = (PhInput)drag->widget->id;
  const double travel =
    drag->widget->type == PH_WIDGET_KNOB ? KNOB_TRAVEL : FIELD_TRAVEL;
  drag->position = ph_clamp(drag->position + distance / travel, 0.0, 1.0);
  ph_action_set(editor, input, ph_value_at(input, drag->position, fine));
}

static void
move_bar(PhEditor* editor, bool fine)
{
  PhDrag* const drag = &editor->drag;
  const PhFrame frame = ph_editor_bars_frame(editor);
  const double step_db = fine ? 0.01 : 0.1;
  const double level_db = fmin(ph_frame_y_value(&frame, drag->y), frame.y.max);
  drag->bar_level_db =
    ph_action_set_bar(editor, &drag->bar, round(level_db / step_db) * step_db);
}

static void
move_curve(PhEditor* editor)
{
  const PhDrag* const drag = &editor->drag;
  const PhFrame frame = ph_editor_curve_frame(editor);
  const PhPoly* const start = &drag->curve.path.curve;
  const double from = ph_poly_eval(start, drag->point);
  const double to = ph_clamp(ph_frame_y_value(&frame, drag->y),
                             fmin(from, frame.y.min), fmax(from, frame.y.max));
  ph_editor_notify(
    editor, ph_curve_edit_write(&editor->state, &drag->curve,
                                ph_curve_add(start, &drag->bend, to - from)));
}

static void
move_band(PhEditor* editor, bool fine)
{
  const PhDrag* const drag = &editor->drag;
  const PhFrame frame = ph_editor_eq_frame(editor, drag->widget->id);
  ph_band_move(&editor->state, drag->band,
               (PhBandHandle){frame_x_value(&frame, drag->x),
                              ph_frame_y_value(&frame, drag->y)},
               fine);
  editor->dirty = true;
}

void
ph_drag_move(PhEditor* editor, PhPointer at)
{
  PhDrag* const drag = &editor->drag;
  const double dx = at.x - drag->last.x;
  const double dy = at.y - drag->last.y;
  if (!drag->moved && hypot(dx, dy) < DRAG_THRESHOLD) {
    return;
  }

  const double share = at.shift ? FINE : 1.0;
  drag->moved = true;
  drag->last = at;
  drag->x += share * dx;
  drag->y += share * dy;
  editor->clicked = NULL;
  if (drag->widget->type == PH_WIDGET_BAR) {
    move_bar(editor, at.shift);
  } else if (drag->widget->type == PH_WIDGET_CURVE) {
    move_curve(editor);
  } else if (drag->widget->type == PH_WIDGET_EQ_GRAPH) {
    move_band(editor, at.shift);
  } else {
    move_control(editor, share * (dx - dy), at.shift);
  }
}
