// Collects a preset's values as a file gives them, and checks each.

#ifndef PH_CLI_PRESET_VALUES_H
#define PH_CLI_PRESET_VALUES_H

#include "cli/preset/store.h"

#include <stdbool.h>

typedef struct {
  CliPreset* preset;
  const char* file;
  bool take_nearest; ///< Warn of a value that a control cannot take, and go on
  bool given[PH_INPUT_COUNT];
  bool failed;
} CliPresetValues;

/// Resets `preset` to the defaults.
CliPresetValues
cli_preset_values_start(CliPreset* preset, const char* file);

/// Takes one value, NaN if it is not a number. Only the first fault is
/// reported.
void
cli_preset_values_set(CliPresetValues* values,
                      const char* symbol,
                      double value);

/// Whether there was a value, and no fault.
bool
cli_preset_values_finish(const CliPresetValues* values);

#endif
