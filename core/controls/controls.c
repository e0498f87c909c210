#include "core/controls/controls.h"

#include <math.h>

bool
ph_control_is_optional(const PhControl* control)
{
  static const unsigned first_release_counts[PH_PLUGIN_COUNT] = {83, 86, 24};
  for (int kind = 0; kind < PH_PLUGIN_COUNT; ++kind) {
    if (control->ports[kind] >= first_release_counts[kind]) {
      return true;
    }
  }
  return false;
}

bool
ph_input_is_in_presets(PhInput input)
{
  const PhGroup group = ph_input_control(input)->group;
  return group != PH_GROUP_NONE && group != PH_GROUP_ANALYSIS;
}

static float
nearest_choice(const PhChoice* choices, float value)
{
  float best = choices[0].value;
  for (const PhChoice* choice = choices; choice->label; ++choice) {
    if (fabsf(choice->value - value) <= fabsf(best - value)) {
      best = choice->value;
    }
  }
  return best;
}

float
ph_control_limit(const PhControl* control, float value)
{
  if (isnan(value)) {
    return control->initial;
  }

  const float above = value < control->min ? control->min : value;
  const float inside = above > control->max ? control->max : above;
  switch (control->scale) {
  case PH_SCALE_INTEGER:
    return roundf(inside);
  case PH_SCALE_TOGGLE: // LV2 takes anything above zero as on
    return inside > 0.0F ? 1.0F : 0.0F;
  case PH_SCALE_CHOICE:
    return nearest_choice(control->choices, inside);
  default:
    return inside;
  }
}

void
ph_inputs_reset(float inputs[PH_INPUT_COUNT])
{
  for (int i = 0; i < PH_INPUT_COUNT; ++i) {
    inputs[i] = ph_input_control((PhInput)i)->initial;
  }
}

void
ph_outputs_reset(float outputs[PH_OUTPUT_COUNT])
{
  for (int i = 0; i < PH_OUTPUT_COUNT; ++i) {
    outputs[i] = ph_output_control((PhOutput)i)->initial;
  }
}
