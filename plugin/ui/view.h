// Draws the window. Each panel has a file of its own.

#ifndef PH_PLUGIN_UI_VIEW_H
#define PH_PLUGIN_UI_VIEW_H

#include "plugin/ui/editor.h"

#include <cairo.h>

/// Draws everything, on a context whose units are pixels.
void
ph_view_draw(cairo_t* cr, const PhEditor* editor);

// The panels, in layout units

void
ph_view_transfer(cairo_t* cr, const PhEditor* editor);

void
ph_view_bars(cairo_t* cr, const PhEditor* editor);

void
ph_view_readings(cairo_t* cr, const PhEditor* editor);

void
ph_view_formula(cairo_t* cr, const PhEditor* editor);

#endif
