// Harmonics 1 to 16: predicted as bars, with the measured level marked on each.

#include "core/math/constants.h"
#include "core/math/spectrum.h"
#include "plugin/ui/harmonics.h"
#include "plugin/ui/status.h"
#include "plugin/ui/style.h"
#include "plugin/ui/view.h"

#include <math.h>
#include <stdbool.h>

#define BAR_SHARE 0.62 ///< Of a column's width

// The bar of harmonic `k` up to `level_db`, kept inside the plot.
static PhRect
bar_rect(const PhFrame* frame, int k, double level_db)
{
  const double width = round(BAR_SHARE * frame->plot.width / PH_MAX_DEGREE);
  const double top =
    ph_frame_y(frame, ph_clamp(level_db, frame->y.min, frame->y.max));
  return (PhRect){round(ph_frame_x(frame, k) - width / 2.0), top, width,
                  ph_foot(frame->plot) - top};
}

static void
fill_bar(cairo_t* cr, const PhFrame* frame, PhRect bar, PhColor color, bool lit)
{
  cairo_pattern_t* const shade =
    cairo_pattern_create_linear(0.0, bar.y, 0.0, ph_foot(frame->plot));
  cairo_pattern_add_color_stop_rgba(shade, 0.0, color.red, color.green,
                                    color.blue, lit ? 1.0 : 0.85);
  cairo_pattern_add_color_stop_rgba(shade, 1.0, color.red, color.green,
                                    color.blue, lit ? 0.55 : 0.35);
  ph_rect_trace(cr, bar, 0.0);
  cairo_set_source(cr, shade);
  cairo_fill(cr);
  cairo_pattern_destroy(shade);
}

static void
draw_mark(cairo_t* cr, PhRect bar, PhColor color)
{
  const PhRect mark = {bar.x - 3.0, bar.y - 1.5, bar.width + 6.0, 3.0};
  ph_rect_fill(cr, mark, 1.5, color);
}

static void
draw_column(cairo_t* cr, const PhEditor* editor, const PhFrame* frame, int k)
{
  const PhModel* const model = &editor->model;
  const PhWidget* const widget = ph_layout_bar(&editor->layout, k);
  const bool predicts = ph_model_predicts(model);
  const bool lit = widget == editor->hover || widget == editor->drag.widget;
  const double measured_db = ph_model_locked(model)
                               ? ph_model_output(model, PH_OUT_MEAS_H1, k - 1)
                               : PH_FLOOR_DB;
  const double level_db =
    predicts ? ph_model_output(model, PH_OUT_PRED_H1, k - 1) : measured_db;
  const PhRect bar = bar_rect(frame, k, level_db);

  // The figure steps over a mark just above its bar, and breaks a grid line
  const PhLabel figure =
    level_db > PH_BAR_FLOOR_DB ? ph_format_fixed(level_db, 0) : (PhLabel){""};
  const PhTextStyle figure_style =
    ph_strong(9.5, PH_ALIGN_CENTRE, widget->rect.width);
  const double mark_y = bar_rect(frame, k, measured_db).y;
  const double top = bar.y - mark_y < 18.0 ? fmin(bar.y, mark_y) : bar.y;
  const double figure_y = fmax(top - 9.0, frame->plot.y + 7.0);
  if (figure.text[0]) {
    ph_rect_fill(
      cr, ph_rect_inset((PhRect){bar.x, figure_y, bar.width, 0.0}, -3.0, -5.0),
      0.0, frame->theme->plot);
  }

  if (lit) {
    ph_rect_fill(cr, widget->rect, PH_WIDGET_RADIUS,
                 ph_color_fade(frame->theme->text, 0.05));
  }
  ph_rect_fill(cr, bar_rect(frame, k, ph_harmonic_reach_db(model, k)), 0.0,
               ph_color_fade(ph_ink(PH_INK_FAINT), 0.15));
  fill_bar(cr, frame, bar,
           ph_ink(predicts ? PH_INK_PREDICTED : PH_INK_MEASURED), lit);
  if (measured_db > PH_BAR_FLOOR_DB) {
    draw_mark(cr, bar_rect(frame, k, measured_db), ph_ink(PH_INK_MEASURED));
  }

  ph_text_draw(cr, ph_mid_x(bar), figure_y, figure.text, figure_style);
  ph_text_draw(cr, ph_mid_x(bar), ph_foot(frame->plot) + 10.5,
               ph_words("%d", k).text,
               (lit ? ph_strong : ph_soft)(10.5, PH_ALIGN_CENTRE, 0.0));
  if (widget == editor->focus) {
    ph_rect_outline(cr, widget->rect, PH_WIDGET_RADIUS,
                    ph_color_fade(ph_ink(PH_INK_PREDICTED), 0.6));
  }
}

