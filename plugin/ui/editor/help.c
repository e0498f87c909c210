#include "plugin/ui/editor/help.h"

#include "core/controls/control_text.h"
#include "core/math/constants.h"
#include "core/text/polynomial.h"
#include "plugin/ui/editor/commands.h"
#include "plugin/ui/editor/drag.h"
#include "plugin/ui/editor/typed.h"
#include "plugin/ui/state/readings.h"
#include "plugin/ui/state/status.h"

#include <stddef.h>
#include <string.h>

/// A formula of more bytes than this does not fit in the line of help.
#define LONGEST_FORMULA 100

static PhHelp
help_of(const char* subject, const char* text)
{
  return (PhHelp){ph_words("%s", subject), ph_words("%s", text)};
}

static PhHelp
control_help(const PhState* state, const PhWidget* widget)
{
  const PhInput input = (PhInput)widget->id;
  const PhControl* const control = ph_input_control(input);
  const PhLabel value = ph_control_exact_text(input, state->inputs[input]);
  if (widget->condition == PH_WHEN_HELD) {
    return (PhHelp){
      ph_words("%s = %s", widget->label, value.text),
      ph_words(
        "On music, the bars show and set the harmonics of "
        "a %s sine at this level, which the test tone shares. "
        "Double-click resets it.",
        ph_control_text(PH_IN_TONE_FREQ, state->inputs[PH_IN_TONE_FREQ]).text)};
  }

  const bool numeric =
    widget->type == PH_WIDGET_KNOB || widget->type == PH_WIDGET_FIELD;
  const char* const idle = ph_idle_reason(state, input);
  PhWords more = ph_words("%s", numeric ? "Right-click to type." : "");
  if (idle) {
    more = ph_words("%s.", idle);
  } else if (input == PH_IN_AUTO_GAIN && state->inputs[input] > 0.0F) {
    more = ph_words("It is applying %s.",
                    ph_reading(state, PH_OUT_AUTO_GAIN_DB).text.text);
  } else if (input == PH_IN_BASIS) {
    more = ph_words("Switching here converts them, so the sound stays.");
  }
  return (PhHelp){numeric ? ph_words("%s = %s", control->name, value.text)
                          : ph_words("%s", control->name),
                  ph_words("%s. %s", control->help, more.text)};
}

