// Decodes MP3 and MP2 with libmpg123. libsndfile stops at the length that a
// file gives or that it estimates, which may be a small part of the audio.

#ifndef PH_CLI_AUDIO_MPEG_H
#define PH_CLI_AUDIO_MPEG_H

#include "cli/audio/container.h"

#include <sndfile.h>

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct CliMpeg CliMpeg;

/// Whether a frame starts at `offset`. After a tag, padding may come first.
bool
cli_has_mpeg_frame(CliInput* input, uint64_t offset, bool after_tag);

/// Sets `info`, and returns NULL if the segment holds no frame.
CliMpeg*
cli_mpeg_open(CliInput* input, CliSegment* segment, SF_INFO* info);

/**
   Returns fewer frames than asked at the end of the segment. It marks the
   segment as damaged if audio is missing. Where the rate or the channels
   change, it ends, and sets the segment's `next` to that place.
*/
size_t
cli_mpeg_read(CliMpeg* mpeg, double* samples, size_t frames);

/// Takes NULL too.
void
cli_mpeg_close(CliMpeg* mpeg);

#endif
