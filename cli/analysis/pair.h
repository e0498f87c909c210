// Reads the parts of a dry and a wet file that a fit needs. Memory does not
// depend on the files' length.

#ifndef PH_CLI_ANALYSIS_PAIR_H
#define PH_CLI_ANALYSIS_PAIR_H

#include "core/fit/delay.h"

/// A fit uses this many frames, around the dry file's peak.
#define CLI_PAIR_FRAMES ((size_t)131072)

/// The wet file may be this many frames late or early.
#define CLI_PAIR_MAX_DELAY ((size_t)480000)

typedef struct {
  PhAudioExcerpt dry;
  PhAudioExcerpt wet;
  double rate_hz;
  int channel;     ///< From 1. A mono file serves for any.
  double* samples; ///< Holds both excerpts; free() it whatever happens
} CliPair;

/// A `channel` of 0 takes the first that is within 20 dB of the peak: in the
/// dry file, or in the wet one if only that has several.
bool
cli_pair_read(CliPair* pair, const char* dry, const char* wet, int channel);

#endif
