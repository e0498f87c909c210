// Writes audio to a file that appears whole or not at all, or to a pipe.

#ifndef PH_CLI_AUDIO_WRITER_H
#define PH_CLI_AUDIO_WRITER_H

#include "cli/audio/reader.h"
#include "cli/options/args.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct CliWriter CliWriter;

/**
   Opens `path` for audio like `source`, whose format may be 0, as --format and
   --no-dither say. `metadata` may be NULL, and must last as long as the
   writer. Returns NULL after an error.
*/
CliWriter*
cli_writer_open(const CliArgs* args,
                const char* path,
                const CliAudioInfo* source,
                const CliMetadata* metadata);

/// Takes finite, interleaved frames, and shows progress.
bool
cli_writer_write(CliWriter* writer, const double* samples, size_t frames);

/// Keeps the file if `keep`, and warns of overs and of metadata that it lacks.
/// Returns whether it was kept.
bool
cli_writer_close(CliWriter* writer, bool keep);

#endif
