// ID3 tags, which MP3 files have, and which WAV and AIFF can hold in a chunk.

#ifndef PH_CLI_AUDIO_ID3_H
#define PH_CLI_AUDIO_ID3_H

#include "cli/audio/input.h"
#include "cli/audio/metadata.h"

#include <stdint.h>

/// The id under which a whole ID3v2 tag is kept among the chunks.
#define CLI_ID3_CHUNK "id3 "

/// Keeps an ID3v2 tag as a chunk, and adds its texts and its pictures.
void
cli_read_id3(CliCursor tag, CliMetadata* metadata);

/// The same for any tags at `offset`. Returns the offset that follows them.
uint64_t
cli_read_id3_tags(CliInput* input, uint64_t offset, CliMetadata* metadata);

/// Reads the ID3v1 tag that may end a file, and notes an APE tag there.
void
cli_read_last_tags(CliInput* input, CliMetadata* metadata);

#endif
