// The plot of a sweep.

#ifndef PH_CLI_PLOT_SWEEP_H
#define PH_CLI_PLOT_SWEEP_H

#include "cli/options/setup.h"

/// The THD in dB, then harmonics 1 to 5 in dBFS. NaN is a missing one.
#define CLI_SWEEP_LEVELS 6

typedef struct {
  double level_db;
  double freq_hz;
  double predicted[CLI_SWEEP_LEVELS];
  double measured[CLI_SWEEP_LEVELS];
  double difference_db;
  bool pass;
  bool at_floor;
  bool over;
} CliSweepPoint;

/// Writes a whole .svg or .png file, or returns false after an error.
bool
cli_plot_sweep(const char* file,
               const CliSetup* setup,
               bool over_freq,
               const CliSweepPoint* points,
               int count);

#endif
