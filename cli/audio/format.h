// Chooses the container and the sample format of an output file.

#ifndef PH_CLI_AUDIO_FORMAT_H
#define PH_CLI_AUDIO_FORMAT_H

#include "cli/args.h"
#include "cli/audio/reader.h"

#include <sndfile.h>

#include <stdbool.h>

/**
   Sets `info` for audio like `source`, from the name's extension and --format.
   Without that option, the source's format is kept if the container has it.

   A WAV that is too large, or of unknown length, is SF_FORMAT_RF64. A WAV for
   a pipe is SF_FORMAT_RAW, and its header is the caller's job.
*/
bool
cli_choose_format(const CliArgs* args,
                  const char* path,
                  const CliAudioInfo* source,
                  SF_INFO* info);

#endif
