// The two ways in which compare takes its tone from a file.

#ifndef PH_CLI_ANALYSIS_COMPARE_FILE_H
#define PH_CLI_ANALYSIS_COMPARE_FILE_H

#include "cli/analysis/comparison.h"
#include "cli/analysis/scan.h"
#include "cli/options/args.h"

#include <stdbool.h>

/**
   Each takes a setup that is read but not finished, moves it to what the file
   holds, and sets the prediction and the measurement. Free `scan` either way.
*/
bool
cli_compare_input(const CliArgs* args,
                  CliSetup* setup,
                  CliScan* scan,
                  CliComparison* comparison);

bool
cli_compare_recorded(const CliArgs* args,
                     CliSetup* setup,
                     CliScan* scan,
                     CliComparison* comparison);

#endif
