// Writes a preset as Turtle that every host reads the same, in any locale.

#ifndef PH_CLI_PRESET_TURTLE_H
#define PH_CLI_PRESET_TURTLE_H

#include "cli/preset/store.h"

#include <stdbool.h>
#include <stdio.h>

/// A saved preset's bundle starts with this prefix, and holds this file.
#define CLI_PRESET_BUNDLE_PREFIX "polyharm-"
#define CLI_PRESET_FILE "preset.ttl"

/**
   A description is saved as Dublin Core's dcterms:description. Ardour will not
   replace or delete a preset that has the usual rdfs:comment.
*/
#define CLI_DCTERMS "http://purl.org/dc/terms/"

/// Whether text is well-formed UTF-8 with no control character.
bool
cli_turtle_is_line(const char* text);

void
cli_turtle_write_manifest(FILE* stream, const char* name);

void
cli_turtle_write_preset(FILE* stream,
                        const char* name,
                        const char* description,
                        const CliPreset* preset);

#endif
