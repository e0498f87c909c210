// A whole chart in one call: titles, legend, axes and series.
//
// The library draws on any cairo context. It opens no files, keeps no state and
// allocates nothing of its own. Nothing in it is real-time safe.

#ifndef PH_CHART_CHART_H
#define PH_CHART_CHART_H

#include "core/chart/axis.h"
#include "core/chart/frame.h"
#include "core/chart/series.h"
#include "core/chart/theme.h"

#include <cairo.h>

/// Any text may be NULL, and may hold any bytes.
typedef struct {
  const char* title;
  const char* subtitle;
  PhAxis x;
  PhAxis y;
  const PhSeries* series; ///< Later ones are drawn over earlier ones
  int series_count;
} PhChart;

/**
   Fills `area` with the chart. 760 by 440 suits the light theme's text.

   Charts of one width have their plots in line unless a tick label is very
   long, so several can be stacked. Returns the frame, for drawing more on it.
*/
PhFrame
ph_chart_draw(cairo_t* cr,
              const PhChart* chart,
              const PhTheme* theme,
              PhRect area);

#endif
