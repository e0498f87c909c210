// The plot of the steps in a recording.

#ifndef PH_CLI_PLOT_STEPS_H
#define PH_CLI_PLOT_STEPS_H

#include "cli/analysis/scan.h"

#include <stdbool.h>

/// Draws the first channel of the scan, against whichever of frequency and
/// level changes from step to step, or else against time. Returns false after
/// an error.
bool
cli_plot_steps(const char* file, const CliScan* scan);

#endif
