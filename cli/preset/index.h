// Finds the presets in Turtle files. Lilv would do it too, but it prints its
// errors instead of returning them, and merges presets that share a URI.

#ifndef PH_CLI_PRESET_INDEX_H
#define PH_CLI_PRESET_INDEX_H

#include "cli/preset/store.h"

#include <stdbool.h>

/**
   Appends the presets for the mono or stereo plugin that a file holds or, as a
   manifest does, points to. With `quiet`, a failure prints no error.
*/
bool
cli_preset_index(CliPresetList* list, const char* file, bool quiet);

void
cli_preset_list_remove(CliPresetList* list, size_t index);

#endif
