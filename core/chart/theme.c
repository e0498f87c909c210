#include "core/chart/theme.h"

#include "core/math/constants.h"

#include <math.h>

const PhTheme*
ph_theme_light(void)
{
  static const PhTheme theme = {
    .page = PH_RGB(0xFFFFFF),
    .plot = PH_RGB(0xFFFFFF),
    .minor_grid = PH_RGB(0xF0F2F4),
    .grid = PH_RGB(0xDADEE3),
    .border = PH_RGB(0x8A929C),
    .text = PH_RGB(0x15191E),
    .soft_text = PH_RGB(0x4C5560),
    .ink = {PH_RGB(0x0B4A8F), PH_RGB(0xDD7A00), PH_RGB(0x14805E),
            PH_RGB(0x8A4FB0), PH_RGB(0xB3261E), PH_RGB(0x9AA2AC),
            PH_RGB(0x15191E)},
    .font_size = 12.0,
  };
  return &theme;
}

const PhTheme*
ph_theme_dark(void)
{
  static const PhTheme theme = {
    .page = PH_RGB(0x1D2229),
    .plot = PH_RGB(0x0E1115),
    .minor_grid = PH_RGB(0x161A20),
    .grid = PH_RGB(0x232932),
    .border = PH_RGB(0x323A46),
    .text = PH_RGB(0xE9EDF2),
    .soft_text = PH_RGB(0x98A3B1),
    .ink = {PH_RGB(0x45B5F0), PH_RGB(0xFFB547), PH_RGB(0x5BD69B),
            PH_RGB(0xC39BFF), PH_RGB(0xFF7A6E), PH_RGB(0x66717F),
            PH_RGB(0xE9EDF2)},
    .font_size = 10.5,
  };
  return &theme;
}

PhColor
ph_color_fade(PhColor color, double opacity)
{
  color.alpha *= opacity;
  return color;
}

void
ph_color_set(cairo_t* cr, PhColor color)
{
  cairo_set_source_rgba(cr, color.red, color.green, color.blue, color.alpha);
}

PhRect
ph_rect_inset(PhRect rect, double dx, double dy)
{
  return (PhRect){rect.x + dx, rect.y + dy, rect.width - 2.0 * dx,
                  rect.height - 2.0 * dy};
}

bool
ph_rect_contains(PhRect rect, double x, double y)
{
  return x >= rect.x && x < rect.x + rect.width && y >= rect.y &&
         y < rect.y + rect.height;
}

static void
snap_point(cairo_t* cr, double* x, double* y)
{
  cairo_user_to_device(cr, x, y);
  *x = round(*x);
  *y = round(*y);
  cairo_device_to_user(cr, x, y);
}

static PhRect
snap(cairo_t* cr, PhRect rect)
{
  double right = rect.x + rect.width;
  double bottom = rect.y + rect.height;
  snap_point(cr, &rect.x, &rect.y);
  snap_point(cr, &right, &bottom);
  return (PhRect){rect.x, rect.y, right - rect.x, bottom - rect.y};
}

// The whole number of device pixels nearest under one unit, in user units.
static double
hairline(cairo_t* cr)
{
  double scale = 1.0;
  double unused = 0.0;
  cairo_user_to_device_distance(cr, &scale, &unused);
  return fmax(1.0, floor(scale + 0.25)) / scale;
}

static void
trace(cairo_t* cr, PhRect rect, double radius)
{
  const double r = fmin(radius, fmin(rect.width, rect.height) / 2.0);
  cairo_new_path(cr);
  if (r <= 0.0) {
    cairo_rectangle(cr, rect.x, rect.y, rect.width, rect.height);
    return;
  }

  const PhRect in = ph_rect_inset(rect, r, r);
  const double quarter = PH_PI / 2.0;
  cairo_arc(cr, in.x + in.width, in.y, r, -quarter, 0.0);
  cairo_arc(cr, in.x + in.width, in.y + in.height, r, 0.0, quarter);
  cairo_arc(cr, in.x, in.y + in.height, r, quarter, PH_PI);
  cairo_arc(cr, in.x, in.y, r, PH_PI, 3.0 * quarter);
  cairo_close_path(cr);
}

void
ph_rect_trace(cairo_t* cr, PhRect rect, double radius)
{
  trace(cr, snap(cr, rect), radius);
}

void
ph_rect_fill(cairo_t* cr, PhRect rect, double radius, PhColor color)
{
  ph_rect_trace(cr, rect, radius);
  ph_color_set(cr, color);
  cairo_fill(cr);
}

void
ph_rect_outline(cairo_t* cr, PhRect rect, double radius, PhColor color)
{
  const double width = hairline(cr);
  trace(cr, ph_rect_inset(snap(cr, rect), width / 2.0, width / 2.0), radius);
  ph_color_set(cr, color);
  cairo_set_line_width(cr, width);
  cairo_stroke(cr);
}

void
ph_rule(cairo_t* cr, double x0, double y0, double x1, double y1, PhColor color)
{
  const double width = hairline(cr);
  const PhRect rect =
    y0 == y1 ? (PhRect){fmin(x0, x1), y0 - width / 2.0, fabs(x1 - x0), width}
             : (PhRect){x0 - width / 2.0, fmin(y0, y1), width, fabs(y1 - y0)};

  // The nudge keeps both edges from landing on a tie and rounding apart.
  ph_rect_fill(cr,
               (PhRect){rect.x + 1e-4, rect.y + 1e-4, rect.width, rect.height},
               0.0, color);
}
