#include "cli/command.h"

#include <stddef.h>

const CliCommand* const cli_model_commands[] = {NULL};
