// A prediction beside a measurement.

#ifndef PH_CLI_ANALYSIS_COMPARISON_H
#define PH_CLI_ANALYSIS_COMPARISON_H

#include "cli/analysis/scan.h"
#include "cli/options/setup.h"
#include "core/measure/meter.h"
#include "core/predict/predictor.h"

#include <stdbool.h>

#define CLI_DEFAULT_TOLERANCE_DB 0.1

/// Under this THD, the engine's single precision rounding takes over.
#define CLI_THD_FLOOR_DB (-120.0)

/// It is 200 kB: get one from cli_alloc().
typedef struct {
  PhPrediction prediction;
  PhMeasurement measurement;
  double difference_db; ///< Measured minus predicted THD; may be NaN
  bool at_floor;        ///< Both are under CLI_THD_FLOOR_DB
  bool pass;
} CliComparison;

#define CLI_LEVELS 6

/// What a sweep or a probe keeps of one tone: the THD in dB, then harmonics 1
/// to 5 in dBFS. NaN is a missing one.
typedef struct {
  double db[CLI_LEVELS];
} CliLevels;

/// Fails if the setup leaves no THD to compare.
bool
cli_check_comparable(const CliSetup* setup);

/// Predicts for a finished setup.
void
cli_predict(const CliSetup* setup, PhPrediction* prediction);

/**
   Runs a finished setup's tone through the engine, waits for it to settle, and
   measures it for `seconds`, or for as long as the meter needs if that is 0.
   A burst is run as a sine at its peak. Prints nothing: see `state`.
*/
void
cli_measure_tone(const CliSetup* setup, PhMeasurement* measurement);

/// The same, and keeps samples in `output` too. The caller frees them.
void
cli_run_tone(const CliSetup* setup, CliFileTone* output);

/// Runs a file through `path`, and replaces `tone` by what comes out in its
/// span.
bool
cli_run_file_tone(const PhPath* path, CliReader* reader, CliFileTone* tone);

/// Sets the last three fields from the first two.
void
cli_comparison_judge(CliComparison* comparison, double tolerance_db);

/// The level of harmonic `k` in dBFS, or NaN if it is not listed.
double
cli_harmonic_db(const PhSpectrum* spectrum, int k);

/// All are missing if `spectrum` is NULL.
CliLevels
cli_levels(const PhSpectrum* spectrum);

/// All are missing unless the tone was steady.
CliLevels
cli_measured_levels(const PhMeasurement* measurement);

#endif
