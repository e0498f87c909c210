#include "plugin/ui/state/values.h"

#include "core/math/constants.h"

#include <math.h>

/// A coefficient's travel is linear under this size, and logarithmic above.
#define COEFFICIENT_KNEE 0.01

/// The fundamental's travel is logarithmic from here, with 0 just below.
#define LOWEST_FUNDAMENTAL_HZ 20.0
#define AUTO_TRAVEL 0.3

bool
ph_is_coefficient(PhInput input)
{
  return input >= PH_IN_C0 && input < PH_IN_C0 + PH_TERMS;
}

static bool
is_logarithmic(PhInput input)
{
  return ph_input_control(input)->scale == PH_SCALE_LOG ||
         input == PH_IN_FUNDAMENTAL;
}

static bool
is_in_db(const PhControl* control)
{
  return control->unit == PH_UNIT_DB || control->unit == PH_UNIT_DBFS;
}

/// The scale on which the control's travel is even.
static double
warp(PhInput input, double value)
{
  if (ph_is_coefficient(input)) {
    return asinh(value / COEFFICIENT_KNEE);
  }
  if (input == PH_IN_FUNDAMENTAL && value < LOWEST_FUNDAMENTAL_HZ) {
    return log(LOWEST_FUNDAMENTAL_HZ) - AUTO_TRAVEL;
  }
  return is_logarithmic(input) ? log(value) : value;
}

static double
unwarp(PhInput input, double warped)
{
  if (ph_is_coefficient(input)) {
    return COEFFICIENT_KNEE * sinh(warped);
  }
  return is_logarithmic(input) ? exp(warped) : warped;
}

float
ph_value_round(PhInput input, double value, bool fine)
{
  const PhControl* const control = ph_input_control(input);
  double grain = is_in_db(control) ? 0.1 : 0.01;
  if (ph_is_coefficient(input) || is_logarithmic(input)) {
    grain = pow(10.0, fmax(-4.0, floor(log10(fabs(value) + 1e-9)) - 2.0));
  }
  grain /= fine ? 10.0 : 1.0;
  value = round(value / grain) * grain + 0.0; // The sum turns -0 into 0
  if (input == PH_IN_FUNDAMENTAL && value < LOWEST_FUNDAMENTAL_HZ) {
    value = 0.0;
  }
  return ph_control_limit(control, (float)value);
}

double
ph_value_position(PhInput input, float value)
{
  const PhControl* const control = ph_input_control(input);
  const double low = warp(input, (double)control->min);
  const double high = warp(input, (double)control->max);
  return (warp(input, (double)value) - low) / (high - low);
}

float
ph_value_at(PhInput input, double position, bool fine)
{
  const PhControl* const control = ph_input_control(input);
  const double low = warp(input, (double)control->min);
  const double high = warp(input, (double)control->max);
  return ph_value_round(
    input, unwarp(input, low + ph_clamp(position, 0.0, 1.0) * (high - low)),
    fine);
}

float
ph_value_step(PhInput input, float value, int steps, bool fine)
{
  const PhControl* const control = ph_input_control(input);
  if (control->scale == PH_SCALE_CHOICE) {
    const double index = ph_clamp(ph_choice_index(input, value) + steps, 0.0,
                                  ph_choice_count(input) - 1);
    return control->choices[(int)index].value;
  }
  if (control->scale == PH_SCALE_INTEGER || control->scale == PH_SCALE_TOGGLE) {
    return ph_control_limit(control, value + (float)steps);
  }
  if (input == PH_IN_FUNDAMENTAL && (double)value < LOWEST_FUNDAMENTAL_HZ) {
    return steps > 0 ? (float)LOWEST_FUNDAMENTAL_HZ : 0.0F;
  }

  double notch = is_in_db(control) ? 1.0 : 0.01;
  if (ph_is_coefficient(input)) {
    notch = 0.1;
  } else if (is_logarithmic(input)) {
    notch = log(2.0) / 12.0;
  }
  const double change = steps * notch * (fine ? 0.1 : 1.0);
  const double warped = ph_clamp(warp(input, (double)value) + change,
                                 warp(input, (double)control->min),
                                 warp(input, (double)control->max));
  return ph_value_round(input, unwarp(input, warped), fine);
}

int
ph_choice_count(PhInput input)
{
  int count = 0;
  while (ph_input_control(input)->choices[count].label) {
    ++count;
  }
  return count;
}

int
ph_choice_index(PhInput input, float value)
{
  int index = ph_choice_count(input) - 1;
  while (index > 0 && ph_input_control(input)->choices[index].value != value) {
    --index;
  }
  return index;
}
