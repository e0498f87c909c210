// A control's value as the user reads and types it.

#ifndef PH_CONTROLS_CONTROL_TEXT_H
#define PH_CONTROLS_CONTROL_TEXT_H

#include "core/controls/controls.h"
#include "core/text/format.h"

/// The value, short, with its unit; or a choice's label.
PhLabel
ph_control_text(PhInput input, float value);

/// A number with its unit, and with enough digits to give `value` back.
PhLabel
ph_control_exact_text(PhInput input, float value);

/// Reads a value for `input`. Returns what is wrong with it, or empty text.
PhWords
ph_control_parse(PhInput input, const char* text, float* value);

#endif
