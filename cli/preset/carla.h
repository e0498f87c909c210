// Carla lists LV2 presets, but its "Save State" writes a format of its own.

#ifndef PH_CLI_PRESET_CARLA_H
#define PH_CLI_PRESET_CARLA_H

#include "cli/preset/store.h"

#include <stdbool.h>

/// Whether a file begins as Carla's state or project files do.
bool
cli_carla_recognises(const char* file);

/// Loads a file that holds exactly one mono or stereo Polyharm.
bool
cli_carla_load(CliPreset* preset, const char* file);

#endif
