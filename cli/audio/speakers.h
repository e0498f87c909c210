// Which loudspeaker each channel is for. Containers say this in several ways,
// and all are turned into WAV's: a channel mask, with the channels in the order
// of its bits.

#ifndef PH_CLI_AUDIO_SPEAKERS_H
#define PH_CLI_AUDIO_SPEAKERS_H

#include "cli/audio/bytes.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/// The loudspeakers that a channel mask can name.
#define CLI_SPEAKER_COUNT 18

typedef struct {
  bool known;     ///< The file has a mask, or the like. That mask may be 0.
  bool ambisonic; ///< The channels are B-format, in Furse-Malham order
  uint32_t mask;

  /// The file's channel for each place in the mask's order. `order_count` is 0
  /// if they are in that order already.
  unsigned char order[CLI_SPEAKER_COUNT];
  size_t order_count;
} CliSpeakers;

/// The layout that FLAC gives to this many channels, unless a tag overrides it.
uint32_t
cli_default_mask(int channels);

/// Whether a file that names no layout would be taken in the same way.
bool
cli_speakers_are_implied(const CliSpeakers* speakers, int channels);

/// The layout of Vorbis, which Opus shares.
CliSpeakers
cli_vorbis_speakers(int channels);

/// Reads the channel layout chunk of CAF and AIFF. A layout that no mask can
/// express is not `known`.
CliSpeakers
cli_read_apple_speakers(CliCursor chunk);

/// Appends the body of that chunk. Returns false if it cannot hold `speakers`.
bool
cli_put_apple_speakers(CliBytes* chunk,
                       const CliSpeakers* speakers,
                       int channels);

/// Puts interleaved frames in the order of the mask.
void
cli_speakers_sort(const CliSpeakers* speakers,
                  double* samples,
                  size_t frames,
                  size_t channels);

#endif
