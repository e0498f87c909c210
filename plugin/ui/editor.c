#include "plugin/ui/editor.h"

#include "plugin/ui/harmonics.h"

#include <math.h>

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

void
ph_editor_port_event(PhEditor* editor, uint32_t port, float value)
{
  editor->dirty |= ph_model_receive(&editor->model, port, value);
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
