#include "cli/command.h"

#include <stddef.h>

const CliCommand* const cli_preset_commands[] = {NULL};
