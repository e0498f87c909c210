#include "plugin/ui/actions.h"

#include "core/chart/text.h"
#include "core/controls/control_text.h"
#include "core/math/constants.h"
#include "core/text/format.h"
#include "plugin/ui/harmonics.h"
#include "plugin/ui/values.h"

#include <math.h>
#include <stddef.h>

#define NOTICE_S 8.0

bool
ph_action_possible(const PhEditor* editor, const PhWidget* widget)
{
  return widget &&
         (widget->type == PH_WIDGET_BAR ? ph_model_predicts(&editor->model)
                                        : widget->type <= PH_WIDGET_RESET);
}

bool
ph_action_numeric(const PhEditor* editor, const PhWidget* widget)
{
  return ph_action_possible(editor, widget) &&
         (widget->type == PH_WIDGET_KNOB || widget->type == PH_WIDGET_FIELD ||
          widget->type == PH_WIDGET_BAR);
}

void
ph_action_notify(PhEditor* editor, PhWords notice)
{
  editor->notice = notice;
  editor->notice_until_s = editor->model.now_s + NOTICE_S;
  editor->dirty = true;
}

static PhWords
convert_basis(PhModel* model, PhBasis basis)
{
  const PhPoly old = ph_model_settings(model).path.curve;
  PhPoly curve = ph_poly_to_basis(&old, basis);

  double largest = 0.0;
  int worst = 0;
  for (int n = 0; n < PH_TERMS; ++n) {
    largest = fmax(largest, fabs(old.c[n]));
    worst = fabs(curve.c[n]) > fabs(curve.c[worst]) ? n : worst;
  }

  const PhControl* const control =
    ph_input_control((PhInput)(PH_IN_C0 + worst));
  if (fabs(curve.c[worst]) > (double)control->max * (1.0 + 1e-8)) {
    return ph_words(
      "This curve does not fit the %s basis: %s would be %s, outside its range "
      "of ±%s. Nothing was changed.",
      ph_control_text(PH_IN_BASIS, (float)basis).text, control->symbol,
      ph_format_digits(curve.c[worst], 6).text,
      ph_format_digits((double)control->max, 6).text);
  }

  // A term that should cancel leaves the rounding of the ports' floats
  for (int n = 0; n < ph_poly_degree(&old); ++n) {
    if (basis == PH_BASIS_POWER && fabs(curve.c[n]) < 1e-7 * largest) {
      curve.c[n] = 0.0;
    }
  }
  ph_model_write_curve(model, &curve);
  return (PhWords){""};
}

void
ph_action_set(PhEditor* editor, PhInput input, float value)
{
  PhWords notice = {""};
  if (input != PH_IN_BASIS) {
    ph_model_write(&editor->model, input, value);
  } else if (value != editor->model.inputs[input]) {
    notice = convert_basis(&editor->model, (PhBasis)value);
  }
  ph_action_notify(editor, notice);
}

void
ph_action_set_bar(PhEditor* editor, int k, double level_db, double sign)
{
  const PhHarmonicEdit edit =
    ph_harmonic_set(&editor->model, k, level_db, sign);
  ph_model_write_curve(&editor->model, &edit.curve);
  ph_action_notify(editor, edit.why);
}

// Says why, and returns true, if a bar cannot be set at all.
static bool
refuse_bar(PhEditor* editor, int k)
{
  ph_action_notify(editor, ph_harmonic_obstacle(&editor->model, k));
  return editor->notice.text[0] != '\0';
}

void
ph_action_invert_bar(PhEditor* editor, int k)
{
  if (!refuse_bar(editor, k)) {
    ph_action_set_bar(editor, k, ph_harmonic_level_db(&editor->model, k),
                      -ph_harmonic_sign(&editor->model, k));
  }
}

void
ph_action_step(PhEditor* editor, const PhWidget* widget, int steps, bool fine)
{
  const PhModel* const model = &editor->model;
  if (ph_widget_is_control(widget)) {
    const PhInput input = (PhInput)widget->id;
    ph_action_set(editor, input,
                  ph_value_step(input, model->inputs[input], steps, fine));
  } else if (widget->type == PH_WIDGET_BAR && !refuse_bar(editor, widget->id)) {
    const double level_db =
      fmax(PH_BAR_FLOOR_DB, ph_harmonic_level_db(model, widget->id));
    ph_action_set_bar(editor, widget->id,
                      round(100.0 * (level_db + steps * (fine ? 0.1 : 1.0))) /
                        100.0,
                      ph_harmonic_sign(model, widget->id));
  }
}

