// A signal path's settings, in words, as JSON and as options.

#ifndef PH_CLI_REPORT_PATH_H
#define PH_CLI_REPORT_PATH_H

#include "core/dsp/path.h"

#include <jansson.h>

/// Prints an EQ as a field, unless it is flat.
void
cli_print_eq(const char* label, const PhEqSpec* eq);

/// Prints the field Path, and Pre EQ and Post EQ where they are not flat.
void
cli_print_stages(const PhPath* path);

/// The object that reports give as "path".
json_t*
cli_json_path(const PhPath* path);

/// Prints the options that give `path`, each after a space.
void
cli_print_path_options(const PhPath* path);

#endif
