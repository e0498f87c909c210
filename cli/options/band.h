// The options that set the measuring band and its weighting.

#ifndef PH_CLI_OPTIONS_BAND_H
#define PH_CLI_OPTIONS_BAND_H

#include "cli/options/args.h"
#include "core/measure/meter.h"

#include <stdbool.h>

/// Reads --highpass, --bandwidth and --weighting into the meter's options.
bool
cli_read_band(const CliArgs* args, PhMeterOptions* options);

#endif
