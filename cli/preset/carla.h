// Carla lists LV2 presets, but its "Save State" writes a format of its own.

#ifndef PH_CLI_PRESET_CARLA_H
#define PH_CLI_PRESET_CARLA_H

#include "cli/preset/store.h"

#include <stdbool.h>

/// Whether a file begins as Carla's state or project files do.
bool
ph_carla_recognises(const char* file);

/// Loads a file that holds exactly one mono or stereo Polyharm.
bool
ph_carla_load(PhPreset* preset, const char* file, PhPresetMessage* error);

#endif
