// The two ways in which compare takes its tone from a file.

#ifndef PH_CLI_COMPARE_FILE_H
#define PH_CLI_COMPARE_FILE_H

#include "cli/args.h"
#include "cli/audio/scan.h"
#include "cli/comparison.h"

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
