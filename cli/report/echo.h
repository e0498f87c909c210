// Repeats the settings as they were understood, at the head of a report.

#ifndef PH_CLI_REPORT_ECHO_H
#define PH_CLI_REPORT_ECHO_H

#include "cli/options/setup.h"

#include <jansson.h>

/// Prints "Label   text", wrapped. Users' text is safe in it.
CLI_PRINTF(2, 3)
void
cli_print_field(const char* label, const char* format, ...);

/// Prints the fields Curve and Path.
void
cli_print_path(const CliSetup* setup);

/// Prints the fields Curve, Path and Tone.
void
cli_print_setup(const CliSetup* setup);

/// Sets "curve" (the formula as text) and "path".
void
cli_json_add_path(json_t* root, const CliSetup* setup);

/// Sets those, "tone" and "rate_hz".
void
cli_json_add_setup(json_t* root, const CliSetup* setup);

#endif
