// A function to draw each type of widget, in layout units.

#ifndef PH_PLUGIN_UI_VIEW_PAINTERS_H
#define PH_PLUGIN_UI_VIEW_PAINTERS_H

#include "plugin/ui/editor/editor.h"

#include <cairo.h>

typedef void
PhPainter(cairo_t* cr, const PhEditor* editor, const PhWidget* widget);

// controls.c
PhPainter ph_paint_control;
PhPainter ph_paint_button;

// overlays.c: these lie over everything else
PhPainter ph_paint_list;
PhPainter ph_paint_entry;

// bars.c
PhPainter ph_paint_bar_axes;
PhPainter ph_paint_bar;
PhPainter ph_paint_bar_handle;
PhPainter ph_paint_legend;
PhPainter ph_paint_signal;

// meters.c
PhPainter ph_paint_figure;
PhPainter ph_paint_reading;
PhPainter ph_paint_level;
PhPainter ph_paint_trend;

// Each of these has a file of its own.
PhPainter ph_paint_curve;
PhPainter ph_paint_formula;
PhPainter ph_paint_eq_graph;

#endif
