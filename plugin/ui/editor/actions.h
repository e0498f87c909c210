// What the pointer and the keys can do to a widget. Unless it says otherwise,
// each leaves its controls touched for ph_editor_end_gesture().

#ifndef PH_PLUGIN_UI_EDITOR_ACTIONS_H
#define PH_PLUGIN_UI_EDITOR_ACTIONS_H

#include "plugin/ui/editor/editor.h"

#include <stdbool.h>

/// Whether the widget does anything, and so can have the focus.
bool
ph_action_possible(const PhEditor* editor, const PhWidget* widget);

/// Whether the widget holds a number, which can be dragged and typed.
bool
ph_action_numeric(const PhEditor* editor, const PhWidget* widget);

/// Sets a control. A new basis converts the curve, and a new coefficient is an
/// edit of the curve like any other.
void
ph_action_set(PhEditor* editor, PhInput input, float value);

/// Prepares an edit of bar `k`, or says why there can be none.
bool
ph_action_start_bar(PhEditor* editor, int k, PhBarEdit* edit);

/// Sets a harmonic as nearly as can be done, and returns where it landed.
double
ph_action_set_bar(PhEditor* editor, const PhBarEdit* edit, double level_db);

/// Turns a harmonic upside down, at the same level.
void
ph_action_invert_bar(PhEditor* editor, int k);

/// Moves a value by notches of the wheel, and ends the gesture. Steps that
/// follow each other closely are undone together.
void
ph_action_step(PhEditor* editor, const PhWidget* widget, int steps, bool fine);

/// Restores a control or an EQ band, removes a harmonic, or gives H1 the level
/// of the input.
void
ph_action_reset(PhEditor* editor, const PhWidget* widget);

/// Flips a toggle or switch, opens a menu, presses a button or starts an entry.
void
ph_action_activate(PhEditor* editor, const PhWidget* widget);

/// Takes the open menu's row, and closes the menu.
void
ph_action_choose(PhEditor* editor);

#endif
