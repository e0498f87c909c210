// Tells the tones that were meant from a recording's background.

#ifndef PH_CLI_ANALYSIS_BACKGROUND_H
#define PH_CLI_ANALYSIS_BACKGROUND_H

#include "cli/analysis/scan.h"

/**
   Drops from a scan, with a warning, the channels that hold only hum or
   crosstalk, and the hum between steps. It also drops steps that are only part
   of another sound, unless there are no others. The loudest tone that is not
   such a part always stays.
*/
void
cli_drop_background(CliScan* scan);

#endif
