// Reads one channel of a recording, in constant memory.

#ifndef PH_CLI_ANALYSIS_CHANNEL_H
#define PH_CLI_ANALYSIS_CHANNEL_H

#include "cli/audio/reader.h"

/// Larger samples are faults. Some programs write floats that go to 2³¹.
#define CLI_MAX_SAMPLE 1e12

/**
   Reads `frames` samples of `channel`, counted from 1, and sets it to how many
   there were. NULL `samples` skips them. Fails on NaN or infinity.
*/
bool
cli_channel_read(CliReader* reader,
                 int channel,
                 double* samples,
                 size_t* frames);

/// Warns if the samples, which are from `name`, have flat tops at full scale.
void
cli_channel_warn_clipped(const char* name,
                         const double* samples,
                         size_t frames);

#endif
