// The plot of a model with memory: its EQs, its curve, and its waveform over
// the device's.

#ifndef PH_CLI_PLOT_CAPTURE_H
#define PH_CLI_PLOT_CAPTURE_H

#include "cli/report/fit_report.h"

/// Writes a whole file, or returns false after an error.
bool
cli_plot_capture(const char* file, const CliFitReport* report);

#endif
