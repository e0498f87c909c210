// What fit says of a model: its figures, and where it cannot be trusted.

#ifndef PH_CLI_REPORT_FIT_REPORT_H
#define PH_CLI_REPORT_FIT_REPORT_H

#include "cli/report/result.h"
#include "core/fit/fit.h"

typedef struct {
  PhFit fit;
  CliResult result;
  const char* dry; ///< NULL for a sine
  const char* wet;
  int channel;
  double rate_hz;
} CliFitReport;

void
cli_fit_warn(const CliFitReport* report);

/// Prints the report in the form that `args` ask for.
void
cli_fit_print(const CliFitReport* report, const CliArgs* args);

#endif
