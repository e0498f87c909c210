#include "core/chart/text.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

#define ELLIPSIS "…"
#define REPLACEMENT "\xEF\xBF\xBD"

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

// The length of the character at `text`, or 0 if cairo would refuse it.
static size_t
character_length(const char* text)
{
  static const uint32_t lowest[] = {0, 0, 0x80, 0x800, 0x10000};

  const uint32_t lead = (unsigned char)text[0];
  if (lead < 0x80) {
    return 1;
  }
  if (lead < 0xC0 || lead >= 0xF8) {
    return 0;
  }

  const size_t length = 2U + (lead >= 0xE0) + (lead >= 0xF0);
  uint32_t code = lead & (0x7FU >> length);
  for (size_t i = 1; i < length; ++i) {
    if (!is_continuation(text[i])) {
      return 0;
    }
    code = code << 6U | ((unsigned char)text[i] & 0x3FU);
  }

  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  const bool noncharacter =
    (code >= 0xFDD0 && code <= 0xFDEF) || (code & 0xFFFEU) == 0xFFFEU;
  const bool in_range = code >= lowest[length] && code <= 0x10FFFF;
  return in_range && !surrogate && !noncharacter ? length : 0;
}

void
ph_text_clean(char* clean, size_t size, const char* text)
{
  size_t used = 0;
  while (text && *text) {
    const size_t length = character_length(text);
    const char* piece = length ? text : REPLACEMENT;
    const size_t bytes = length ? length : strlen(REPLACEMENT);
    if ((unsigned char)*text < 0x20 || *text == 0x7F) {
      piece = " ";
    }
    if (used + bytes >= size) {
      break;
    }
    memcpy(clean + used, piece, bytes);
    used += bytes;
    text += length ? length : 1;
  }
  if (size > 0) {
    clean[used] = '\0';
  }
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
  // hinted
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
    // In steps, since cairo keeps a cache of glyphs for each size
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
