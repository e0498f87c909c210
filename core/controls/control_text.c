#include "core/controls/control_text.h"

#include "core/math/constants.h"
#include "core/text/unicode.h"

#include <float.h>
#include <math.h>

/// A share is shown and typed in percent.
static double
shown_scale(const PhControl* control)
{
  return control->unit == PH_UNIT_SHARE ? 100.0 : 1.0;
}

static const char*
shown_unit(const PhControl* control)
{
  return ph_unit_text(control->unit == PH_UNIT_SHARE ? PH_UNIT_PERCENT
                                                     : control->unit);
}

/// The fewest digits that give `value` back, in the unit that is shown.
static PhLabel
exact_number(const PhControl* control, float value)
{
  return ph_format_digits(shown_scale(control) * ph_shortest_decimal(value),
                          FLT_DECIMAL_DIG);
}

PhLabel
ph_control_exact_text(PhInput input, float value)
{
  const PhControl* const control = ph_input_control(input);
  return ph_format_unit(exact_number(control, value), shown_unit(control));
}

PhLabel
ph_control_text(PhInput input, float value)
{
  const PhControl* const control = ph_input_control(input);
  const double v = shown_scale(control) * (double)value;
  if (control->scale == PH_SCALE_CHOICE) {
    const PhChoice* choice = control->choices;
    while (choice->label && choice->value != value) {
      ++choice;
    }
    PhLabel label;
    ph_text_clean(label.text, sizeof label.text,
                  choice->label ? choice->label : control->choices->label);
    return label;
  }
  if (control->scale == PH_SCALE_TOGGLE) {
    return value > 0.0F ? (PhLabel){"On"} : (PhLabel){"Off"};
  }
  if (input == PH_IN_FUNDAMENTAL && value == 0.0F) {
    return (PhLabel){"Auto"};
  }
  if (control->unit == PH_UNIT_HZ && v >= 10000.0) {
    return ph_format_unit(ph_format_digits(v / 1000.0, 4), "kHz");
  }
  if (control->unit == PH_UNIT_DB || control->unit == PH_UNIT_DBFS) {
    const bool tenths = v <= -100.0 || fabs(10.0 * v - round(10.0 * v)) < 0.05;
    return ph_format_unit(ph_format_fixed(v, tenths ? 1 : 2), "dB");
  }
  return ph_format_unit(ph_format_digits(v, fabs(v) < 0.01 ? 3 : 4),
                        shown_unit(control));
}

PhWords
ph_control_parse(PhInput input, const char* text, float* value)
{
  const PhControl* const control = ph_input_control(input);
  PhUnit unit = control->unit == PH_UNIT_NONE ? PH_UNIT_SHARE : control->unit;
  unit = control->unit == PH_UNIT_SHARE ? PH_UNIT_PERCENT : unit;
  double typed = 0.0;
  const bool automatic = input == PH_IN_FUNDAMENTAL && ph_is_word(text, "auto");
  const char* const problem =
    automatic ? NULL : ph_parse_value(text, unit, &typed).problem;
  const float number = (float)ph_clamp(typed / shown_scale(control),
                                       -(double)FLT_MAX, (double)FLT_MAX);
  if (!problem && number == ph_control_limit(control, number)) {
    *value = number + 0.0F; // The sum turns -0 into 0
    return (PhWords){""};
  }

  // The range says more than the parser's general example of a number does.
  if (problem && problem != ph_unit_hint(unit)) {
    return ph_words("%s cannot be “%s”: %s.", control->name, text, problem);
  }
  return ph_words("%s takes a %snumber from %s to %s, not “%s”.", control->name,
                  control->scale == PH_SCALE_INTEGER ? "whole " : "",
                  exact_number(control, control->min).text,
                  ph_control_exact_text(input, control->max).text, text);
}
