// Drags of controls, bars, the curve and EQ bands. Positions are in layout
// units.

#ifndef PH_PLUGIN_UI_EDITOR_DRAG_H
#define PH_PLUGIN_UI_EDITOR_DRAG_H

#include "plugin/ui/editor/editor.h"

/// Starts a drag, if `widget` can be dragged there. It changes nothing yet.
void
ph_drag_begin(PhEditor* editor, const PhWidget* widget, PhPointer at);

void
ph_drag_move(PhEditor* editor, PhPointer at);

/// The centre of a band's handle on its graph.
PhPointer
ph_drag_handle(const PhEditor* editor, int band);

/// The band of EQ `eq` whose handle is nearest `at`.
int
ph_drag_nearest_band(const PhEditor* editor, int eq, PhPointer at);

/// The x of the curve that a pointer at `at` takes hold of.
double
ph_drag_curve_point(const PhEditor* editor, PhPointer at);

#endif
