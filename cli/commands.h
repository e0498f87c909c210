// The table of commands. Each is defined in a file of its own in commands/.

#ifndef PH_CLI_COMMANDS_H
#define PH_CLI_COMMANDS_H

#include "cli/options/command.h"

/// In the order of --help and the manual. It ends with NULL.
extern const CliCommand* const cli_commands[];

#endif
