// One line of text. Any bytes are accepted, and NULL is empty: what is not
// valid UTF-8 is drawn as U+FFFD, and a control character as a space.

#ifndef PH_CHART_TEXT_H
#define PH_CHART_TEXT_H

#include "core/chart/theme.h"
#include "core/text/unicode.h"

#include <cairo.h>
#include <stdbool.h>

typedef enum {
  PH_ALIGN_LEFT,
  PH_ALIGN_CENTRE,
  PH_ALIGN_RIGHT,
} PhAlign;

typedef struct {
  double size;
  PhColor color;
  PhAlign align;
  bool bold;

  /// Wider text shrinks a little, then ends in an ellipsis. 0 is no limit.
  double max_width;
} PhTextStyle;

/// The width that `text` would be drawn at.
double
ph_text_width(cairo_t* cr, const char* text, PhTextStyle style);

/// Draws `text` with the middle of its capitals at `y`; returns its width.
double
ph_text_draw(cairo_t* cr,
             double x,
             double y,
             const char* text,
             PhTextStyle style);

#endif
