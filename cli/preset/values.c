#include "cli/preset/values.h"

#include "cli/base/message.h"

#include <float.h>
#include <math.h>
#include <string.h>

CliPresetValues
cli_preset_values_start(CliPreset* preset, const char* file)
{
  ph_inputs_reset(preset->inputs);
  return (CliPresetValues){.preset = preset, .file = file};
}

static bool
set_input(CliPresetValues* values, PhInput input, double value)
{
  const PhControl* const control = ph_input_control(input);
  if (isnan(value)) {
    return CLI_FAIL("\"%s\": the value of %s is not a number such as 0.5",
                    values->file, control->symbol);
  }

  const float single =
    (float)fmax(-(double)FLT_MAX, fmin(value, (double)FLT_MAX));
  const float nearest = ph_control_limit(control, single);
  if (nearest != single && values->take_nearest) {
    cli_warn("\"%s\": %s cannot be %g, so it is %g, as in the plugin",
             values->file, control->symbol, value, (double)nearest);
  } else if (nearest != single) {
    return CLI_FAIL("\"%s\": %s cannot be %g; the nearest it can be is %g",
                    values->file, control->symbol, value, (double)nearest);
  }
  if (values->given[input] && values->preset->inputs[input] != nearest) {
    return CLI_FAIL("\"%s\": %s has two values; remove one", values->file,
                    control->symbol);
  }

  values->given[input] = true;
  values->preset->inputs[input] = nearest;
  return true;
}

static bool
set(CliPresetValues* values, const char* symbol, double value)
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
  return CLI_FAIL("\"%s\": there is no control \"%s\"; it is misspelt, or "
                  "from a newer Polyharm",
                  values->file, symbol);
}

void
cli_preset_values_set(CliPresetValues* values, const char* symbol, double value)
{
  values->failed = values->failed || !set(values, symbol, value);
}

bool
cli_preset_values_finish(const CliPresetValues* values)
{
  if (values->failed) {
    return false;
  }
  for (int i = 0; i < PH_INPUT_COUNT; ++i) {
    if (values->given[i]) {
      return true;
    }
  }
  return CLI_FAIL("\"%s\" sets no control", values->file);
}
