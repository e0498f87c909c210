// Colours, and the few shapes that everything drawn is made of.

#ifndef PH_CHART_THEME_H
#define PH_CHART_THEME_H

#include <cairo.h>
#include <stdbool.h>

/// Each part is from 0 to 1.
typedef struct {
  double red;
  double green;
  double blue;
  double alpha;
} PhColor;

/// An initialiser for the opaque colour 0xRRGGBB.
#define PH_RGB(hex)                                                \
  {                                                                \
    (((hex) >> 16) & 0xFF) / 255.0, (((hex) >> 8) & 0xFF) / 255.0, \
      ((hex)&0xFF) / 255.0, 1.0                                    \
  }

/// In cairo's user units, with y running down.
typedef struct {
  double x;
  double y;
  double width;
  double height;
} PhRect;

/// What a series stands for, which is what picks its colour.
typedef enum {
  PH_INK_PREDICTED, ///< Blue
  PH_INK_MEASURED,  ///< Amber
  PH_INK_GREEN,
  PH_INK_PURPLE,
  PH_INK_RED,
  PH_INK_GREY,   ///< For references and backgrounds
  PH_INK_STRONG, ///< The colour of text
  PH_INK_COUNT,
} PhInk;

typedef struct {
  PhColor page; ///< Around the plot
  PhColor plot; ///< Behind the data
  PhColor minor_grid;
  PhColor grid;
  PhColor border;
  PhColor text;
  PhColor soft_text; ///< Ticks and subtitles
  PhColor ink[PH_INK_COUNT];
  double font_size; ///< Of ticks and legends; titles are larger
} PhTheme;

/// For paper and the web. Predicted and measured differ in grey as well.
const PhTheme*
ph_theme_light(void);

/// For the plugin's window.
const PhTheme*
ph_theme_dark(void);

/// `color` with its alpha multiplied by `opacity`.
PhColor
ph_color_fade(PhColor color, double opacity);

void
ph_color_set(cairo_t* cr, PhColor color);

/// `rect` with each side moved inwards.
PhRect
ph_rect_inset(PhRect rect, double dx, double dy);

bool
ph_rect_contains(PhRect rect, double x, double y);

/// Makes `rect` the path, with edges on whole device pixels and round corners.
void
ph_rect_trace(cairo_t* cr, PhRect rect, double radius);

/// Fills that path.
void
ph_rect_fill(cairo_t* cr, PhRect rect, double radius, PhColor color);

/// Draws a sharp line of one unit just inside `rect`.
void
ph_rect_outline(cairo_t* cr, PhRect rect, double radius, PhColor color);

/// Draws a sharp level or upright line of one unit.
void
ph_rule(cairo_t* cr, double x0, double y0, double x1, double y1, PhColor color);

#endif