/// Such as "Measured −52.00 dBFS (−40.00 dBc). ".
static PhWords
level_words(const char* kind, int k, double level_db, double h1_db)
{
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

static PhHelp
bar_help(const PhState* state, int k)
{
  PhWords predicted = {""};
  PhWords measured = {""};
  const char* advice = "";
  if (ph_state_predicts(state)) {
    predicted = level_words("Predicted", k,
                            ph_state_predicted(state, PH_OUT_PRED_H1, k - 1),
                            ph_state_predicted(state, PH_OUT_PRED_H1, 0));
    advice = k == 1 ? "Drag it, or right-click to type. Double-click matches "
                      "it to the input."
                    : "Drag it, or right-click to type. Double-click removes "
                      "it; I inverts it.";
  }
  if (ph_state_locked(state)) {
    measured =
      level_words("Measured", k, ph_state_output(state, PH_OUT_MEAS_H1, k - 1),
                  ph_state_output(state, PH_OUT_MEAS_H1, 0));
  }
  return (PhHelp){ph_words("H%d", k),
                  ph_words("%s%s%s", predicted.text, measured.text, advice)};
}

static PhHelp
graph_help(const PhEditor* editor, int eq)
{
  const bool pointed = !editor->drag.widget && !editor->help_follows_focus;
  const int band = pointed ? ph_drag_nearest_band(editor, eq, editor->pointer)
                           : editor->layout.mode.bands[eq];
  return (PhHelp){
    ph_words("%s", ph_band(band).name.text),
    ph_words(
      "Drag its handle; the wheel sets Q, and a double click resets it. "
      "The line is the whole EQ%s, and the shading is the selected band.",
      eq == 1 ? " (dashed: with the filter)" : "")};
}

static const char*
legend_help(PhLegendEntry entry)
{
  static const char* const texts[] = {
    [PH_LEGEND_PREDICTED] = "Each bar is a harmonic of the tone, worked out "
                            "from the settings alone.",
    [PH_LEGEND_MEASURED] = "Each mark is a harmonic as measured in the output. "
                           "The marks need a steady tone.",
    [PH_LEGEND_HELD] = "Each bar is a harmonic that the settings would give a "
                       "sine at the held level. Drag one to set it.",
    [PH_LEGEND_PEAK] = "Each mark is the same harmonic for a sine as loud as "
                       "the input's recent peak, so it moves with the music.",
  };
  return texts[entry];
}

static PhHelp
reading_help(const PhState* state, PhOutput output)
{
  const PhControl* const control = ph_output_control(output);
  if (output == PH_OUT_DIFFERENCE_DB) {
    return help_of(control->name, "Measured minus predicted THD.");
  }
  const bool held = output == PH_OUT_PRED_THD_DB && ph_state_holds_level(state);
  return (PhHelp){ph_words("%s", control->name),
                  ph_words("%s%s.", control->help,
                           held ? ", for a sine at the held level" : "")};
}

static PhHelp
level_help(const PhState* state, PhOutput output)
{
  PhHelp help = reading_help(state, output);
  help.text = ph_words("%s The ticks are 12 dB apart, and the bright one is 0 "
                       "dB. The mark holds the peak.",
                       help.text.text);
  return help;
}

static PhHelp
status_help(const PhState* state)
{
  const PhStatus status = ph_status(state);
  return help_of(status.headline, status.detail.text);
}

static PhHelp
widget_help(const PhEditor* editor, const PhWidget* widget)
{
  const PhState* const state = &editor->state;
  switch (widget->type) {
  case PH_WIDGET_BUTTON: {
    const PhCommandInfo info = ph_command_info(editor, widget->id);
    return help_of(info.label, info.help);
  }
  case PH_WIDGET_BAR:
    return bar_help(state, widget->id);
  case PH_WIDGET_CURVE:
    return help_of(
      "Curve", "Output against driven input. Drag it up or down. The signal "
               "reaches the lit part; the shaded sides are past the limit; "
               "the dotted line is no change.");
  case PH_WIDGET_FORMULA:
    return help_of("Formula",
                   "Click to type a polynomial such as x - x^3/3, or "
                   "a function such as tanh(3x).");
  case PH_WIDGET_EQ_GRAPH:
    return graph_help(editor, widget->id);
  case PH_WIDGET_FIGURE:
    return reading_help(state, ph_figure_output(state, (PhOutput)widget->id));
  case PH_WIDGET_READING:
    return reading_help(state, (PhOutput)widget->id);
  case PH_WIDGET_LEVEL:
    return level_help(state, (PhOutput)widget->id);
  case PH_WIDGET_TREND:
    return (PhHelp){ph_words("Distortion over time"),
                    ph_words("The reading above, in dB, over the last %g "
                             "seconds. The newest is at the right.",
                             PH_TREND_S)};
  case PH_WIDGET_LEGEND:
    return help_of(widget->label, legend_help((PhLegendEntry)widget->id));
  case PH_WIDGET_SIGNAL:
    return help_of("Tone", "The signal whose harmonics the bars show.");
  default:
    return ph_widget_is_control(widget) ? control_help(state, widget)
                                        : status_help(state);
  }
}

static PhHelp
formula_entry_help(const PhEntry* entry)
{
  const PhTypedCurve* const preview = &entry->preview;
  if (entry->problem.text[0]) {
    return help_of("Not a curve yet", entry->problem.text);
  }
  if (!entry->has_preview) {
    return help_of("Formula",
                   "Type x - x^3/3, T1 + 0.1T3, a list of coefficients, or a "
                   "function with tanh, atan, sin, exp, log, sqrt, abs, sign, "
                   "min, max or clip.");
  }
  // Written out, a list of coefficients shows which basis it was read in.
  const PhPolyText text = ph_poly_text(&preview->poly, 6);
  PhHelp help =
    help_of("Enter applies it", "The dashed line is this polynomial.");
  if (preview->approximate) {
    help.text = ph_words("The dashed line is the nearest polynomial: %s.",
                         ph_typed_approximation(preview).text);
  } else if (strlen(text.text) <= LONGEST_FORMULA) {
    help.text = ph_words("The dashed line is %s.", text.text);
  }
  return help;
}

static PhHelp
entry_help(const PhEditor* editor)
{
  const PhWidget* const widget = editor->entry.widget;
  if (widget->type == PH_WIDGET_FORMULA) {
    return formula_entry_help(&editor->entry);
  }

  PhHelp help = widget_help(editor, widget);
  help.text = ph_words(
    "Type %s, then Enter. The cross or a right click cancels.",
    widget->type == PH_WIDGET_BAR ? "a level such as -60, -40 dBc, 1% or off"
                                  : "a value");
  return help;
}

PhHelp
ph_help(const PhEditor* editor)
{
  if (editor->entry.widget) {
    return entry_help(editor);
  }

  const PhWidget* const candidates[] = {
    editor->drag.widget, editor->menu,
    editor->help_follows_focus ? editor->focus : NULL, editor->hover};
  for (size_t i = 0; i < sizeof(candidates) / sizeof(candidates[0]); ++i) {
    if (candidates[i]) {
      return widget_help(editor, candidates[i]);
    }
  }
  return status_help(&editor->state);
}
