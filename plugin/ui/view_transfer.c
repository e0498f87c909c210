// The transfer curve, with the part that the signal reaches picked out.

#include "core/chart/series.h"
#include "core/math/constants.h"
#include "plugin/ui/status.h"
#include "plugin/ui/style.h"
#include "plugin/ui/view.h"

#include <math.h>

#define POINTS 161

/// The axis runs past ±1, so that the limit shows.
#define SPAN 1.25

/// A curve that peaks higher than this, where the signal does not go, may leave
/// the plot; otherwise the part that is heard would be a flat line.
#define TALLEST_UNHEARD 2.5

typedef struct {
  double x[POINTS];
  double y[POINTS];
  double peak;
} Trace;

static void
trace_between(Trace* trace, const PhPoly* curve, double low, double high)
{
  const double from = ph_clamp(low, -1.0, 1.0);
  const double to = ph_clamp(high, -1.0, 1.0);
  trace->peak = 0.0;
  for (int i = 0; i < POINTS; ++i) {
    const double along = ph_clamp((i - 1.0) / (POINTS - 3.0), 0.0, 1.0);
    trace->x[i] = from + (to - from) * along;
    trace->y[i] = ph_poly_eval(curve, trace->x[i]);
    trace->peak = fmax(trace->peak, fabs(trace->y[i]));
  }
  trace->x[0] = fmax(low, -SPAN);
  trace->x[POINTS - 1] = fmin(high, SPAN);
}

// A polynomial wave may keep to one side of zero.
static void
trace_reached(Trace* trace, const PhModel* model, const PhSettings* settings)
{
  const double peak = ph_from_db(ph_model_output(model, PH_OUT_PRED_LEVEL, 0) +
                                 settings->path.drive_db);
  double low = -1.0;
  double high = 1.0;
  if (settings->use_tone && settings->tone.wave == PH_WAVE_POLY) {
    const PhPoly* const shape = &settings->tone.shape;
    const double scale = 1.0 / ph_poly_peak(shape);
    low = high = scale * ph_poly_eval(shape, 0.0);
    for (int i = -32; i <= 32; ++i) {
      low = fmin(low, scale * ph_poly_eval(shape, i / 32.0));
      high = fmax(high, scale * ph_poly_eval(shape, i / 32.0));
    }
  }
  trace_between(trace, &settings->path.curve, peak * low, peak * high);
}

static void
shade(cairo_t* cr, const PhFrame* frame, double from, double to, PhColor color)
{
  const double left = ph_frame_x(frame, from);
  ph_rect_fill(cr,
               (PhRect){left, frame->plot.y, ph_frame_x(frame, to) - left,
                        frame->plot.height},
               0.0, color);
}

static void
draw_background(cairo_t* cr, const PhFrame* frame, bool over)
{
  const PhRect plot = frame->plot;
  const PhColor axis = frame->theme->border;
  const PhColor limit = over ? ph_color_fade(ph_ink(PH_INK_RED), 0.22)
                             : ph_color_fade(ph_ink(PH_INK_FAINT), 0.12);
  ph_frame_draw(cr, frame);
  shade(cr, frame, -SPAN, -1.0, limit);
  shade(cr, frame, 1.0, SPAN, limit);
  ph_rule(cr, plot.x, ph_mid_y(plot), ph_right(plot), ph_mid_y(plot), axis);
  ph_rule(cr, ph_mid_x(plot), plot.y, ph_mid_x(plot), ph_foot(plot), axis);

  static const double diagonal[] = {-SPAN, SPAN};
  ph_series_draw(cr, frame,
                 &(PhSeries){.x = diagonal,
                             .y = diagonal,
                             .count = 2,
                             .ink = PH_INK_FAINT,
                             .line = PH_LINE_DOTTED,
                             .line_width = 1.0});
}

static void
draw_trace(cairo_t* cr,
           const PhFrame* frame,
           const Trace* trace,
           PhInk ink,
           double width)
{
  ph_series_draw(cr, frame,
                 &(PhSeries){.x = trace->x,
                             .y = trace->y,
                             .count = POINTS,
                             .ink = ink,
                             .line = PH_LINE_SOLID,
                             .line_width = width});
}

static void
draw_reached(cairo_t* cr, const PhFrame* frame, const Trace* trace)
{
  const double x[] = {trace->x[0], trace->x[POINTS - 1]};
  const double y[] = {trace->y[0], trace->y[POINTS - 1]};
  shade(cr, frame, x[0], x[1], ph_color_fade(ph_ink(PH_INK_PREDICTED), 0.08));
  draw_trace(cr, frame, trace, PH_INK_PREDICTED, 2.8);
  ph_series_draw(
    cr, frame,
    &(PhSeries){
      .x = x, .y = y, .count = 2, .marker = PH_MARKER_DOT, .marker_size = 7.0});
}

void
ph_view_transfer(cairo_t* cr, const PhEditor* editor)
{
  const PhModel* const model = &editor->model;
  const PhSettings settings = ph_model_settings(model);
  const PhRect panel = editor->layout.panels[PH_PANEL_TRANSFER];
  const double title_end = ph_draw_panel(cr, panel, "TRANSFER CURVE");

  Trace whole;
  Trace reached;
  trace_between(&whole, &settings.path.curve, -SPAN, SPAN);
  trace_reached(&reached, model, &settings);
  const double peak = fmax(reached.peak, fmin(whole.peak, TALLEST_UNHEARD));
  const double height =
    SPAN * exp2(ceil(2.0 * log2(fmax(1.0, peak / 1.2))) / 2.0);
  const PhFrame frame = {.plot = editor->layout.transfer_plot,
                         .x = {.min = -SPAN, .max = SPAN, .step = 0.5},
                         .y = {.min = -height, .max = height, .step = 0.5},
                         .theme = ph_theme_dark()};

  draw_background(cr, &frame, ph_model_output(model, PH_OUT_OVER, 0) > 0.0);
  draw_trace(cr, &frame, &whole, PH_INK_FAINT, 1.6);
  if (settings.enabled && ph_reading_known(model, PH_OUT_PRED_THD_DB)) {
    const double driven_db =
      ph_model_output(model, PH_OUT_PRED_LEVEL, 0) + settings.path.drive_db;
    const double right = ph_right(panel) - PH_PANEL_MARGIN;
    draw_reached(cr, &frame, &reached);
    ph_text_draw(
      cr, right, panel.y + PH_TITLE_HEIGHT / 2.0,
      ph_words("driven to %s dBFS", ph_format_fixed(driven_db, 1).text).text,
      ph_soft(10.5, PH_ALIGN_RIGHT, right - title_end - 10.0));
  }

  // A harmonic that is set at a low level can make a louder input very loud
  if (whole.peak > height) {
    ph_draw_tag(
      cr, ph_mid_x(frame.plot), frame.plot.y + 16.0,
      ph_words("Driven harder, it peaks at +%s dBFS",
               ph_format_fixed(ph_to_db(whole.peak), 0).text)
        .text,
      ph_tinted(ph_soft(10.5, PH_ALIGN_CENTRE, frame.plot.width - 20.0),
                ph_ink(PH_INK_RED)));
  }
}
