// A line on standard error that shows how far long work has come. It appears
// only on a terminal, and only once the work has taken half a second.

#ifndef PH_CLI_BASE_PROGRESS_H
#define PH_CLI_BASE_PROGRESS_H

/// The time since some fixed moment.
double
cli_clock_seconds(void);

/// Call it as often as is handy. With no `total` (0), `done` is in seconds.
void
cli_progress(const char* label, double done, double total);

/// Erases the line. Call it before printing anything else.
void
cli_progress_end(void);

#endif
