// Puts a signal path into the ranges of the plugin's ports.

#ifndef PH_CLI_PRESET_CONVERT_H
#define PH_CLI_PRESET_CONVERT_H

#include "cli/preset/store.h"

#include <stdbool.h>

/**
   Sets the path's controls in `preset`. A curve that does not fit changes its
   basis, or trades its size with the mix and gain, and a warning says so. What
   cannot be made to fit with the same sound is refused.
*/
bool
cli_preset_set_path(CliPreset* preset, const PhPath* path);

#endif