static void
draw_band_edge(cairo_t* cr, const PhModel* model, const PhFrame* frame)
{
  const double freq_hz = ph_model_output(
    model, ph_model_predicts(model) ? PH_OUT_PRED_FREQ : PH_OUT_MEAS_FREQ, 0);
  const double top_hz = ph_band_top_hz(model->rate_hz);
  const int count =
    freq_hz > 0.0 ? ph_band_count(freq_hz, top_hz) : PH_MAX_DEGREE;
  if (count >= PH_MAX_DEGREE) {
    return;
  }

  PhRect outside = frame->plot;
  outside.x = ph_frame_x(frame, count + 0.5);
  outside.width = ph_right(frame->plot) - outside.x;
  ph_rect_fill(cr, outside, 0.0, ph_color_fade(frame->theme->page, 0.75));
  if (outside.width > 90.0) {
    ph_text_draw(
      cr, ph_mid_x(outside), ph_mid_y(outside),
      ph_words("above %s kHz", ph_format_digits(top_hz / 1e3, 4).text).text,
      ph_soft(10.5, PH_ALIGN_CENTRE, outside.width - 6.0));
  }
}

// Shows the level under the pointer at once, before the ports follow.
static void
draw_handle(cairo_t* cr, const PhEditor* editor, const PhFrame* frame)
{
  const int k = editor->drag.widget->id;
  const double level_db = ph_harmonic_level_db(&editor->model, k);
  const PhRect bar = bar_rect(frame, k, level_db);
  const PhColor color =
    ph_ink(editor->notice.text[0] ? PH_INK_RED : PH_INK_STRONG);
  const PhWords text =
    level_db <= PH_BAR_FLOOR_DB
      ? ph_words("off")
      : ph_words("%s dBFS%s", ph_format_fixed(level_db, 2).text,
                 editor->notice.text[0] ? ": no further" : "");
  const bool on_right = k <= 10;

  ph_rule(cr, frame->plot.x, bar.y, ph_right(frame->plot), bar.y,
          ph_color_fade(color, 0.3));
  draw_mark(cr, bar, color);
  ph_draw_tag(
    cr, on_right ? ph_right(bar) + 14.0 : bar.x - 14.0,
    ph_clamp(bar.y, frame->plot.y + 12.0, ph_foot(frame->plot) - 12.0),
    text.text,
    ph_tinted(ph_strong(11.0, on_right ? PH_ALIGN_LEFT : PH_ALIGN_RIGHT, 0.0),
              color));
}

// Draws one entry of the key, ending at `right`; returns where the next ends.
static double
draw_key(cairo_t* cr,
         double right,
         double y,
         const char* name,
         PhRect swatch,
         PhColor color)
{
  const double left = right - ph_text_draw(cr, right, y, name,
                                           ph_soft(10.5, PH_ALIGN_RIGHT, 60.0));
  swatch.x = left - 5.0 - swatch.width;
  swatch.y = y - swatch.height / 2.0;
  ph_rect_fill(cr, swatch, 1.5, color);
  return swatch.x - 12.0;
}

static void
draw_title(cairo_t* cr, const PhEditor* editor)
{
  const PhRect panel = editor->layout.panels[PH_PANEL_HARMONICS];
  const PhRect square = {.width = 9.0, .height = 9.0};
  const double y = panel.y + PH_TITLE_HEIGHT / 2.0;
  const double left = ph_draw_panel(cr, panel, "HARMONICS") + 10.0;
  double right = ph_right(panel) - PH_PANEL_MARGIN;
  if (ph_model_predicts(&editor->model)) {
    right = draw_key(cr, right, y, "Reach", square,
                     ph_color_fade(ph_ink(PH_INK_FAINT), 0.4));
    right =
      draw_key(cr, right, y, "Measured", (PhRect){.width = 12.0, .height = 3.0},
               ph_ink(PH_INK_MEASURED));
    right =
      draw_key(cr, right, y, "Predicted", square, ph_ink(PH_INK_PREDICTED));
  }
  ph_text_draw(cr, left, y, ph_signal_text(&editor->model).text,
               ph_strong(10.5, PH_ALIGN_LEFT, right - left));
}

void
ph_view_bars(cairo_t* cr, const PhEditor* editor)
{
  const PhFrame frame = ph_editor_bars_frame(editor);
  draw_title(cr, editor);
  ph_rect_fill(cr, frame.plot, 0.0, frame.theme->plot);
  ph_frame_draw_y(cr, &frame);
  draw_band_edge(cr, &editor->model, &frame);
  ph_frame_draw_border(cr, &frame);
  ph_text_draw(cr, frame.plot.x - 5.0, ph_foot(frame.plot) + 13.0, "dBFS",
               ph_soft(9.5, PH_ALIGN_RIGHT, 32.0));

  for (int k = 1; k <= PH_MAX_DEGREE; ++k) {
    draw_column(cr, editor, &frame, k);
  }
  if (editor->drag.widget && editor->drag.widget->type == PH_WIDGET_BAR &&
      editor->drag.moved) {
    draw_handle(cr, editor, &frame);
  }
}
