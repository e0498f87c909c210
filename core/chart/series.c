#include "core/chart/series.h"

#include "core/chart/text.h"
#include "core/math/constants.h"

#include <math.h>
#include <stdbool.h>

/// Points nearer than this in x are one column of a thinned line.
#define COLUMN_WIDTH 0.5

typedef struct {
  double x;
  double y;
} Point;

/// Points that share a column, of which four at most are drawn.
typedef struct {
  size_t count;
  Point first;
  Point top;
  Point bottom;
  Point last;
} Column;

static bool
place(const PhFrame* frame, const PhSeries* series, size_t i, Point* point)
{
  if (!ph_axis_accepts(&frame->x, series->x[i]) ||
      !ph_axis_accepts(&frame->y, series->y[i])) {
    return false;
  }
  *point =
    (Point){ph_frame_x(frame, series->x[i]), ph_frame_y(frame, series->y[i])};
  return true;
}

static void
stroke_line(cairo_t* cr, const PhSeries* series)
{
  static const double patterns[][4] = {
    [PH_LINE_DASHED] = {3.5, 3.0, 3.5, 3.0},
    [PH_LINE_DOTTED] = {0.01, 2.2, 0.01, 2.2},
    [PH_LINE_DASH_DOT] = {4.5, 2.5, 0.01, 2.5},
  };

  const double width = series->line_width > 0.0 ? series->line_width : 1.6;
  double dashes[4];
  for (int i = 0; i < 4; ++i) {
    dashes[i] = patterns[series->line][i] * fmax(width, 1.2);
  }

  cairo_save(cr);
  cairo_set_dash(cr, dashes, series->line == PH_LINE_SOLID ? 0 : 4, 0.0);
  cairo_set_line_width(cr, width);
  cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
  cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
  cairo_stroke(cr);
  cairo_restore(cr);
}

static void
end_column(cairo_t* cr, Column* column)
{
  if (column->count > 2) {
    const bool top_first = column->top.x < column->bottom.x;
    const Point a = top_first ? column->top : column->bottom;
    const Point b = top_first ? column->bottom : column->top;
    cairo_line_to(cr, a.x, a.y);
    cairo_line_to(cr, b.x, b.y);
  }
  if (column->count > 1) {
    cairo_line_to(cr, column->last.x, column->last.y);
  }
  column->count = 0;
}

static void
draw_line(cairo_t* cr, const PhFrame* frame, const PhSeries* series)
{
  Column column = {0};
  cairo_new_path(cr);
  for (size_t i = 0; i < series->count; ++i) {
    Point p;
    if (!place(frame, series, i, &p)) {
      end_column(cr, &column);
      cairo_new_sub_path(cr);
    } else if (column.count > 0 && fabs(p.x - column.first.x) < COLUMN_WIDTH) {
      column.top = p.y < column.top.y ? p : column.top;
      column.bottom = p.y > column.bottom.y ? p : column.bottom;
      column.last = p;
      ++column.count;
    } else {
      end_column(cr, &column);
      column = (Column){1, p, p, p, p};
      cairo_line_to(cr, p.x, p.y);
    }
  }
  end_column(cr, &column);
  stroke_line(cr, series);
}

static void
draw_bars(cairo_t* cr, const PhFrame* frame, const PhSeries* series)
{
  const PhAxis* const axis = &frame->x;
  const double span =
    axis->log ? log10(axis->max / axis->min) : axis->max - axis->min;
  const double width =
    fmax(1.0, frame->plot.width * fmin(1.0, series->bar_width / span));
  const double foot = frame->plot.y + frame->plot.height;

  for (size_t i = 0; i < series->count; ++i) {
    Point p;
    if (place(frame, series, i, &p) && p.y < foot) {
      ph_rect_fill(cr, (PhRect){p.x - width / 2.0, p.y, width, foot - p.y}, 0.0,
                   frame->theme->ink[series->ink]);
    }
  }
}

static void
trace_corners(cairo_t* cr, Point p, double radius, int corners, double turn)
{
  for (int i = 0; i < corners; ++i) {
    const double angle = PH_TAU * (i + turn) / corners;
    cairo_line_to(cr, p.x + radius * sin(angle), p.y - radius * cos(angle));
  }
  cairo_close_path(cr);
}

static void
trace_cross(cairo_t* cr, Point p, double dx, double dy)
{
  cairo_move_to(cr, p.x - dx, p.y - dy);
  cairo_line_to(cr, p.x + dx, p.y + dy);
  cairo_move_to(cr, p.x + dy, p.y - dx);
  cairo_line_to(cr, p.x - dy, p.y + dx);
}

