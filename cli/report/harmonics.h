// The reports of predict and compare, and the parts that measure shares.

#ifndef PH_CLI_REPORT_HARMONICS_H
#define PH_CLI_REPORT_HARMONICS_H

#include "cli/analysis/comparison.h"

#include <jansson.h>

/// Tables for people stop at this harmonic.
#define CLI_SHOWN_HARMONICS 16

/// Prints THD, harmonics and notes. `measurement` may be NULL.
void
cli_print_spectra(const CliSetup* setup,
                  const PhPrediction* prediction,
                  const PhMeasurement* measurement);

/// Prints a row for each harmonic, with the THD figures repeated in each.
void
cli_print_spectra_csv(const CliSetup* setup,
                      const PhPrediction* prediction,
                      const PhMeasurement* measurement);

/// Sets "ideal" and "predicted".
void
cli_json_add_prediction(json_t* root, const PhPrediction* prediction);

/// A spectrum with "thdn_db", "sinad_db" and "snr_db"; null unless it is
/// steady.
json_t*
cli_json_measurement(const PhMeasurement* measurement);

/// Sets "ideal", "predicted", "measured", "difference_db" and "pass".
void
cli_json_add_comparison(json_t* root, const CliComparison* comparison);

/// Sets "method", "approximation" and "notes".
void
cli_json_add_method(json_t* root,
                    const CliSetup* setup,
                    const PhPrediction* prediction);

/// Prints the fields File and Span.
void
cli_print_span(const CliScan* scan, const CliFileTone* tone);

/// Sets "channel" and "span".
void
cli_json_add_span(json_t* root, const CliFileTone* tone);

#endif
