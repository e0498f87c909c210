// The parts of a report that describe a measured tone.

#ifndef PH_CLI_REPORT_MEASUREMENT_H
#define PH_CLI_REPORT_MEASUREMENT_H

#include "cli/analysis/scan.h"
#include "cli/report/table.h"

#include <jansson.h>

/// Tables for people stop at this harmonic.
#define CLI_SHOWN_HARMONICS 16

/// A spectrum with its THD+N, noise, spur and flutter; null unless it is
/// steady.
json_t*
cli_json_measurement(const PhMeasurement* measurement);

/// Sets "channel" and "span".
void
cli_json_add_span(json_t* root, const CliFileTone* tone);

/// Prints the fields File and Span, and Flutter if there is any.
void
cli_print_span(const CliScan* scan, const CliFileTone* tone);

/// Prints the field Band, unless the band is the usual one and unweighted.
void
cli_print_band(const CliScan* scan);

/// Prints the whole report on one tone.
void
cli_print_tone(const CliScan* scan, const CliFileTone* tone);

/// A table with a row for each tone.
CliTable*
cli_tone_table_new(void);

void
cli_tone_table_add(CliTable* table,
                   const CliScan* scan,
                   const CliFileTone* tone);

#endif
