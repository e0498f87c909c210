// A plot's rectangle with its two axes: the map between data and drawing.

#ifndef PH_CHART_FRAME_H
#define PH_CHART_FRAME_H

#include "core/chart/axis.h"
#include "core/chart/theme.h"

#include <cairo.h>

typedef struct {
  PhRect plot; ///< Tick labels lie outside it, to the left and below
  PhAxis x;
  PhAxis y;
  const PhTheme* theme;
} PhFrame;

/// Where an x value is drawn. Values far outside stop where cairo can follow.
double
ph_frame_x(const PhFrame* frame, double value);

/// Where a y value is drawn.
double
ph_frame_y(const PhFrame* frame, double value);

/// The y value that is drawn at `y`.
double
ph_frame_y_value(const PhFrame* frame, double y);

/// The room that the y axis's tick labels need, left of the plot.
double
ph_frame_label_width(cairo_t* cr, const PhFrame* frame);

/// Draws the y axis's grid lines and tick labels.
void
ph_frame_draw_y(cairo_t* cr, const PhFrame* frame);

void
ph_frame_draw_border(cairo_t* cr, const PhFrame* frame);

/// Draws the background, both axes and the border.
void
ph_frame_draw(cairo_t* cr, const PhFrame* frame);

#endif
