// The window's colours and type, beyond those of the charts' dark theme.

#ifndef PH_PLUGIN_UI_STYLE_H
#define PH_PLUGIN_UI_STYLE_H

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

/// Draws a panel with its title, which may be NULL. Returns where that ends.
double
ph_draw_panel(cairo_t* cr, PhRect panel, const char* title);

void
ph_draw_dot(cairo_t* cr, double x, double y, double radius, PhColor color);

/// Draws an arrowhead whose tip is (dx, dy) from its centre.
void
ph_draw_chevron(cairo_t* cr,
                double x,
                double y,
                double dx,
                double dy,
                PhColor color);

/// Draws a line of words on a dark tab, to be read over a plot.
void
ph_draw_tag(cairo_t* cr,
            double x,
            double y,
            const char* text,
            PhTextStyle style);

#endif
