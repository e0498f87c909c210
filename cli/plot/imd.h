// The plot of an intermodulation test.

#ifndef PH_CLI_PLOT_IMD_H
#define PH_CLI_PLOT_IMD_H

#include "core/measure/imd_meter.h"

/// `predicted` or `measurement` may be NULL. Writes a whole picture file,
/// or returns false after an error.
bool
cli_plot_imd(const char* file,
             PhImdTest test,
             double rate_hz,
             const PhImd* predicted,
             const PhImdMeasurement* measurement);

#endif
