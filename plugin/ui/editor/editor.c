#include "plugin/ui/editor/editor.h"

#include "core/math/constants.h"
#include "plugin/ui/editor/typed.h"
#include "plugin/ui/state/readings.h"

#include <math.h>
#include <string.h>

#define NOTICE_S 8.0

/// Readings change all the time on music. They redraw no more often than this.
#define READINGS_PERIOD_S 0.045

/// Over 0 dBFS, so that a full-scale bar has room for its figure.
#define USUAL_TOP_DB 10.0

/// A curve that peaks higher than this may leave the plot. Otherwise the part
/// that a quiet signal reaches would be drawn as a flat line.
#define TALLEST_CURVE 2.5

/// An EQ's graph spans this much either way, or twice that for a larger gain.
#define USUAL_EQ_RANGE_DB 20.0

bool
ph_editor_init(PhEditor* editor,
               PhPluginKind kind,
               double rate_hz,
               PhHostLink host)
{
  memset(editor, 0, sizeof(*editor));
  editor->zoom = 1.0;
  editor->dirty = editor->symmetric = true;
  for (int eq = 0; eq < PH_EQ_COUNT; ++eq) {
    editor->layout.mode.bands[eq] = eq * PH_EQ_BANDS + PH_EQ_BELL_2;
  }
  ph_layout_arrange(&editor->layout, kind, ph_layout_size(kind));
  if (!ph_state_init(&editor->state, kind, rate_hz, host)) {
    return false;
  }

  ph_editor_tick(editor, 0.0);
  return true;
}

void
ph_editor_finish(PhEditor* editor)
{
  ph_state_finish(&editor->state);
}

void
ph_editor_resize(PhEditor* editor, int width, int height)
{
  const PhPluginKind kind = editor->state.map.kind;
  const PhSize least = ph_layout_size(kind);
  const PhSize size = {fmax(1.0, width), fmax(1.0, height)};
  editor->zoom = fmin(size.width / least.width, size.height / least.height);
  ph_layout_arrange(
    &editor->layout, kind,
    (PhSize){fmin(size.width / editor->zoom, 8.0 * least.width),
             fmin(size.height / editor->zoom, 8.0 * least.height)});
  editor->dirty = true;
}

/// A reading, as finely as it is shown. Its last digits, and the whole of an
/// absent harmonic, are noise that changes with every measurement.
static PhWords
appearance(const PhEditor* editor, PhOutput output)
{
  const PhState* const state = &editor->state;
  const double value = ph_state_output(state, output, 0);
  if (output >= PH_OUT_PRED_H1 && output < PH_OUT_MEAS_H1 + PH_MAX_DEGREE) {
    const int k = (int)(output - PH_OUT_PRED_H1) % PH_MAX_DEGREE + 1;
    const PhWidget* const bar =
      ph_layout_find(&editor->layout, PH_WIDGET_BAR, k);
    const bool in_help = k == 1 || bar == editor->hover || bar == editor->focus;
    return ph_words("%ld", in_help
                             ? lround(100.0 * value)
                             : lround(10.0 * fmax(value, PH_BAR_FLOOR_DB)));
  }

  const bool unshown = output == PH_OUT_PRED_THD || output == PH_OUT_MEAS_THD ||
                       output == PH_OUT_PRED_DC;
  const PhReading reading = ph_reading(state, output);
  const bool raised = output != PH_OUT_DIFFERENCE_DB && // Its sign is noise
                      value > (double)ph_output_control(output)->initial;
  return unshown ? (PhWords){""}
                 : ph_words("%s %s %d", reading.text.text, reading.percent.text,
                            raised);
}

void
ph_editor_port_event(PhEditor* editor, uint32_t port, float value)
{
  PhState* const state = &editor->state;
  if (port >= state->map.count ||
      state->map.ports[port].type != PH_PORT_OUTPUT) {
    editor->dirty |= ph_state_receive(state, port, value);
    return;
  }

  const PhOutput output = (PhOutput)state->map.ports[port].id;
  if (value != state->outputs[output]) {
    const PhWords before = appearance(editor, output);
    ph_state_receive(state, port, value);
    editor->readings_moved |=
      strcmp(before.text, appearance(editor, output).text) != 0;
  }
}

static double
bars_top_db(const PhState* state)
{
  double highest = 0.0;
  for (int i = 0; i < PH_MAX_DEGREE; ++i) {
    highest = fmax(highest, ph_state_predicted(state, PH_OUT_PRED_H1, i));
    highest = fmax(highest, ph_state_output(state, PH_OUT_MEAS_H1, i));
  }
  return USUAL_TOP_DB + 20.0 * ceil((highest - 3.0) / 20.0);
}

/// The height changes in steps of 3 dB, so that the axis seldom moves.
static double
curve_height(const PhState* state)
{
  const PhPoly curve = ph_state_settings(state).path.curve;
  const PhSwing swing = ph_signal_swing(state);
  double peak = 0.0;
  for (int i = -32; i <= 32; ++i) {
    const double x = i / 32.0;
    const double size = fabs(ph_poly_eval(&curve, x));
    const bool reached = x >= swing.low && x <= swing.high;
    peak = fmax(peak, reached ? size : fmin(size, TALLEST_CURVE));
  }
  return PH_CURVE_SPAN * exp2(ceil(2.0 * log2(fmax(1.0, peak / 1.2))) / 2.0);
}

