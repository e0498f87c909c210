// The transfer curve, with the part that the signal reaches lit.

#include "core/chart/series.h"
#include "core/math/constants.h"
#include "plugin/ui/editor/drag.h"
#include "plugin/ui/state/readings.h"
#include "plugin/ui/view/painters.h"
#include "plugin/ui/view/style.h"

#include <math.h>

#define POINTS 129

typedef struct {
  double x[POINTS];
  double y[POINTS];
} Trace;

/// The first and last points lie past the limit, if the range does.
static Trace
trace_of(const PhPoly* curve, PhSwing range)
{
  const double from = ph_clamp(range.low, -1.0, 1.0);
  const double to = ph_clamp(range.high, -1.0, 1.0);
  Trace trace;
  for (int i = 0; i < POINTS; ++i) {
    const double along = ph_clamp((i - 1.0) / (POINTS - 3.0), 0.0, 1.0);
    trace.x[i] = from + (to - from) * along;
    trace.y[i] = ph_poly_eval(curve, trace.x[i]);
  }
  trace.x[0] = ph_clamp(range.low, -PH_CURVE_SPAN, PH_CURVE_SPAN);
  trace.x[POINTS - 1] = ph_clamp(range.high, -PH_CURVE_SPAN, PH_CURVE_SPAN);
  return trace;
}

static void
draw_trace(cairo_t* cr,
           const PhFrame* frame,
           const Trace* trace,
           PhSeries style)
{
  style.x = trace->x;
  style.y = trace->y;
  style.count = POINTS;
  ph_series_draw(cr, frame, &style);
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
  static const double diagonal[] = {-PH_CURVE_SPAN, PH_CURVE_SPAN};

  const PhRect plot = frame->plot;
  const PhColor axis = frame->theme->border;
  const PhColor limit =
    ph_color_fade(ph_ink(over ? PH_INK_MEASURED : PH_INK_GREY), 0.13);
  ph_frame_draw(cr, frame);
  shade(cr, frame, -PH_CURVE_SPAN, -1.0, limit);
  shade(cr, frame, 1.0, PH_CURVE_SPAN, limit);
  ph_rule(cr, plot.x, ph_mid_y(plot), ph_right(plot), ph_mid_y(plot), axis);
  ph_rule(cr, ph_mid_x(plot), plot.y, ph_mid_x(plot), ph_foot(plot), axis);
  ph_series_draw(cr, frame,
                 &(PhSeries){.x = diagonal,
                             .y = diagonal,
                             .count = 2,
                             .ink = PH_INK_GREY,
                             .line = PH_LINE_DOTTED,
                             .line_width = 1.0});
}

static void
draw_reached(cairo_t* cr,
             const PhFrame* frame,
             const PhPoly* curve,
             PhSwing swing)
{
  const Trace trace = trace_of(curve, swing);
  const double x[] = {trace.x[0], trace.x[POINTS - 1]};
  const double y[] = {trace.y[0], trace.y[POINTS - 1]};
  shade(cr, frame, x[0], x[1], ph_color_fade(ph_ink(PH_INK_PREDICTED), 0.08));
  draw_trace(cr, frame, &trace,
             (PhSeries){.line = PH_LINE_SOLID, .line_width = 3.0});
  ph_series_draw(
    cr, frame,
    &(PhSeries){
      .x = x, .y = y, .count = 2, .marker = PH_MARKER_DOT, .marker_size = 6.0});
}

/// A ring marks the point that a drag moves, and its mirror image.
static void
draw_grip(cairo_t* cr,
          const PhEditor* editor,
          const PhPoly* curve,
          double point)
{
  const PhFrame frame = ph_editor_curve_frame(editor);
  const double x[] = {point, -point};
  const double y[] = {ph_poly_eval(curve, point), ph_poly_eval(curve, -point)};
  ph_series_draw(cr, &frame,
                 &(PhSeries){.x = x,
                             .y = y,
                             .count = editor->symmetric ? 2 : 1,
                             .ink = PH_INK_STRONG,
                             .marker = PH_MARKER_CIRCLE,
                             .marker_size = 12.0});
}

void
ph_paint_curve(cairo_t* cr, const PhEditor* editor, const PhWidget* widget)
{
  const PhState* const state = &editor->state;
  const PhSettings settings = ph_state_settings(state);
  const PhPoly* const curve = &settings.path.curve;
  const PhFrame frame = ph_editor_curve_frame(editor);
  const PhSwing everything = {-PH_CURVE_SPAN, PH_CURVE_SPAN};
  const Trace whole = trace_of(curve, everything);
  draw_background(cr, &frame, ph_state_output(state, PH_OUT_OVER, 0) > 0.0);
  draw_trace(
    cr, &frame, &whole,
    (PhSeries){.ink = PH_INK_GREY, .line = PH_LINE_SOLID, .line_width = 2.0});
  if (settings.enabled) {
    draw_reached(cr, &frame, curve, ph_signal_swing(state));
  }

  if (editor->entry.widget && editor->entry.has_preview) {
    const Trace preview = trace_of(&editor->entry.preview.poly, everything);
    draw_trace(cr, &frame, &preview,
               (PhSeries){.ink = PH_INK_STRONG, .line = PH_LINE_DASHED});
  } else if (widget == editor->drag.widget) {
    draw_grip(cr, editor, curve, editor->drag.point);
  } else if (widget == editor->hover) {
    draw_grip(cr, editor, curve, ph_drag_curve_point(editor, editor->pointer));
  }

  // The host's own controls and presets can give a curve that no edit here
  // would.
  const double peak = ph_poly_peak(curve);
  if (peak > frame.y.max && !editor->drag.widget) {
    ph_draw_tag(
      cr, ph_mid_x(frame.plot), frame.plot.y + 16.0,
      ph_words("Driven harder, it peaks at +%s dB",
               ph_format_fixed(ph_to_db(peak), 0).text)
        .text,
      ph_tinted(ph_soft(10.5, PH_ALIGN_CENTRE, frame.plot.width - 20.0),
                ph_ink(PH_INK_RED)));
  }
}
