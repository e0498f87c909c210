#include "cli/commands.h"

#include <stddef.h>

extern const CliCommand cli_compare_command;
extern const CliCommand cli_design_command;
extern const CliCommand cli_fit_command;
extern const CliCommand cli_imd_command;
extern const CliCommand cli_measure_command;
extern const CliCommand cli_predict_command;
extern const CliCommand cli_presets_command;
extern const CliCommand cli_probe_command;
extern const CliCommand cli_render_command;
extern const CliCommand cli_sweep_command;
extern const CliCommand cli_tone_command;
extern const CliCommand cli_window_command;

// clang-format off
const CliCommand* const cli_commands[] = {
  &cli_predict_command,
  &cli_tone_command,
  &cli_render_command,
  &cli_measure_command,
  &cli_probe_command,
  &cli_compare_command,
  &cli_sweep_command,
  &cli_imd_command,
  &cli_design_command,
  &cli_fit_command,
  &cli_window_command,
  &cli_presets_command,
  NULL,
};
// clang-format on
