// The reports of predict and compare.

#ifndef PH_CLI_REPORT_HARMONICS_H
#define PH_CLI_REPORT_HARMONICS_H

#include "cli/analysis/comparison.h"
#include "cli/report/measurement.h"

#include <jansson.h>

/// Prints THD, harmonics and notes. One or both of `measurement` and
/// `function`, the spectrum of --function itself, are NULL.
void
cli_print_spectra(const CliSetup* setup,
                  const PhPrediction* prediction,
                  const PhMeasurement* measurement,
                  const PhSpectrum* function);

/// Prints a row for each harmonic, with the THD figures repeated in each.
void
cli_print_spectra_csv(const CliSetup* setup,
                      const PhPrediction* prediction,
                      const PhMeasurement* measurement,
                      const PhSpectrum* function);

/// Sets "ideal" and "predicted".
void
cli_json_add_prediction(json_t* root, const PhPrediction* prediction);

/// Sets "ideal", "predicted", "measured", "difference_db" and "pass".
void
cli_json_add_comparison(json_t* root, const CliComparison* comparison);

/// Sets "method", "approximation" and "notes".
void
cli_json_add_method(json_t* root,
                    const CliSetup* setup,
                    const PhPrediction* prediction);

#endif
