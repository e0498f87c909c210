// The text of --help.

#ifndef PH_CLI_OPTIONS_HELP_H
#define PH_CLI_OPTIONS_HELP_H

#include "cli/options/command.h"

/// Lists the commands, up to the NULL that ends them.
void
cli_print_overview(const CliCommand* const* commands);

void
cli_print_help(const CliCommand* command);

/// Prints `text` from `column` on, wrapped to lines that start at `indent`.
void
cli_print_wrapped(const char* text, int column, int indent);

#endif
