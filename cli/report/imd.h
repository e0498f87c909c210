// The report on intermodulation.

#ifndef PH_CLI_REPORT_IMD_H
#define PH_CLI_REPORT_IMD_H

#include "cli/options/setup.h"
#include "core/measure/imd_meter.h"

#include <jansson.h>
#include <stdbool.h>

typedef struct {
  PhImdTest test;
  const CliSetup* setup;  ///< Its path and level count only with a prediction
  const PhImd* predicted; ///< NULL for a measurement alone
  const PhImdMeasurement* measurement; ///< NULL if a tone did not come through
  const char* file; ///< The name of the recording, if one was measured
  int channel;
} CliImdReport;

/// {"d2_percent", "d3_percent", "total_percent", "total_db", "lines"}. Every
/// figure is null if `figures` is.
json_t*
cli_json_imd(PhImdTest test, const PhImd* figures);

json_t*
cli_json_imd_report(const CliImdReport* report);

/// Prints the whole report for people, or its figures as CSV.
void
cli_print_imd_report(const CliImdReport* report, bool csv);

#endif
