#include "cli/preset/values.h"

#include "cli/preset/message.h"

#include <math.h>
#include <string.h>

PhPresetValues
ph_preset_values_start(PhPreset* preset,
                       const char* file,
                       PhPresetMessage* error)
{
  ph_inputs_reset(preset->inputs);
  return (PhPresetValues){.preset = preset, .file = file, .error = error};
}

static bool
set_input(PhPresetValues* values, PhInput input, double value)
{
  const PhControl* const control = ph_input_control(input);
  if (isnan(value)) {
    return PH_PRESET_FAIL(values->error,
                          "\"%s\": the value of %s is not a number such as 0.5",
                          values->file, control->symbol);
  }

  const float single = (float)fmax(-1e38, fmin(value, 1e38));
  const float nearest = ph_control_limit(control, single);
  if (nearest != single) {
    return PH_PRESET_FAIL(
      values->error, "\"%s\": %s cannot be %g; the nearest it can be is %g",
      values->file, control->symbol, value, (double)nearest);
  }
  if (values->given[input] && values->preset->inputs[input] != single) {
    return PH_PRESET_FAIL(values->error,
                          "\"%s\": %s has two values; remove one", values->file,
                          control->symbol);
  }

  values->given[input] = true;
  values->preset->inputs[input] = single;
  return true;
}

static bool
set(PhPresetValues* values, const char* symbol, double value)
{
  for (int i = 0; i < PH_INPUT_COUNT; ++i) {
    if (strcmp(ph_input_control((PhInput)i)->symbol, symbol) == 0) {
      return set_input(values, (PhInput)i, value);
    }
  }
  for (int i = 0; i < PH_OUTPUT_COUNT; ++i) {
    if (strcmp(ph_output_control((PhOutput)i)->symbol, symbol) == 0) {
      return true; // A host may store readings too
    }
  }
  return PH_PRESET_FAIL(
    values->error,
    "\"%s\": there is no control \"%s\"; it is misspelt, or "
    "from a newer Polyharm",
    values->file, symbol);
}

void
ph_preset_values_set(PhPresetValues* values, const char* symbol, double value)
{
  values->failed = values->failed || !set(values, symbol, value);
}

bool
ph_preset_values_finish(const PhPresetValues* values)
{
  if (values->failed) {
    return false;
  }
  for (int i = 0; i < PH_INPUT_COUNT; ++i) {
    if (values->given[i]) {
      return true;
    }
  }
  return PH_PRESET_FAIL(values->error, "\"%s\" sets no control", values->file);
}
