// The plot of a fit and its residual.

#ifndef PH_CLI_PLOT_FIT_H
#define PH_CLI_PLOT_FIT_H

#include "core/fit/fit.h"

/// `name` is the recording's. Writes a whole picture file, or returns
/// false after an error.
bool
cli_plot_fit(const char* file, const PhFit* fit, const char* name);

#endif
