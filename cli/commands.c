// The list of all commands.

#include "cli/command.h"

#include <stddef.h>

static const CliCommand* const main_commands[] = {
  &cli_predict_command, &cli_tone_command,    &cli_render_command,
  &cli_measure_command, &cli_compare_command, NULL};

const CliCommand*
cli_command(int index)
{
  const CliCommand* const* const lists[] = {main_commands, cli_model_commands,
                                            cli_preset_commands};
  for (size_t i = 0; i < sizeof lists / sizeof *lists; ++i) {
    for (const CliCommand* const* entry = lists[i]; *entry; ++entry) {
      if (index-- == 0) {
        return *entry;
      }
    }
  }
  return NULL;
}
