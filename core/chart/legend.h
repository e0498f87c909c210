// The key to a chart's series, in rows that wrap.

#ifndef PH_CHART_LEGEND_H
#define PH_CHART_LEGEND_H

#include "core/chart/series.h"
#include "core/chart/theme.h"

#include <cairo.h>

typedef struct {
  const PhSeries* series; ///< Those with no name are left out
  int count;
  const PhTheme* theme;
} PhLegend;

/// The height of the legend at `width`; 0 if no series has a name.
double
ph_legend_height(cairo_t* cr, const PhLegend* legend, double width);

/// Draws the legend from the top left of `area`.
void
ph_legend_draw(cairo_t* cr, const PhLegend* legend, PhRect area);

#endif
