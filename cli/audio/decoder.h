// Decodes the samples of one segment of a file, with libsndfile or libmpg123.

#ifndef PH_CLI_AUDIO_DECODER_H
#define PH_CLI_AUDIO_DECODER_H

#include "cli/audio/container.h"
#include "cli/audio/mpeg.h"

#include <sndfile.h>

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
  CliSegment segment;
  SF_INFO info; ///< `frames` is 0 if the length is unknown
  CliInput* input;
  SNDFILE* file;
  CliMpeg* mpeg;
  uint64_t offset;   ///< libsndfile's place in the segment, in bytes
  sf_count_t frames; ///< Decoded so far
} CliDecoder;

/// The decoder must stay where it is until it is closed.
bool
cli_decoder_open(CliDecoder* decoder,
                 CliInput* input,
                 const CliSegment* segment);

/// Returns fewer frames than asked only at the end. By then `segment.damaged`
/// says whether audio was missing.
size_t
cli_decoder_read(CliDecoder* decoder, double* samples, size_t frames);

/// Whether the end came at damage, with more of the segment still to decode.
bool
cli_decoder_gave_up(CliDecoder* decoder);

/// Takes a decoder that is zeroed, or closed already, too.
void
cli_decoder_close(CliDecoder* decoder);

#endif
