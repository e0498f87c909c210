// The plot of a plain curve's fit and its residual.

#ifndef PH_CLI_PLOT_FIT_H
#define PH_CLI_PLOT_FIT_H

#include "cli/report/fit_report.h"

/// Writes a whole file, or returns false after an error.
bool
cli_plot_fit(const char* file, const CliFitReport* report);

#endif
