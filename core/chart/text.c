#include "core/chart/text.h"

#include <math.h>
#include <string.h>

#define ELLIPSIS "…"

/// Fontconfig gives the system's own sans-serif where this one is missing.
#define FAMILY "DejaVu Sans"
#define CAPITAL_HEIGHT 0.73
#define SMALLEST_SHRINK 0.85

typedef struct {
  char text[1024];
  double size;
  double width;
} Line;

static bool
is_continuation(char byte)
{
  return ((unsigned char)byte & 0xC0U) == 0x80U;
}

static void
measure(cairo_t* cr, Line* line)
{
  cairo_text_extents_t extents;
  cairo_set_font_size(cr, line->size);
  cairo_text_extents(cr, line->text, &extents);
  line->width = extents.x_advance;
}

static void
shorten(cairo_t* cr, Line* line, double max_width)
{
  size_t length = strlen(line->text);
  while (line->width > max_width && length > 0) {
    const double keep = fmin(1.0, 2.0 * max_width / line->width);
    length = (size_t)((double)(length - 1) * keep);
    while (length > 0 && is_continuation(line->text[length])) {
      --length;
    }
    const char* const ending = length > 0 ? ELLIPSIS : "";
    memcpy(line->text + length, ending, strlen(ending) + 1);
    measure(cr, line);
  }
}

// Selects the font, and fits the text to the style's width.
static void
set_line(cairo_t* cr, Line* line, const char* text, PhTextStyle style)
{
  // Cairo before 1.18 puts glyphs on whole pixels, unevenly unless they are
  // hinted.
  cairo_font_options_t* const options = cairo_font_options_create();
  cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
  cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_SLIGHT);
  cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_ON);
  cairo_set_font_options(cr, options);
  cairo_font_options_destroy(options);
  cairo_select_font_face(cr, FAMILY, CAIRO_FONT_SLANT_NORMAL,
                         style.bold ? CAIRO_FONT_WEIGHT_BOLD
                                    : CAIRO_FONT_WEIGHT_NORMAL);

  ph_text_clean(line->text, sizeof(line->text) - strlen(ELLIPSIS), text);
  line->size = fmax(1.0, style.size);
  measure(cr, line);
  if (style.max_width != 0.0 && line->width > style.max_width) {
    // The size changes in steps, since cairo caches glyphs for each size.
    const double shrink = floor(20.0 * style.max_width / line->width) / 20.0;
    line->size *= fmax(SMALLEST_SHRINK, shrink);
    measure(cr, line);
    shorten(cr, line, fmax(0.0, style.max_width));
  }
}

double
ph_text_width(cairo_t* cr, const char* text, PhTextStyle style)
{
  Line line;
  set_line(cr, &line, text, style);
  return line.width;
}

double
ph_text_draw(cairo_t* cr,
             double x,
             double y,
             const char* text,
             PhTextStyle style)
{
  Line line;
  set_line(cr, &line, text, style);
  cairo_move_to(cr, x - line.width * (double)style.align / 2.0,
                y + style.size * CAPITAL_HEIGHT / 2.0);
  ph_color_set(cr, style.color);
  cairo_show_text(cr, line.text);
  cairo_new_path(cr);
  return line.width;
}
