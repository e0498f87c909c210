#include "plugin/ui/editor.h"

#include "plugin/ui/harmonics.h"
#include "plugin/ui/status.h"

#include <math.h>
#include <string.h>

/// Over 0 dBFS, so that a full-scale bar has room for its figure.
#define USUAL_TOP_DB 10.0

bool
ph_editor_init(PhEditor* editor,
               PhPluginKind kind,
               double rate_hz,
               PhHostLink host)
{
  *editor = (PhEditor){.zoom = 1.0, .dirty = true, .top_db = USUAL_TOP_DB};
  ph_layout_init(&editor->layout, kind, ph_layout_size(kind));
  return ph_model_init(&editor->model, kind, rate_hz, host);
}

void
ph_editor_finish(PhEditor* editor)
{
  ph_model_finish(&editor->model);
}

void
ph_editor_resize(PhEditor* editor, int width, int height)
{
  const PhPluginKind kind = editor->model.map.kind;
  const PhSize least = ph_layout_size(kind);
  const PhSize size = {fmax(1.0, width), fmax(1.0, height)};
  editor->zoom = fmin(size.width / least.width, size.height / least.height);
  ph_layout_init(
    &editor->layout, kind,
    (PhSize){fmin(size.width / editor->zoom, 8.0 * least.width),
             fmin(size.height / editor->zoom, 8.0 * least.height)});
  editor->dirty = true;
}

// A reading, as finely as it is shown. Its last digits, and the whole of an
// absent harmonic, are noise that changes with every measurement.
static PhWords
appearance(const PhEditor* editor, PhOutput output)
{
  const PhModel* const model = &editor->model;
  const double value = ph_model_output(model, output, 0);
  if (output >= PH_OUT_PRED_H1) {
    const int k = (int)(output - PH_OUT_PRED_H1) % PH_MAX_DEGREE + 1;
    const PhWidget* const bar = ph_layout_bar(&editor->layout, k);
    const bool in_help = k == 1 || bar == editor->hover || bar == editor->focus;
    return ph_words("%ld", in_help
                             ? lround(100.0 * value)
                             : lround(10.0 * fmax(value, PH_BAR_FLOOR_DB)));
  }

  switch (output) {
  case PH_OUT_PRED_THD_DB:
  case PH_OUT_MEAS_THD_DB:
  case PH_OUT_MEAS_THDN_DB:
    return ph_words("%ld %s", lround(100.0 * value),
                    ph_reading_percent(model, output).text);
  case PH_OUT_DIFFERENCE_DB:
  case PH_OUT_IDEAL_THD:
    return ph_words("%s", ph_reading_text(model, output).text);
  case PH_OUT_MEAS_THD:
  case PH_OUT_PRED_DC:
  case PH_OUT_LATENCY:
    return (PhWords){""};
  default:
    return ph_words("%s", ph_format_fixed(value, 2).text);
  }
}

void
ph_editor_port_event(PhEditor* editor, uint32_t port, float value)
{
  PhModel* const model = &editor->model;
  if (port >= model->map.count ||
      model->map.ports[port].type != PH_PORT_OUTPUT) {
    editor->dirty |= ph_model_receive(model, port, value);
    return;
  }

  const PhOutput output = (PhOutput)model->map.ports[port].id;
  const PhWords before = appearance(editor, output);
  if (ph_model_receive(model, port, value)) {
    editor->dirty |= strcmp(before.text, appearance(editor, output).text) != 0;
  }
}

static double
top_for(const PhModel* model)
{
  double highest = 0.0;
  for (int i = 0; i < PH_MAX_DEGREE; ++i) {
    highest = fmax(highest, ph_model_output(model, PH_OUT_PRED_H1, i));
    highest = fmax(highest, ph_model_output(model, PH_OUT_MEAS_H1, i));
  }
  return USUAL_TOP_DB + 20.0 * ceil((highest - 3.0) / 20.0);
}

void
ph_editor_tick(PhEditor* editor, double now_s)
{
  editor->dirty |= ph_model_tick(&editor->model, now_s);
  if (editor->can_undo && !ph_model_is_straight(&editor->model)) {
    editor->can_undo = false;
    editor->dirty = true;
  }
  if (editor->drag.widget) {
    return; // The axis holds still under the pointer, and a notice stays
  }

  const double top_db = top_for(&editor->model);
  editor->dirty |= top_db != editor->top_db;
  editor->top_db = top_db;
  if (editor->notice.text[0] && now_s > editor->notice_until_s) {
    editor->notice.text[0] = '\0';
    editor->dirty = true;
  }
}

PhFrame
ph_editor_bars_frame(const PhEditor* editor)
{
  return (PhFrame){.plot = editor->layout.bars_plot,
                   .x = {.min = 0.5, .max = PH_MAX_DEGREE + 0.5},
                   .y = {.min = PH_BAR_FLOOR_DB, .max = editor->top_db},
                   .theme = ph_theme_dark()};
}
