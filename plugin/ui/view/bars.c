// Harmonics 1 to 16. The bars are predicted. The marks on them are measured,
// or on music predicted for the input's recent peak.

#include "core/math/constants.h"
#include "core/math/spectrum.h"
#include "plugin/ui/state/readings.h"
#include "plugin/ui/view/painters.h"
#include "plugin/ui/view/style.h"

#include <math.h>
#include <stdbool.h>

#define BAR_SHARE 0.62 ///< Of a column's width

/// The bar of harmonic `k` up to `level_db`, kept inside the plot.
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
draw_mark(cairo_t* cr, PhRect bar, PhColor color)
{
  const PhRect mark = {bar.x - 3.0, bar.y - 1.5, bar.width + 6.0, 3.0};
  ph_rect_fill(cr, mark, 1.5, color);
}

static double
mark_db(const PhState* state, int k)
{
  if (ph_state_locked(state)) {
    return ph_state_output(state, PH_OUT_MEAS_H1, k - 1);
  }
  return ph_state_holds_level(state) && ph_has_signal(state)
           ? ph_state_output(state, PH_OUT_PRED_H1, k - 1)
           : PH_FLOOR_DB;
}

void
ph_paint_bar(cairo_t* cr, const PhEditor* editor, const PhWidget* widget)
{
  const PhState* const state = &editor->state;
  const PhFrame frame = ph_editor_bars_frame(editor);
  const int k = widget->id;
  const bool predicts = ph_state_predicts(state);
  const bool locked = ph_state_locked(state);
  const bool lit = widget == editor->hover || widget == editor->drag.widget;
  const double level_db = predicts
                            ? ph_state_predicted(state, PH_OUT_PRED_H1, k - 1)
                            : mark_db(state, k);
  const PhRect bar = bar_rect(&frame, k, level_db);
  const PhRect mark = bar_rect(&frame, k, mark_db(state, k));
  if (lit) {
    ph_rect_fill(cr, widget->rect, PH_WIDGET_RADIUS,
                 ph_color_fade(frame.theme->text, 0.05));
  }

  const PhColor color = ph_ink(predicts ? PH_INK_PREDICTED : PH_INK_MEASURED);
  ph_rect_trace(cr, bar, 0.0);
  ph_fill_shaded(cr, bar, ph_color_fade(color, lit ? 1.0 : 0.85));

  // The figure has its bar's colour, as it steps over a mark just above the
  // bar.
  const double top = bar.y - mark.y < 17.0 ? fmin(bar.y, mark.y) : bar.y;
  const double figure_y = fmax(top - 9.0, frame.plot.y + 7.0);
  if (level_db > PH_BAR_FLOOR_DB) {
    ph_rect_fill(
      cr, ph_rect_inset((PhRect){bar.x, figure_y, bar.width, 0.0}, -3.0, -5.0),
      2.0, ph_color_fade(frame.theme->plot, 0.8));
    ph_text_draw(
      cr, ph_mid_x(bar), figure_y, ph_format_fixed(level_db, 0).text,
      ph_tinted(ph_strong(9.5, PH_ALIGN_CENTRE, widget->rect.width), color));
  }
  if (mark.height > 0.0) {
    draw_mark(cr, mark, ph_ink(locked ? PH_INK_MEASURED : PH_INK_GREEN));
  }
  ph_text_draw(cr, ph_mid_x(bar), ph_foot(frame.plot) + 10.5,
               ph_words("%d", k).text,
               (lit ? ph_strong : ph_soft)(10.5, PH_ALIGN_CENTRE, 0.0));
}

static void
draw_band_edge(cairo_t* cr, const PhState* state, const PhFrame* frame)
{
  const double freq_hz = ph_state_predicts(state)
                           ? ph_state_predicted(state, PH_OUT_PRED_FREQ, 0)
                           : ph_state_output(state, PH_OUT_MEAS_FREQ, 0);
  const double top_hz = ph_band_top_hz(state->rate_hz);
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

void
ph_paint_bar_axes(cairo_t* cr, const PhEditor* editor, const PhWidget* widget)
{
  const PhFrame frame = ph_editor_bars_frame(editor);
  ph_rect_fill(cr, widget->rect, 0.0, frame.theme->plot);
  ph_frame_draw_y(cr, &frame);
  draw_band_edge(cr, &editor->state, &frame);
  ph_frame_draw_border(cr, &frame);
  ph_text_draw(cr, frame.plot.x - 5.0, ph_foot(frame.plot) + 13.0, "dBFS",
               ph_soft(9.5, PH_ALIGN_RIGHT, 32.0));
}

void
ph_paint_bar_handle(cairo_t* cr, const PhEditor* editor, const PhWidget* widget)
{
  const PhFrame frame = ph_editor_bars_frame(editor);
  const double level_db = editor->drag.bar_level_db;
  const double relative_db = level_db - editor->drag.bar.fundamental_db;
  const PhRect bar = bar_rect(&frame, widget->id, level_db);
  const PhColor color =
    ph_ink(editor->notice.is_error ? PH_INK_RED : PH_INK_STRONG);

  PhWords text = ph_words("%s dBFS", ph_format_fixed(level_db, 1).text);
  if (level_db <= PH_BAR_FLOOR_DB) {
    text = ph_words("off");
  } else if (widget->id > 1 && editor->drag.bar.fundamental_db > PH_FLOOR_DB) {
    text = ph_words("%s, %s %%", text.text,
                    ph_format_digits(100.0 * ph_from_db(relative_db), 3).text);
  }

  const bool on_right = widget->id <= PH_MAX_DEGREE / 2;
  ph_rule(cr, frame.plot.x, bar.y, ph_right(frame.plot), bar.y,
          ph_color_fade(color, 0.3));
  draw_mark(cr, bar, color);
  ph_draw_tag(
    cr, on_right ? ph_right(bar) + 14.0 : bar.x - 14.0,
    ph_clamp(bar.y, frame.plot.y + 12.0, ph_foot(frame.plot) - 12.0), text.text,
    ph_tinted(ph_strong(11.0, on_right ? PH_ALIGN_LEFT : PH_ALIGN_RIGHT, 0.0),
              color));
}

void
ph_paint_legend(cairo_t* cr, const PhEditor* editor, const PhWidget* widget)
{
  static const PhInk inks[] = {[PH_LEGEND_PREDICTED] = PH_INK_PREDICTED,
                               [PH_LEGEND_MEASURED] = PH_INK_MEASURED,
                               [PH_LEGEND_HELD] = PH_INK_PREDICTED,
                               [PH_LEGEND_PEAK] = PH_INK_GREEN};

  const PhRect rect = widget->rect;
  const double height = inks[widget->id] == PH_INK_PREDICTED ? 10.0 : 3.0;
  ph_rect_fill(
    cr, (PhRect){rect.x + 4.0, ph_mid_y(rect) - height / 2.0, 10.0, height},
    1.5, ph_ink(inks[widget->id]));
  ph_text_draw(cr, rect.x + 19.0, ph_mid_y(rect), widget->label,
               (widget == editor->hover ? ph_strong : ph_soft)(
                 10.5, PH_ALIGN_LEFT, rect.width - 19.0));
}

void
ph_paint_signal(cairo_t* cr, const PhEditor* editor, const PhWidget* widget)
{
  ph_text_draw(cr, widget->rect.x, ph_mid_y(widget->rect),
               ph_signal_text(&editor->state).text,
               ph_strong(10.5, PH_ALIGN_LEFT, widget->rect.width));
}
