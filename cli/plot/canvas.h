// Writes charts, one above another, to an SVG or PNG file.

#ifndef PH_CLI_PLOT_CANVAS_H
#define PH_CLI_PLOT_CANVAS_H

#include "core/chart/chart.h"

#include <stdbool.h>

/// The name's ending picks the format. Returns false after an error.
bool
cli_canvas_write(const char* file, const PhChart* charts, int count);

#endif
