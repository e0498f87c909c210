// A run of points, drawn as a line, markers, bars or stems, or several at once.

#ifndef PH_CHART_SERIES_H
#define PH_CHART_SERIES_H

#include "core/chart/frame.h"
#include "core/chart/theme.h"

#include <cairo.h>
#include <stddef.h>

typedef enum {
  PH_LINE_NONE,
  PH_LINE_SOLID,
  PH_LINE_DASHED,
  PH_LINE_DOTTED,
  PH_LINE_DASH_DOT,
} PhLineStyle;

/// All but the dot are open, so that one shows through another.
typedef enum {
  PH_MARKER_NONE,
  PH_MARKER_DOT,
  PH_MARKER_CIRCLE,
  PH_MARKER_SQUARE,
  PH_MARKER_DIAMOND,
  PH_MARKER_TRIANGLE,
  PH_MARKER_CROSS,
  PH_MARKER_PLUS,
} PhMarker;

/**
   A point with no place on an axis (NaN, infinity, or not above 0 on a log
   axis) is left out, and breaks the line. A solid line of very many points is
   thinned to its outline, so a whole spectrum makes a small SVG.
*/
typedef struct {
  const char* name; ///< In the legend; NULL leaves it out
  const double* x;
  const double* y;
  size_t count;
  PhInk ink;
  PhLineStyle line;
  double line_width; ///< 0 is the usual width
  PhMarker marker;
  double marker_size; ///< Its width; 0 is the usual size

  /// Above 0, a bar rises from the plot's foot to each point. The width is in
  /// x units, or decades on a log axis; a tiny one gives stems.
  double bar_width;

  const char* const* labels; ///< NULL, or a label or NULL for each point
} PhSeries;

/// Draws `series`, clipped to the plot.
void
ph_series_draw(cairo_t* cr, const PhFrame* frame, const PhSeries* series);

/// Draws a sample of the series' style in `box`, for a legend.
void
ph_series_draw_key(cairo_t* cr,
                   const PhTheme* theme,
                   const PhSeries* series,
                   PhRect box);

#endif
