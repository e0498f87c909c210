// The window's colours and type, beyond those of the charts' dark theme.

#ifndef PH_PLUGIN_UI_VIEW_STYLE_H
#define PH_PLUGIN_UI_VIEW_STYLE_H

#include "core/chart/text.h"
#include "core/chart/theme.h"

#include <cairo.h>

#define PH_BACKGROUND ((PhColor)PH_RGB(0x12161B))
#define PH_RAISED ((PhColor)PH_RGB(0x2B323D))
#define PH_RAISED_LIT ((PhColor)PH_RGB(0x384250))

#define PH_PANEL_RADIUS 6.0
#define PH_WIDGET_RADIUS 4.0

static inline PhColor
ph_ink(PhInk ink)
{
  return ph_theme_dark()->ink[ink];
}

/// Text for values.
static inline PhTextStyle
ph_strong(double size, PhAlign align, double max_width)
{
  return (PhTextStyle){size, ph_theme_dark()->text, align, false, max_width};
}

/// Text for labels.
static inline PhTextStyle
ph_soft(double size, PhAlign align, double max_width)
{
  return (PhTextStyle){size, ph_theme_dark()->soft_text, align, false,
                       max_width};
}

static inline PhTextStyle
ph_tinted(PhTextStyle style, PhColor color)
{
  style.color = color;
  return style;
}

static inline PhTextStyle
ph_bold(PhTextStyle style)
{
  style.bold = true;
  return style;
}

static inline double
ph_mid_x(PhRect rect)
{
  return rect.x + rect.width / 2.0;
}

static inline double
ph_mid_y(PhRect rect)
{
  return rect.y + rect.height / 2.0;
}

static inline double
ph_right(PhRect rect)
{
  return rect.x + rect.width;
}

static inline double
ph_foot(PhRect rect)
{
  return rect.y + rect.height;
}

void
ph_draw_panel(cairo_t* cr, PhRect panel);

/// Fills the path with `color`, which fades from the top of `area` to its foot.
void
ph_fill_shaded(cairo_t* cr, PhRect area, PhColor color);

void
ph_draw_dot(cairo_t* cr, double x, double y, double radius, PhColor color);

/// Draws an arrowhead that points down.
void
ph_draw_chevron(cairo_t* cr, double x, double y, PhColor color);

/// Draws a line of words on a dark tab, to be read over a plot.
void
ph_draw_tag(cairo_t* cr,
            double x,
            double y,
            const char* text,
            PhTextStyle style);

#endif
