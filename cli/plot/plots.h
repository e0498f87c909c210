// The plots of predict, measure and compare. Each writes a whole picture
// file, or returns false after an error.

#ifndef PH_CLI_PLOT_PLOTS_H
#define PH_CLI_PLOT_PLOTS_H

#include "cli/options/setup.h"
#include "core/measure/meter.h"
#include "core/predict/predictor.h"

#include <stdbool.h>
#include <stddef.h>

/// What is NULL is not drawn. There is a prediction, a measurement or both.
typedef struct {
  const CliSetup* setup; ///< With a prediction, adds the transfer curve
  const PhPrediction* prediction;
  const PhMeasurement* measurement; ///< Steady
  const char* name;                 ///< Of the file that was measured
  const double* samples; ///< Part of what was measured, for its spectrum
  size_t frames;
  double rate_hz;
} CliTonePlot;

bool
cli_plot_tone(const char* file, const CliTonePlot* plot);

#endif
