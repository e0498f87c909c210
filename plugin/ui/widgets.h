// Draws the controls: knobs, fields, menus, switches, toggles and the button.

#ifndef PH_PLUGIN_UI_WIDGETS_H
#define PH_PLUGIN_UI_WIDGETS_H

#include "plugin/ui/editor.h"

#include <cairo.h>

/// Draws a control or the button. Other widgets belong to their panels.
void
ph_widget_draw(cairo_t* cr, const PhEditor* editor, const PhWidget* widget);

/// Draws the open list or the entry, if there is one, over everything else.
void
ph_widget_draw_overlay(cairo_t* cr, const PhEditor* editor);

#endif