static void
draw_marker(cairo_t* cr, const PhSeries* series, Point p)
{
  const double usual = series->marker == PH_MARKER_DOT ? 5.0 : 8.0;
  const double r =
    (series->marker_size > 0.0 ? series->marker_size : usual) / 2.0;

  cairo_new_path(cr);
  switch (series->marker) {
  case PH_MARKER_NONE:
    return;
  case PH_MARKER_DOT:
    cairo_arc(cr, p.x, p.y, r, 0.0, PH_TAU);
    cairo_fill(cr);
    return;
  case PH_MARKER_CIRCLE:
    cairo_arc(cr, p.x, p.y, r, 0.0, PH_TAU);
    break;
  case PH_MARKER_SQUARE:
    trace_corners(cr, p, 1.25 * r, 4, 0.5);
    break;
  case PH_MARKER_DIAMOND:
    trace_corners(cr, p, 1.2 * r, 4, 0.0);
    break;
  case PH_MARKER_TRIANGLE:
    trace_corners(cr, p, 1.25 * r, 3, 0.0);
    break;
  case PH_MARKER_CROSS:
    trace_cross(cr, p, 0.85 * r, 0.85 * r);
    break;
  case PH_MARKER_PLUS:
    trace_cross(cr, p, 1.1 * r, 0.0);
    break;
  }
  cairo_set_line_width(cr, 1.4);
  cairo_stroke(cr);
}

// Markers on the plot's edge are drawn whole, so they are chosen, not clipped.
static bool
place_inside(const PhFrame* frame, const PhSeries* series, size_t i, Point* p)
{
  return place(frame, series, i, p) &&
         ph_rect_contains(ph_rect_inset(frame->plot, -0.5, -0.5), p->x, p->y);
}

// A label that would run into the one before it is left out.
static void
draw_labels(cairo_t* cr, const PhFrame* frame, const PhSeries* series)
{
  const PhRect plot = frame->plot;
  const PhTextStyle style = {.size = 0.9 * frame->theme->font_size,
                             .color = frame->theme->text,
                             .max_width = plot.width / 3.0};
  PhRect last = {0};
  for (size_t i = 0; i < series->count; ++i) {
    Point p;
    if (!series->labels[i] || !place_inside(frame, series, i, &p)) {
      continue;
    }

    const double width = ph_text_width(cr, series->labels[i], style);
    const bool above = p.y - 2.0 * style.size > plot.y;
    const double x =
      ph_clamp(above ? p.x - width / 2.0 : p.x + 0.8 * style.size, plot.x + 3.0,
               plot.x + plot.width - width - 3.0);
    const double y =
      above ? p.y - 1.25 * style.size : fmax(p.y, plot.y + style.size);
    if (last.width == 0.0 || fabs(y - last.y) > style.size ||
        x > last.x + last.width + 3.0 || x + width + 3.0 < last.x) {
      ph_text_draw(cr, x, y, series->labels[i], style);
      last = (PhRect){x, y, width, 0.0};
    }
  }
}

void
ph_series_draw(cairo_t* cr, const PhFrame* frame, const PhSeries* series)
{
  const PhRect plot = frame->plot;
  cairo_save(cr);
  ph_color_set(cr, frame->theme->ink[series->ink]);

  cairo_save(cr);
  cairo_new_path(cr);
  cairo_rectangle(cr, plot.x, plot.y, plot.width, plot.height);
  cairo_clip(cr);
  if (series->bar_width > 0.0) {
    draw_bars(cr, frame, series);
  }
  if (series->line != PH_LINE_NONE) {
    draw_line(cr, frame, series);
  }
  cairo_restore(cr);

  for (size_t i = 0; series->marker && i < series->count; ++i) {
    Point p;
    if (place_inside(frame, series, i, &p)) {
      draw_marker(cr, series, p);
    }
  }
  if (series->labels) {
    draw_labels(cr, frame, series);
  }
  cairo_restore(cr);
}

void
ph_series_draw_key(cairo_t* cr,
                   const PhTheme* theme,
                   const PhSeries* series,
                   PhRect box)
{
  const Point middle = {box.x + box.width / 2.0, box.y + box.height / 2.0};
  ph_color_set(cr, theme->ink[series->ink]);
  if (series->bar_width > 0.0 && series->marker == PH_MARKER_NONE) {
    ph_rect_fill(cr, ph_rect_inset(box, (box.width - box.height) / 2.0, 0.0),
                 0.0, theme->ink[series->ink]);
  }
  if (series->line != PH_LINE_NONE) {
    cairo_new_path(cr);
    cairo_move_to(cr, box.x, middle.y);
    cairo_rel_line_to(cr, box.width, 0.0);
    stroke_line(cr, series);
  }
  draw_marker(cr, series, middle);
}
