// Writes a preset as Turtle that every host reads the same, in any locale.

#ifndef PH_CLI_PRESET_TURTLE_H
#define PH_CLI_PRESET_TURTLE_H

#include "cli/preset/store.h"

#include <stdbool.h>
#include <stdio.h>

/// The preset's file, inside its bundle.
#define PH_PRESET_FILE "preset.ttl"

/// Whether text is well-formed UTF-8 with no control character.
bool
ph_turtle_is_line(const char* text);

void
ph_turtle_write_manifest(FILE* stream, const char* name);

/// Leaves out `enabled`, `meter` and `channel`, which stay the user's.
void
ph_turtle_write_preset(FILE* stream,
                       const char* name,
                       const char* description,
                       const PhPreset* preset);

#endif
