// Collects a preset's values as a file gives them, and checks each.

#ifndef PH_CLI_PRESET_VALUES_H
#define PH_CLI_PRESET_VALUES_H

#include "cli/preset/store.h"

#include <stdbool.h>

typedef struct {
  PhPreset* preset;
  const char* file;
  PhPresetMessage* error;
  bool given[PH_INPUT_COUNT];
  bool failed;
} PhPresetValues;

/// Resets `preset` to the defaults.
PhPresetValues
ph_preset_values_start(PhPreset* preset,
                       const char* file,
                       PhPresetMessage* error);

/// Takes one value, NaN if it is not a number. The first fault is kept.
void
ph_preset_values_set(PhPresetValues* values, const char* symbol, double value);

/// Whether there was a value, and no fault.
bool
ph_preset_values_finish(const PhPresetValues* values);

#endif
