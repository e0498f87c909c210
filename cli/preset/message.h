// Messages from the preset store.

#ifndef PH_CLI_PRESET_MESSAGE_H
#define PH_CLI_PRESET_MESSAGE_H

#include "cli/preset/store.h"

#include <stdbool.h>

/// Sets `message`, with any control character replaced so that it is one line.
__attribute__((format(printf, 2, 3))) void
ph_preset_say(PhPresetMessage* message, const char* format, ...);

/// Sets an error, and is false.
#define PH_PRESET_FAIL(...) (ph_preset_say(__VA_ARGS__), false)

#endif
