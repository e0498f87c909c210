#include "core/chart/frame.h"

#include "core/chart/text.h"
#include "core/math/constants.h"

#include <math.h>

/// In lengths of an axis. Cairo's coordinates overflow at 2²³.
#define FARTHEST 200.0

double
ph_frame_x(const PhFrame* frame, double value)
{
  const double position = ph_axis_position(&frame->x, value);
  return frame->plot.x +
         frame->plot.width * ph_clamp(position, -FARTHEST, FARTHEST);
}

double
ph_frame_y(const PhFrame* frame, double value)
{
  const double position = ph_axis_position(&frame->y, value);
  return frame->plot.y +
         frame->plot.height * (1.0 - ph_clamp(position, -FARTHEST, FARTHEST));
}

double
ph_frame_y_value(const PhFrame* frame, double y)
{
  return ph_axis_value(&frame->y,
                       1.0 - (y - frame->plot.y) / frame->plot.height);
}

static PhTextStyle
tick_style(const PhFrame* frame, PhAlign align)
{
  return (PhTextStyle){.size = frame->theme->font_size,
                       .color = frame->theme->soft_text,
                       .align = align};
}

static PhColor
grid_color(const PhFrame* frame, const PhTick* tick)
{
  return tick->label.text[0] ? frame->theme->grid : frame->theme->minor_grid;
}

static double
widest_label(cairo_t* cr, const PhFrame* frame, const PhTicks* ticks)
{
  double widest = 0.0;
  for (int i = 0; i < ticks->count; ++i) {
    widest = fmax(widest, ph_text_width(cr, ticks->ticks[i].label.text,
                                        tick_style(frame, PH_ALIGN_LEFT)));
  }
  return widest;
}

static void
y_ticks(const PhFrame* frame, PhTicks* ticks)
{
  const double spacing = 2.2 * frame->theme->font_size;
  ph_axis_ticks(&frame->y, fmin(12.0, frame->plot.height / spacing), ticks);
}

double
ph_frame_label_width(cairo_t* cr, const PhFrame* frame)
{
  PhTicks ticks;
  y_ticks(frame, &ticks);
  return widest_label(cr, frame, &ticks) + 0.5 * frame->theme->font_size;
}

static void
draw_x(cairo_t* cr, const PhFrame* frame)
{
  const double size = frame->theme->font_size;
  const double bottom = frame->plot.y + frame->plot.height;
  const double most = frame->x.step > 0.0 || frame->x.log ? 24.0 : 12.0;

  // The densest ticks have the longest labels, so they set the spacing.
  PhTicks ticks;
  ph_axis_ticks(&frame->x, most, &ticks);
  const double spacing = widest_label(cr, frame, &ticks) + 1.2 * size;
  ph_axis_ticks(&frame->x, fmin(most, frame->plot.width / spacing), &ticks);

  for (int i = 0; i < ticks.count; ++i) {
    const PhTick* const tick = &ticks.ticks[i];
    const double x = ph_frame_x(frame, tick->value);
    ph_rule(cr, x, frame->plot.y, x, bottom, grid_color(frame, tick));
    ph_text_draw(cr, x, bottom + size, tick->label.text,
                 tick_style(frame, PH_ALIGN_CENTRE));
  }
}

void
ph_frame_draw_y(cairo_t* cr, const PhFrame* frame)
{
  const double left = frame->plot.x;
  PhTicks ticks;
  y_ticks(frame, &ticks);
  for (int i = 0; i < ticks.count; ++i) {
    const PhTick* const tick = &ticks.ticks[i];
    const double y = ph_frame_y(frame, tick->value);
    ph_rule(cr, left, y, left + frame->plot.width, y, grid_color(frame, tick));
    ph_text_draw(cr, left - 0.5 * frame->theme->font_size, y, tick->label.text,
                 tick_style(frame, PH_ALIGN_RIGHT));
  }
}

void
ph_frame_draw_border(cairo_t* cr, const PhFrame* frame)
{
  const PhRect plot = frame->plot;
  for (int side = 0; side < 2; ++side) {
    const double x = plot.x + side * plot.width;
    const double y = plot.y + side * plot.height;
    ph_rule(cr, x, plot.y, x, plot.y + plot.height, frame->theme->border);
    ph_rule(cr, plot.x, y, plot.x + plot.width, y, frame->theme->border);
  }
}

void
ph_frame_draw(cairo_t* cr, const PhFrame* frame)
{
  ph_rect_fill(cr, frame->plot, 0.0, frame->theme->plot);
  draw_x(cr, frame);
  ph_frame_draw_y(cr, frame);
  ph_frame_draw_border(cr, frame);
}
