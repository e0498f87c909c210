// Chooses the container and the sample format of an output file.

#ifndef PH_CLI_AUDIO_FORMAT_H
#define PH_CLI_AUDIO_FORMAT_H

#include "cli/audio/container.h"
#include "cli/audio/reader.h"
#include "cli/options/args.h"

#include <stdbool.h>

/**
   Sets up `header` for audio like `source`, from the name's extension and
   --format. Without that option, the source's sample format is kept if the
   container has it. The header's `info` is for libsndfile, which writes FLAC
   or else bare samples.
*/
bool
cli_choose_format(const CliArgs* args,
                  const char* path,
                  const CliAudioInfo* source,
                  CliHeader* header);

#endif
