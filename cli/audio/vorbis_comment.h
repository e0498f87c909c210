// Vorbis comments and pictures, which FLAC, Ogg Vorbis and Opus share.

#ifndef PH_CLI_AUDIO_VORBIS_COMMENT_H
#define PH_CLI_AUDIO_VORBIS_COMMENT_H

#include "cli/audio/metadata.h"

/// Reads the tags, and the pictures and the channel mask that may be among
/// them.
void
cli_read_vorbis_comment(CliCursor comment, CliMetadata* metadata);

/// Appends the tags, and a channel mask unless FLAC's default is the same.
void
cli_put_vorbis_comment(CliBytes* out,
                       const CliMetadata* metadata,
                       int channels);

/// Adds the body of a FLAC picture block, which `spare_in` get in another way.
void
cli_add_picture(CliMetadata* metadata, CliCursor picture, unsigned spare_in);

#endif
