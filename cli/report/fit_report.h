// What fit says of a model: its figures, and where it cannot be trusted.

#ifndef PH_CLI_REPORT_FIT_REPORT_H
#define PH_CLI_REPORT_FIT_REPORT_H

#include "cli/analysis/pair.h"
#include "cli/report/result.h"
#include "core/fit/fit.h"
#include "core/text/format.h"

typedef enum {
  CLI_FIT_SINE,   ///< A plain curve, from the reply to a sine
  CLI_FIT_PLAIN,  ///< A plain curve, from a pair
  CLI_FIT_MEMORY, ///< The whole path, from a pair
} CliFitKind;

typedef struct {
  CliFitKind kind;
  PhFit fit;
  CliResult result;
  CliPair pair; ///< A sine sets only the rate and what concerns the wet file
} CliFitReport;

void
cli_fit_warn(const CliFitReport* report);

/// What the model is, and what is claimed for it, for a saved preset.
PhWords
cli_fit_description(const CliFitReport* report);

/// Where a plain curve's THD holds, such as "from -20 to -1 dBFS".
PhWords
cli_fit_range(const PhFit* fit);

/// How good a match an error-to-signal ratio is, such as "a close match".
const char*
cli_fit_grade(double esr);

/// Prints the report in the form that `args` ask for.
void
cli_fit_print(const CliFitReport* report, const CliArgs* args);

#endif
