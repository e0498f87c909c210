// Finds the presets in Turtle files. Lilv would do it too, but it prints its
// errors instead of returning them, and merges presets that share a URI.

#ifndef PH_CLI_PRESET_INDEX_H
#define PH_CLI_PRESET_INDEX_H

#include "cli/preset/store.h"

#include <stdbool.h>

/**
   Appends the presets for the mono or stereo plugin that a file holds or, as a
   manifest does, points to. On a syntax error, `error` gives the line.
*/
bool
ph_preset_index(PhPresetList* list, const char* file, PhPresetMessage* error);

/// Frees the entries after the first `count`.
void
ph_preset_list_truncate(PhPresetList* list, size_t count);

#endif