void
ph_action_reset(PhEditor* editor, const PhWidget* widget)
{
  if (ph_widget_is_control(widget)) {
    const PhInput input = (PhInput)widget->id;
    ph_action_set(editor, input, ph_input_control(input)->initial);
  } else if (widget->type == PH_WIDGET_BAR && !refuse_bar(editor, widget->id)) {
    ph_action_set_bar(editor, widget->id,
                      widget->id == 1 ? ph_harmonic_unity_db(&editor->model)
                                      : PH_FLOOR_DB,
                      1.0);
  }
}

static void
open_entry(PhEditor* editor, const PhWidget* widget)
{
  PhLabel text = {"off"};
  if (widget->type != PH_WIDGET_BAR) {
    text = ph_format_float(editor->model.inputs[widget->id]);
  } else if (refuse_bar(editor, widget->id)) {
    return;
  } else {
    const double level_db = ph_harmonic_level_db(&editor->model, widget->id);
    text = level_db > PH_BAR_FLOOR_DB ? ph_format_fixed(level_db, 2) : text;
  }

  editor->entry = (PhEntry){.widget = widget, .selected = true};
  ph_text_clean(editor->entry.text, sizeof(editor->entry.text), text.text);
}

// One click can lose seventeen values, and hosts have no undo for controls.
static void
reset_or_undo(PhEditor* editor)
{
  PhModel* const model = &editor->model;
  if (!ph_model_is_straight(model)) {
    PhPoly identity = ph_poly_identity();
    editor->before_reset = ph_model_settings(model).path.curve;
    editor->can_undo = true;
    identity.basis = editor->before_reset.basis;
    ph_model_write_curve(model, &identity);
  } else if (editor->can_undo) {
    editor->can_undo = false;
    ph_model_write_curve(model, &editor->before_reset);
  }
}

void
ph_action_activate(PhEditor* editor, const PhWidget* widget)
{
  PhModel* const model = &editor->model;
  ph_action_notify(editor, (PhWords){""});
  if (ph_action_numeric(editor, widget)) {
    open_entry(editor, widget);
  } else if (widget->type == PH_WIDGET_MENU) {
    editor->menu = widget;
    editor->menu_row =
      ph_choice_index((PhInput)widget->id, model->inputs[widget->id]);
  } else if (widget->type == PH_WIDGET_RESET) {
    reset_or_undo(editor);
  } else if (ph_widget_is_control(widget)) {
    ph_action_set(editor, (PhInput)widget->id,
                  1.0F - model->inputs[widget->id]);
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

static PhWords
commit_bar(PhEditor* editor, int k)
{
  const PhModel* const model = &editor->model;
  double level_db = 0.0;
  const char* const text = editor->entry.text;
  const double h1_db = ph_model_output(model, PH_OUT_PRED_H1, 0);
  if (ph_parse_level(text, h1_db, &level_db).problem) {
    return ph_words("A bar takes a level such as -60, -40 dBc, 1%% or off, "
                    "not “%s”.",
                    text);
  }
  if (level_db > PH_FLOOR_DB && level_db < PH_BAR_FLOOR_DB) {
    return ph_words("The bars end at %s dBFS. Type off to remove H%d.",
                    ph_format_fixed(PH_BAR_FLOOR_DB, 0).text, k);
  }

  // A typed level is meant exactly, so one that cannot be had changes nothing
  const PhHarmonicEdit edit =
    ph_harmonic_set(model, k, level_db, ph_harmonic_sign(model, k));
  if (!edit.why.text[0]) {
    ph_model_write_curve(&editor->model, &edit.curve);
  }
  return edit.why;
}

static PhWords
commit_control(PhEditor* editor, PhInput input)
{
  float value = 0.0F;
  const PhWords error = ph_control_parse(input, editor->entry.text, &value);
  if (!error.text[0]) {
    ph_model_write(&editor->model, input, value);
  }
  return error;
}

bool
ph_action_commit(PhEditor* editor)
{
  const PhEntry* const entry = &editor->entry;
  PhWords error = {""};
  if (!entry->selected && entry->text[0]) {
    error = entry->widget->type == PH_WIDGET_BAR
              ? commit_bar(editor, entry->widget->id)
              : commit_control(editor, (PhInput)entry->widget->id);
  }

  ph_action_notify(editor, error);
  if (!error.text[0]) {
    editor->entry.widget = NULL;
  }
  return !error.text[0];
}
