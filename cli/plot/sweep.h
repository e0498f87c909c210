// The plot of a sweep.

#ifndef PH_CLI_PLOT_SWEEP_H
#define PH_CLI_PLOT_SWEEP_H

#include "cli/analysis/comparison.h"
#include "cli/options/setup.h"

typedef struct {
  double level_db;
  double freq_hz;
  CliLevels predicted;
  CliLevels measured;
  double difference_db;
  bool pass;
  bool at_floor;
  bool over;
} CliSweepPoint;

/// Writes a whole picture file, or returns false after an error.
bool
cli_plot_sweep(const char* file,
               const CliSetup* setup,
               bool over_freq,
               const CliSweepPoint* points,
               int count);

#endif
