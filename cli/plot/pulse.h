// The plot of a polynomial pulse and its spectrum.

#ifndef PH_CLI_PLOT_PULSE_H
#define PH_CLI_PLOT_PULSE_H

#include "core/math/poly.h"

/// Writes a whole picture file, or returns false after an error.
bool
cli_plot_pulse(const char* file, const PhPoly* shape);

#endif
