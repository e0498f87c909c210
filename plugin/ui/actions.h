// What the pointer and the keys can do to a widget. Each leaves its controls
// touched: the caller ends the gesture with ph_model_release().

#ifndef PH_PLUGIN_UI_ACTIONS_H
#define PH_PLUGIN_UI_ACTIONS_H

#include "plugin/ui/editor.h"

#include <stdbool.h>

/// Whether the widget does anything, and so can have the focus.
bool
ph_action_possible(const PhEditor* editor, const PhWidget* widget);

/// Whether the widget holds a number, which can be dragged and typed.
bool
ph_action_numeric(const PhEditor* editor, const PhWidget* widget);

/// Shows `notice` for a while; an empty one clears the last.
void
ph_action_notify(PhEditor* editor, PhWords notice);

/// Sets a control. A new basis converts the curve, or is refused.
void
ph_action_set(PhEditor* editor, PhInput input, float value);

/// Sets a harmonic as nearly as can be done, and says if that falls short.
void
ph_action_set_bar(PhEditor* editor, int k, double level_db, double sign);

/// Turns a harmonic upside down, at the same level.
void
ph_action_invert_bar(PhEditor* editor, int k);

void
ph_action_step(PhEditor* editor, const PhWidget* widget, int steps, bool fine);

/// Restores a control's default, removes a harmonic, or gives H1 unity gain.
void
ph_action_reset(PhEditor* editor, const PhWidget* widget);

/// Flips a toggle or switch, opens a menu, presses a button or starts an entry.
void
ph_action_activate(PhEditor* editor, const PhWidget* widget);

/// Takes the open menu's row, and closes the menu.
void
ph_action_choose(PhEditor* editor);

/// Applies the entry and closes it; or says what is wrong and returns false.
bool
ph_action_commit(PhEditor* editor);

#endif
