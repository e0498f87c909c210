// The harmonics that design is asked for.

#ifndef PH_CLI_OPTIONS_HARMONIC_H
#define PH_CLI_OPTIONS_HARMONIC_H

#include "cli/options/args.h"

/**
   Reads every --harmonic, and every bare argument as one more. Harmonic k
   becomes a signed ratio to the fundamental, which is 1; the others are 0.
*/
bool
cli_read_harmonics(const CliArgs* args, double ratios[PH_TERMS]);

#endif
