// A dry and a wet signal, ready to be fitted: from two files, from a device
// that is played now, or from a recording of the probe signal. Files are read
// on demand, so memory does not depend on their length.

#ifndef PH_CLI_ANALYSIS_PAIR_H
#define PH_CLI_ANALYSIS_PAIR_H

#include "cli/audio/reader.h"
#include "cli/options/args.h"
#include "core/fit/excerpts.h"

/// Where a signal's samples are: in a file, or else in memory.
typedef struct {
  PhSignal signal;
  const char* name; ///< NULL for the capture signal
  int channel;      ///< From 1; 0 if there is no choice of channels

  CliReader* reader;

  long position; ///< The reader's
  float* samples;
} CliTrack;

/// It must stay where it was opened. Close it whatever the result.
typedef struct {
  CliTrack dry;
  CliTrack wet;
  double rate_hz;
  int other_channel; ///< One more of the wet file that has a signal; or 0
  char* device_name;
  double removed_frames; ///< Of delay, which the wet signal is rid of already
} CliPair;

/// A `channel` of 0 takes the first that is within 20 dB of the peak: in the
/// dry file, or in the wet one if only that has several. A mono file serves for
/// any.
bool
cli_pair_open_files(CliPair* pair,
                    const char* dry,
                    const char* wet,
                    int channel);

/// Sends the capture signal, at --level, through the DEVICE of `args`.
bool
cli_pair_open_device(CliPair* pair, const CliArgs* args, double rate_hz);

/// Takes the capture signal's reply from the file that --recorded names.
bool
cli_pair_open_recording(CliPair* pair, const CliArgs* args);

void
cli_pair_close(CliPair* pair);

#endif
