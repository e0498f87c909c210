#include "plugin/ui/editor/actions.h"

#include "core/math/constants.h"
#include "plugin/ui/editor/commands.h"
#include "plugin/ui/editor/entry.h"
#include "plugin/ui/state/values.h"

#include <math.h>
#include <stddef.h>

/// Steps closer together than this are one edit.
#define SAME_EDIT_S 1.0

bool
ph_action_possible(const PhEditor* editor, const PhWidget* widget)
{
  return widget &&
         (widget->type == PH_WIDGET_BAR ? ph_state_predicts(&editor->state)
                                        : widget->type <= PH_WIDGET_EQ_GRAPH);
}

bool
ph_action_numeric(const PhEditor* editor, const PhWidget* widget)
{
  return ph_action_possible(editor, widget) &&
         (widget->type == PH_WIDGET_KNOB || widget->type == PH_WIDGET_FIELD ||
          widget->type == PH_WIDGET_BAR);
}

/// A preset's gains make up for its curve, which Auto gain does in their place.
/// So they are set aside while it is on, but for what the ceiling took off.
static PhNotice
set_auto_gain(PhEditor* editor, float value)
{
  PhState* const state = &editor->state;
  const PhInput gains[] = {PH_IN_WET_GAIN, PH_IN_GAIN};
  const float levels_db[] = {(float)ph_curve_edit_start(state).wet_trim_db,
                             0.0F};
  const bool on = value > 0.0F;
  const bool switches = value != state->inputs[PH_IN_AUTO_GAIN];
  bool moved = false;
  for (int i = 0; i < 2 && switches; ++i) {
    const float now_db = state->inputs[gains[i]];
    float next_db = now_db;
    if (on) {
      next_db = levels_db[i];
    } else if (now_db == levels_db[i]) { // The user has not moved it since
      next_db += editor->gains_aside_db[i];
    }
    editor->gains_aside_db[i] = on ? now_db - next_db : 0.0F;
    if (next_db != now_db) {
      ph_state_write(state, gains[i], next_db);
      moved = true;
    }
  }
  ph_state_write(state, PH_IN_AUTO_GAIN, value);
  const char* const change = on ? "Auto gain takes the place of Wet gain and "
                                  "Gain, until you switch it off."
                                : "Wet gain and Gain are back.";
  return (PhNotice){ph_words("%s", moved ? change : ""), false};
}

void
ph_action_set(PhEditor* editor, PhInput input, float value)
{
  PhState* const state = &editor->state;
  PhNotice notice = {{""}, false};
  if (input == PH_IN_BASIS) {
    notice = ph_curve_set_basis(state, (PhBasis)value);
  } else if (input == PH_IN_AUTO_GAIN) {
    notice = set_auto_gain(editor, value);
  } else if (ph_is_coefficient(input)) {
    const PhCurveEdit edit =
      editor->drag.widget ? editor->drag.curve : ph_curve_edit_start(state);
    PhPoly curve = ph_state_settings(state).path.curve;
    curve.c[input - PH_IN_C0] = (double)value;
    notice = ph_curve_edit_write(state, &edit, curve);
  } else {
    ph_state_write(state, input, value);
  }
  ph_editor_notify(editor, notice);
}

bool
ph_action_start_bar(PhEditor* editor, int k, PhBarEdit* edit)
{
  ph_editor_notify(
    editor, (PhNotice){ph_bar_edit_start(edit, &editor->state, k), true});
  return !editor->notice.is_error;
}

double
ph_action_set_bar(PhEditor* editor, const PhBarEdit* edit, double level_db)
{
  const PhBarResult result = ph_bar_edit_solve(edit, level_db);
  ph_curve_edit_write_path(&editor->state, &edit->start, &result.path);
  ph_editor_notify(editor, result.notice);
  return result.level_db;
}

void
ph_action_invert_bar(PhEditor* editor, int k)
{
  PhBarEdit edit;
  if (ph_action_start_bar(editor, k, &edit)) {
    edit.sign = -edit.sign;
    ph_action_set_bar(editor, &edit, ph_bar_edit_level_db(&edit));
  }
}

static void
step_control(PhEditor* editor, PhInput input, int steps, bool fine)
{
  ph_action_set(editor, input,
                ph_value_step(input, editor->state.inputs[input], steps, fine));
}

void
ph_action_step(PhEditor* editor, const PhWidget* widget, int steps, bool fine)
{
  PhBarEdit edit;
  if (ph_widget_is_control(widget)) {
    step_control(editor, (PhInput)widget->id, steps, fine);
  } else if (widget->type == PH_WIDGET_EQ_GRAPH) {
    const int band = editor->layout.mode.bands[widget->id];
    step_control(editor, ph_band(band).q, 2 * steps, fine);
  } else if (widget->type == PH_WIDGET_BAR &&
             ph_action_start_bar(editor, widget->id, &edit)) {
    const double level_db =
      ph_bar_edit_level_db(&edit) + steps * (fine ? 0.1 : 1.0);
    ph_action_set_bar(editor, &edit, round(100.0 * level_db) / 100.0);
  }

  PhState* const state = &editor->state;
  const PhPatch earlier = ph_state_release(state);
  const bool continues = widget == editor->stepped &&
                         state->now_s < editor->stepped_at_s + SAME_EDIT_S;
  if (ph_history_record(&editor->history, state, &earlier, continues)) {
    editor->stepped = widget;
    editor->stepped_at_s = state->now_s;
  }
}

void
ph_action_reset(PhEditor* editor, const PhWidget* widget)
{
  PhBarEdit edit;
  if (ph_widget_is_control(widget)) {
    const PhInput input = (PhInput)widget->id;
    ph_action_set(editor, input, ph_input_control(input)->initial);
  } else if (widget->type == PH_WIDGET_EQ_GRAPH) {
    ph_band_reset(&editor->state, editor->layout.mode.bands[widget->id]);
  } else if (widget->type == PH_WIDGET_BAR &&
             ph_action_start_bar(editor, widget->id, &edit)) {
    edit.sign = 1.0;
    ph_action_set_bar(editor, &edit,
                      edit.k == 1 ? edit.reference.level_db : PH_FLOOR_DB);
  }
}

void
ph_action_activate(PhEditor* editor, const PhWidget* widget)
{
  PhState* const state = &editor->state;
  ph_editor_notify(editor, (PhNotice){{""}, false});
  if (ph_action_numeric(editor, widget) || widget->type == PH_WIDGET_FORMULA) {
    ph_entry_open(editor, widget);
  } else if (widget->type == PH_WIDGET_MENU) {
    editor->menu = widget;
    editor->menu_row =
      ph_choice_index((PhInput)widget->id, state->inputs[widget->id]);
  } else if (widget->type == PH_WIDGET_BUTTON) {
    ph_command_run(editor, widget->id);
  } else if (ph_widget_is_control(widget)) {
    const PhControl* const control = ph_input_control((PhInput)widget->id);
    const bool on = state->inputs[widget->id] == control->max;
    ph_action_set(editor, (PhInput)widget->id,
                  on ? control->min : control->max);
  }
}

void
ph_action_choose(PhEditor* editor)
{
  const PhInput input = (PhInput)editor->menu->id;
  editor->menu = NULL;
  ph_action_set(editor, input,
                ph_input_control(input)->choices[editor->menu_row].value);
}
