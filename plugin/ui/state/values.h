// A control's value as the user meets it: a position and a step.

#ifndef PH_PLUGIN_UI_STATE_VALUES_H
#define PH_PLUGIN_UI_STATE_VALUES_H

#include "core/controls/control_text.h"
#include "core/controls/controls.h"

#include <stdbool.h>

bool
ph_is_coefficient(PhInput input);

/// Where `value` lies along the control's travel, from 0 to 1.
double
ph_value_position(PhInput input, float value);

/// The round value nearest `position`; `fine` keeps more digits.
float
ph_value_at(PhInput input, double position, bool fine);

/// The round value nearest `value` that the control can take.
float
ph_value_round(PhInput input, double value, bool fine);

/// The value `steps` notches of the wheel away.
float
ph_value_step(PhInput input, float value, int steps, bool fine);

/// How many entries a choice has.
int
ph_choice_count(PhInput input);

/// The entry that has `value`.
int
ph_choice_index(PhInput input, float value);

#endif