static double
eq_range_db(const PhState* state, int eq)
{
  double largest = 0.0;
  for (int i = 0; i < PH_EQ_BANDS; ++i) {
    largest =
      fmax(largest, fabs(ph_band_handle(state, eq * PH_EQ_BANDS + i).gain_db));
  }
  return USUAL_EQ_RANGE_DB * (largest > 0.9 * USUAL_EQ_RANGE_DB ? 2.0 : 1.0);
}

static void
update(PhEditor* editor, double* shown, double value)
{
  editor->dirty |= *shown != value;
  *shown = value;
}

/// Fits the axes to the values, and the widgets to the kind of signal.
static void
follow_state(PhEditor* editor)
{
  const PhState* const state = &editor->state;
  update(editor, &editor->bars_top_db, bars_top_db(state));
  update(editor, &editor->curve_height, curve_height(state));
  for (int eq = 0; eq < PH_EQ_COUNT; ++eq) {
    update(editor, &editor->eq_range_db[eq], eq_range_db(state, eq));
  }

  PhLayoutMode* const mode = &editor->layout.mode;
  const bool held = ph_state_holds_level(state);
  const bool tone = ph_state_locked(state) || ph_state_settling(state);
  editor->dirty |= held != mode->held || tone != mode->tone;
  mode->held = held;
  mode->tone = tone;
  if (editor->focus && !editor->entry.widget &&
      !ph_layout_shows(&editor->layout, editor->focus)) {
    editor->focus = NULL;
  }
}

void
ph_editor_tick(PhEditor* editor, double now_s)
{
  editor->dirty |= ph_state_tick(&editor->state, now_s);
  ph_typed_preview(editor);
  if (ph_trend_update(&editor->trend, &editor->state)) {
    editor->readings_moved |= !editor->layout.mode.tone;
  }
  for (int i = 0; i < editor->layout.count; ++i) {
    const PhWidget* const widget = &editor->layout.widgets[i];
    if (widget->type == PH_WIDGET_LEVEL) {
      editor->readings_moved |= ph_trend_hold_peak(
        &editor->trend, &editor->state, (PhOutput)widget->id);
    }
  }

  // A frame that is drawn for another reason shows the readings too.
  const bool due = now_s >= editor->readings_drawn_at_s + READINGS_PERIOD_S;
  if (editor->readings_moved && (due || editor->dirty)) {
    editor->readings_moved = false;
    editor->readings_drawn_at_s = now_s;
    editor->dirty = true;
  }
  if (editor->drag.widget) {
    return; // Nothing may move under the pointer, and a notice stays.
  }

  follow_state(editor);
  if (editor->notice.text.text[0] && now_s > editor->notice_until_s) {
    ph_editor_notify(editor, (PhNotice){{""}, false});
  }
}

void
ph_editor_notify(PhEditor* editor, PhNotice notice)
{
  editor->notice = notice;
  editor->notice.is_error &= notice.text.text[0] != '\0';
  editor->notice_until_s = editor->state.now_s + NOTICE_S;
  editor->dirty = true;
}

void
ph_editor_end_gesture(PhEditor* editor)
{
  const PhPatch earlier = ph_state_release(&editor->state);
  ph_history_record(&editor->history, &editor->state, &earlier, false);
  editor->stepped = NULL;
}

const PhTypedFunction*
ph_editor_function(const PhEditor* editor)
{
  const PhPoly curve = ph_state_settings(&editor->state).path.curve;
  return editor->function.text[0] &&
             ph_poly_equal(&curve, &editor->function.curve.poly)
           ? &editor->function
           : NULL;
}

PhFrame
ph_editor_bars_frame(const PhEditor* editor)
{
  return (PhFrame){
    .plot = ph_layout_find(&editor->layout, PH_WIDGET_BAR_AXES, 0)->rect,
    .x = {.min = 0.5, .max = PH_MAX_DEGREE + 0.5},
    .y = {.min = PH_BAR_FLOOR_DB, .max = editor->bars_top_db},
    .theme = ph_theme_dark()};
}

PhFrame
ph_editor_curve_frame(const PhEditor* editor)
{
  const double height = editor->curve_height;
  return (PhFrame){
    .plot = ph_layout_find(&editor->layout, PH_WIDGET_CURVE, 0)->rect,
    .x = {.min = -PH_CURVE_SPAN, .max = PH_CURVE_SPAN, .step = 0.5},
    .y = {.min = -height, .max = height, .step = 0.5},
    .theme = ph_theme_dark()};
}

PhFrame
ph_editor_eq_frame(const PhEditor* editor, int eq)
{
  const double range_db = editor->eq_range_db[eq];
  return (PhFrame){
    .plot = ph_layout_find(&editor->layout, PH_WIDGET_EQ_GRAPH, eq)->rect,
    .x = {.min = 16.0, .max = 24000.0, .log = true},
    .y = {.min = -range_db, .max = range_db, .step = 10.0},
    .theme = ph_theme_dark()};
}
