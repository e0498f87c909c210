// A control's value as the user meets it: a position, a step and text.

#ifndef PH_UI_VALUES_H
#define PH_UI_VALUES_H

#include "core/chart/format.h"
#include "core/controls.h"

#include <stdbool.h>

bool
ph_is_coefficient(PhInput input);

/// Where `value` lies along the control's travel, from 0 to 1.
double
ph_value_position(PhInput input, float value);

/// The round value nearest `position`; `fine` keeps more digits.
float
ph_value_at(PhInput input, double position, bool fine);

/// The value `steps` notches of the wheel away.
float
ph_value_step(PhInput input, float value, int steps, bool fine);

/// How many entries a choice has.
int
ph_choice_count(PhInput input);

/// The entry that has `value`.
int
ph_choice_index(PhInput input, float value);

/// The value, short, with its unit; or a choice's label.
PhLabel
ph_value_text(PhInput input, float value);

/// The fewest digits that give `value` back when typed.
PhLabel
ph_value_exact(float value);

/// "dB", "Hz" and so on; empty for no unit.
const char*
ph_unit_text(PhUnit unit);

#endif
