#include "plugin/ui/editor/typed.h"

#include "core/controls/control_text.h"
#include "core/math/constants.h"
#include "core/text/function.h"
#include "core/text/polynomial.h"
#include "core/text/unicode.h"
#include "plugin/ui/editor/actions.h"

#include <string.h>

/// The curve as text that reads back as the same floats.
static PhPolyText
curve_text(const PhState* state)
{
  PhPoly curve = ph_state_settings(state).path.curve;
  for (int n = 0; n < PH_TERMS; ++n) {
    curve.c[n] = ph_shortest_decimal((float)curve.c[n]);
  }
  return ph_poly_text(&curve, PH_EXACT);
}

bool
ph_typed_start(PhEditor* editor,
               const PhWidget* widget,
               char text[PH_TEXT_FIELD_SIZE])
{
  const PhState* const state = &editor->state;
  const PhTypedFunction* const function = ph_editor_function(editor);
  PhBarEdit bar;
  if (widget->type == PH_WIDGET_FORMULA) {
    ph_text_clean(text, PH_TEXT_FIELD_SIZE,
                  function ? function->text : curve_text(state).text);
  } else if (widget->type != PH_WIDGET_BAR) {
    ph_text_clean(
      text, PH_TEXT_FIELD_SIZE,
      ph_control_exact_text((PhInput)widget->id, state->inputs[widget->id])
        .text);
  } else if (ph_action_start_bar(editor, widget->id, &bar)) {
    const double level_db = ph_bar_edit_level_db(&bar);
    ph_text_clean(text, PH_TEXT_FIELD_SIZE,
                  level_db > PH_BAR_FLOOR_DB ? ph_format_fixed(level_db, 2).text
                                             : "off");
  } else {
    return false;
  }
  return true;
}

/// A list of coefficients is read in the basis that the ports have now.
static void
read_formula(PhEditor* editor)
{
  PhEntry* const entry = &editor->entry;
  const PhBasis basis = (PhBasis)editor->state.inputs[PH_IN_BASIS];
  const PhTextError error =
    ph_parse_curve(entry->field.text, basis, &entry->preview);
  entry->has_preview = !error.problem;
  entry->preview_is_stale = false;
  entry->problem_offset = error.offset;
  entry->problem = (PhWords){""};
  if (error.problem && entry->field.text[0]) {
    entry->problem = ph_words("%s.", error.problem);
    entry->problem.text[0] = ph_ascii_upper(entry->problem.text[0]);
  }
}

void
ph_typed_preview(PhEditor* editor)
{
  const PhEntry* const entry = &editor->entry;
  if (entry->widget && entry->widget->type == PH_WIDGET_FORMULA &&
      entry->preview_is_stale) {
    read_formula(editor);
    editor->dirty = true;
  }
}

static PhNotice
apply_formula(PhEditor* editor)
{
  PhEntry* const entry = &editor->entry;
  PhTextField* const field = &entry->field;
  ph_typed_preview(editor);
  if (!entry->has_preview) {
    field->caret = field->anchor = strnlen(field->text, entry->problem_offset);
    return (PhNotice){entry->problem, true};
  }

  const PhNotice notice = ph_curve_replace(&editor->state, entry->preview.poly);
  if (!notice.is_error && entry->preview.approximate) {
    PhTypedFunction* const function = &editor->function;
    memcpy(function->text, field->text, sizeof(function->text));
    function->curve = entry->preview;
    function->curve.poly = ph_state_settings(&editor->state).path.curve;
  }
  return notice;
}

static PhNotice
apply_level(PhEditor* editor, int k, const char* text)
{
  PhBarEdit edit;
  double level_db = 0.0;
  if (!ph_action_start_bar(editor, k, &edit)) {
    return editor->notice;
  }
  if (ph_parse_level(text, edit.fundamental_db, &level_db).problem) {
    return (PhNotice){ph_words("A bar takes a level such as -60, -40 dBc, 1%% "
                               "or off, not “%s”.",
                               text),
                      true};
  }
  if (level_db > PH_FLOOR_DB && level_db < PH_BAR_FLOOR_DB) {
    return (PhNotice){
      ph_words("The bars end at %s dBFS. Type off to remove H%d.",
               ph_format_fixed(PH_BAR_FLOOR_DB, 0).text, k),
      true};
  }

  // A typed level is meant exactly, so one that cannot be had changes nothing.
  const PhBarResult result = ph_bar_edit_solve(&edit, level_db);
  if (!result.notice.is_error) {
    ph_curve_edit_write_path(&editor->state, &edit.start, &result.path);
  }
  return result.notice;
}

void
ph_typed_apply(PhEditor* editor)
{
  const PhWidget* const widget = editor->entry.widget;
  const char* const text = editor->entry.field.text;
  if (widget->type == PH_WIDGET_FORMULA) {
    ph_editor_notify(editor, apply_formula(editor));
  } else if (widget->type == PH_WIDGET_BAR) {
    ph_editor_notify(editor, apply_level(editor, widget->id, text));
  } else {
    float value = 0.0F;
    const PhWords problem = ph_control_parse((PhInput)widget->id, text, &value);
    if (problem.text[0]) {
      ph_editor_notify(editor, (PhNotice){problem, true});
    } else {
      ph_action_set(editor, (PhInput)widget->id, value);
    }
  }
}

PhWords
ph_typed_approximation(const PhTypedCurve* curve)
{
  return ph_words("degree %d, largest error %s (%s dBFS)",
                  ph_poly_degree(&curve->poly),
                  ph_format_digits(curve->error, 2).text,
                  ph_format_fixed(ph_to_db(curve->error), 0).text);
}
