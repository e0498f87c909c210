// Ctrl-C and the other signals that end the command, for code that must clean
// up first.

#ifndef PH_CLI_BASE_SIGNALS_H
#define PH_CLI_BASE_SIGNALS_H

#include <signal.h>
#include <stdbool.h>

/// Makes those signals call `handler` once, unless they are being ignored.
void
cli_catch_signals(void (*handler)(int));

/// Holds them back, and returns the mask for cli_release_signals().
sigset_t
cli_hold_signals(void);

/// Whether one of them is being held back.
bool
cli_is_interrupted(void);

/// Lets them through again. One that came meanwhile takes effect now.
void
cli_release_signals(const sigset_t* mask);

#endif
