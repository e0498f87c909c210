// The commands that model devices, each defined in a file of its own.

#ifndef PH_CLI_MODEL_COMMANDS_H
#define PH_CLI_MODEL_COMMANDS_H

#include "cli/command.h"

extern const CliCommand cli_sweep_command;
extern const CliCommand cli_imd_command;
extern const CliCommand cli_design_command;
extern const CliCommand cli_fit_command;
extern const CliCommand cli_window_command;

#endif
