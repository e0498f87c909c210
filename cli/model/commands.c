#include "cli/model/commands.h"

#include <stddef.h>

const CliCommand* const cli_model_commands[] = {
  &cli_sweep_command, &cli_imd_command,    &cli_design_command,
  &cli_fit_command,   &cli_window_command, NULL};
