// The readings: large figures, rows, level meters and the distortion's trend.

#include "core/math/constants.h"
#include "plugin/ui/state/readings.h"
#include "plugin/ui/view/painters.h"
#include "plugin/ui/view/style.h"

#include <math.h>

/// A level meter runs from here to a little over full scale.
#define METER_FLOOR_DB (-60.0)
#define METER_TOP_DB 6.0
#define METER_TICK_DB 12.0

static const char*
figure_label(const PhState* state, PhOutput output)
{
  switch (output) {
  case PH_OUT_PRED_THD_DB:
    return ph_state_holds_level(state) ? "THD, held level" : "Predicted THD";
  case PH_OUT_MEAS_THD_DB:
    return ph_state_predicts(state) ? "Measured THD" : "THD";
  case PH_OUT_DISTORTION_DB:
    return "Distortion";
  default:
    return "THD+N";
  }
}

void
ph_paint_figure(cairo_t* cr, const PhEditor* editor, const PhWidget* widget)
{
  const PhState* const state = &editor->state;
  const PhOutput output = ph_figure_output(state, (PhOutput)widget->id);
  const PhReading reading = ph_reading(state, output);
  const PhColor color =
    ph_ink(output == PH_OUT_PRED_THD_DB ? PH_INK_PREDICTED : PH_INK_MEASURED);
  const PhRect in = ph_rect_inset(widget->rect, 10.0, 0.0);
  const double label_y = in.y + 16.0;
  const double figure_y = in.y + 0.5 * (in.height + 22.0);

  ph_rect_fill(cr, widget->rect, PH_WIDGET_RADIUS, ph_theme_dark()->plot);
  const double used =
    ph_text_draw(cr, in.x, label_y, figure_label(state, output),
                 ph_tinted(ph_soft(11.5, PH_ALIGN_LEFT, in.width), color));
  if (reading.known) {
    ph_text_draw(cr, ph_right(in), label_y, reading.text.text,
                 ph_strong(12.0, PH_ALIGN_RIGHT, in.width - used - 4.0));
    ph_text_draw(cr, ph_right(in), figure_y, reading.percent.text,
                 ph_tinted(ph_strong(30.0, PH_ALIGN_RIGHT, in.width), color));
  } else {
    ph_text_draw(cr, ph_right(in), figure_y - 6.0, reading.text.text,
                 ph_soft(16.0, PH_ALIGN_RIGHT, in.width));
    ph_text_draw(cr, ph_right(in), figure_y + 14.0, reading.reason,
                 ph_soft(11.0, PH_ALIGN_RIGHT, in.width));
  }
}

/// A label at the left of `in`, and its reading at the right.
static void
draw_row(cairo_t* cr, PhRect in, double y, const char* label, PhReading reading)
{
  const double used = ph_text_draw(
    cr, in.x, y, label, ph_soft(11.5, PH_ALIGN_LEFT, 0.45 * in.width));
  ph_text_draw(cr, ph_right(in), y, reading.text.text,
               (reading.known ? ph_strong : ph_soft)(12.0, PH_ALIGN_RIGHT,
                                                     in.width - used - 8.0));
}

void
ph_paint_reading(cairo_t* cr, const PhEditor* editor, const PhWidget* widget)
{
  const PhRect in = ph_rect_inset(widget->rect, 8.0, 0.0);
  if (widget[-1].type == PH_WIDGET_READING) {
    ph_rule(cr, in.x, in.y, ph_right(in), in.y,
            ph_color_fade(ph_theme_dark()->border, 0.6));
  }
  draw_row(cr, in, ph_mid_y(in), widget->label,
           ph_reading(&editor->state, (PhOutput)widget->id));
}

static double
meter_x(PhRect track, double level_db)
{
  const double share =
    (level_db - METER_FLOOR_DB) / (METER_TOP_DB - METER_FLOOR_DB);
  return track.x + track.width * ph_clamp(share, 0.0, 1.0);
}

/// Red is for an overload. Passing the limit is a normal use of Drive.
static PhInk
meter_ink(PhOutput output, double level_db)
{
  if (output == PH_OUT_DISTORTION_DB) {
    return PH_INK_MEASURED;
  }
  if (output == PH_OUT_DRIVEN_LEVEL) {
    return level_db > 0.0 ? PH_INK_MEASURED : PH_INK_PREDICTED;
  }
  return level_db > 0.0 ? PH_INK_RED : PH_INK_GREEN;
}

void
ph_paint_level(cairo_t* cr, const PhEditor* editor, const PhWidget* widget)
{
  const PhOutput output = (PhOutput)widget->id;
  const PhReading reading = ph_reading(&editor->state, output);
  const double level_db =
    reading.known ? ph_state_output(&editor->state, output, 0) : PH_FLOOR_DB;
  const PhRect rect = widget->rect;
  const PhRect track = {rect.x, ph_mid_y(rect) + 3.0, rect.width, 7.0};
  draw_row(cr, rect, ph_mid_y(rect) - 6.0, widget->label, reading);

  PhRect bar = track;
  bar.width = meter_x(track, level_db) - track.x;
  ph_rect_fill(cr, track, 2.0, ph_theme_dark()->plot);
  ph_rect_fill(cr, bar, 2.0, ph_ink(meter_ink(output, level_db)));
  for (int i = 0; - i * METER_TICK_DB > METER_FLOOR_DB; ++i) {
    const double x = meter_x(track, -i * METER_TICK_DB);
    ph_rule(cr, x, track.y, x, ph_foot(track),
            i == 0 ? ph_theme_dark()->soft_text : ph_theme_dark()->page);
  }

  const double peak_db = editor->trend.peaks[output].level_db;
  if (peak_db > METER_FLOOR_DB) {
    ph_rect_fill(
      cr, (PhRect){meter_x(track, peak_db) - 3.0, track.y, 3.0, track.height},
      1.0, ph_ink(meter_ink(output, peak_db)));
  }
}

void
ph_paint_trend(cairo_t* cr, const PhEditor* editor, const PhWidget* widget)
{
  const PhRect box = widget->rect;
  const PhFrame frame = {
    .plot = {box.x + 34.0, box.y + 10.0, box.width - 42.0, box.height - 32.0},
    .x = {.min = 0.0, .max = PH_TREND_POINTS - 1},
    .y = {.min = PH_TREND_FLOOR_DB, .max = 0.0, .step = 20.0},
    .theme = ph_theme_dark()};
  const PhRect plot = frame.plot;
  ph_rect_fill(cr, box, PH_WIDGET_RADIUS, frame.theme->plot);
  ph_frame_draw_y(cr, &frame);
  ph_text_draw(cr, ph_right(plot), ph_foot(box) - 10.0,
               ph_words("Distortion in dB, last %g s", PH_TREND_S).text,
               ph_soft(9.5, PH_ALIGN_RIGHT, plot.width));

  for (int i = 0; i < PH_TREND_POINTS; ++i) {
    const double level_db = PH_TREND_FLOOR_DB + editor->trend.above_floor_db[i];
    cairo_line_to(cr, ph_frame_x(&frame, i),
                  ph_frame_y(&frame, fmin(level_db, 0.0)));
  }
  ph_color_set(cr, ph_ink(PH_INK_MEASURED));
  cairo_set_line_width(cr, 1.4);
  cairo_stroke_preserve(cr);
  cairo_line_to(cr, ph_right(plot), ph_foot(plot));
  cairo_line_to(cr, plot.x, ph_foot(plot));
  ph_fill_shaded(cr, plot, ph_color_fade(ph_ink(PH_INK_MEASURED), 0.35));
}
