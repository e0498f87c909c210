#include "plugin/ui/help.h"

#include "core/math/constants.h"
#include "core/text/format.h"
#include "plugin/ui/harmonics.h"
#include "plugin/ui/status.h"
#include "plugin/ui/values.h"

#include <stddef.h>

static PhHelp
control_help(const PhModel* model, const PhWidget* widget)
{
  const PhInput input = (PhInput)widget->id;
  const PhControl* const control = ph_input_control(input);
  const char* const idle = ph_idle_reason(model, input);

  PhHelp help = {ph_words("%s", control->name), ph_words("%s.", control->help)};
  if (widget->type == PH_WIDGET_KNOB || widget->type == PH_WIDGET_FIELD) {
    help.subject =
      ph_words("%s = %s", control->name,
               ph_format_unit(ph_format_float(model->inputs[input]),
                              ph_unit_text(control->unit))
                 .text);
  }
  if (idle) {
    help.text = ph_words("%s. %s.", control->help, idle);
  } else if (input == PH_IN_BASIS) {
    help.text = ph_words("%s. Switching here converts the coefficients, so the "
                         "sound stays.",
                         control->help);
  }
  return help;
}

// Such as "Measured −52.00 dBFS (−40.00 dBc). ". `first` is the port of H1.
static PhWords
level_words(const PhModel* model, const char* kind, PhOutput first, int k)
{
  const double level_db = ph_model_output(model, first, k - 1);
  const double h1_db = ph_model_output(model, first, 0);
  if (level_db <= PH_FLOOR_DB) {
    return ph_words("%s: none. ", kind);
  }
  if (k == 1 || h1_db <= PH_FLOOR_DB) {
    return ph_words("%s %s dBFS. ", kind, ph_format_fixed(level_db, 2).text);
  }
  return ph_words("%s %s dBFS (%s dBc). ", kind,
                  ph_format_fixed(level_db, 2).text,
                  ph_format_fixed(level_db - h1_db, 2).text);
}

static PhWords
bar_advice(const PhModel* model, int k)
{
  const PhWords obstacle = ph_harmonic_obstacle(model, k);
  if (obstacle.text[0]) {
    return ph_words("It cannot be set now; click it to see why.");
  }

  const double reach_db = ph_harmonic_reach_db(model, k);
  if (reach_db <= PH_BAR_FLOOR_DB) {
    return ph_words("Out of reach at this level: raise the level or Drive.");
  }
  return ph_words("Drag it, up to %s dBFS. Double-click %s.",
                  ph_format_fixed(reach_db, 0).text,
                  k == 1 ? "for unity gain" : "removes it; I inverts it");
}

static PhHelp
bar_help(const PhModel* model, int k)
{
  const bool predicts = ph_model_predicts(model);
  const PhWords none = {""};
  const PhWords predicted =
    predicts ? level_words(model, "Predicted", PH_OUT_PRED_H1, k) : none;
  const PhWords measured = ph_model_locked(model)
                             ? level_words(model, "Measured", PH_OUT_MEAS_H1, k)
                             : none;
  const PhWords advice = predicts ? bar_advice(model, k) : none;
  return (PhHelp){ph_words("H%d", k), ph_words("%s%s%s", predicted.text,
                                               measured.text, advice.text)};
}

static PhHelp
widget_help(const PhEditor* editor, const PhWidget* widget)
{
  const PhModel* const model = &editor->model;
  if (ph_widget_is_control(widget)) {
    return control_help(model, widget);
  }
  if (widget->type == PH_WIDGET_BAR) {
    return bar_help(model, widget->id);
  }
  if (widget->type == PH_WIDGET_RESET && editor->can_undo) {
    return (PhHelp){ph_words("Undo"),
                    ph_words("Brings back the curve from before the reset.")};
  }

  PhHelp help = {ph_words("%s", widget->label),
                 ph_words("Restores the straight line, f(x) = x.")};
  if (widget->type != PH_WIDGET_RESET) {
    const PhOutput output = (PhOutput)widget->id;
    help.text = output == PH_OUT_DIFFERENCE_DB
                  ? ph_words("Measured minus predicted THD.")
                  : ph_words("%s.", ph_output_control(output)->help);
  }
  return help;
}

PhHelp
ph_help(const PhEditor* editor)
{
  const PhWidget* const typed = editor->entry.widget;
  if (typed) {
    PhHelp help = widget_help(editor, typed);
    help.text = ph_words("Type %s, then Enter. Escape cancels.",
                         typed->type == PH_WIDGET_BAR
                           ? "a level such as -60, -40 dBc, 1% or off"
                           : "a value");
    return help;
  }

  const PhWidget* const candidates[] = {editor->drag.widget, editor->menu,
                                        editor->hover, editor->focus};
  for (size_t i = 0; i < 4; ++i) {
    if (candidates[i]) {
      return widget_help(editor, candidates[i]);
    }
  }
  return (PhHelp){
    .text = ph_words("%s", ph_model_predicts(&editor->model)
                             ? "Drag a bar to set that harmonic. On any value: "
                               "Shift for fine steps, right-click to type, "
                               "double-click to reset."
                             : "Point at a bar for its exact level.")};
}
