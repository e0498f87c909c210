// Draws the window.

#ifndef PH_PLUGIN_UI_VIEW_VIEW_H
#define PH_PLUGIN_UI_VIEW_VIEW_H

#include "plugin/ui/editor/editor.h"

#include <cairo.h>

/// Draws everything, on a context whose units are pixels.
void
ph_view_draw(cairo_t* cr, const PhEditor* editor);

#endif
