// The containers of audio files: where their samples lie, and their metadata.
//
// libsndfile codes the samples. The headers are read and written here, because
// it drops most metadata and does not say when a file is cut short or goes on.

#ifndef PH_CLI_AUDIO_CONTAINER_H
#define PH_CLI_AUDIO_CONTAINER_H

#include "cli/audio/bytes.h"
#include "cli/audio/input.h"
#include "cli/audio/metadata.h"

#include <sndfile.h>

#include <stdbool.h>
#include <stdint.h>

/// One recording in a file. Files that were joined with `cat` hold several.
typedef struct {
  uint64_t start; ///< Of the bytes to decode
  uint64_t end;   ///< As the header promises, or CLI_UNKNOWN_SIZE
  uint64_t next;  ///< Where another segment could start, or CLI_UNKNOWN_SIZE

  /// If its format is set, the bytes are bare samples of that kind. Otherwise
  /// they start with a header that libsndfile reads.
  SF_INFO raw;
  bool mpeg;    ///< The bytes are MPEG frames instead
  bool damaged; ///< The container shows that some audio is missing
} CliSegment;

/// What a header is made from.
typedef struct {
  CliContainer container;
  SF_INFO info;
  uint64_t frames; ///< Or CLI_UNKNOWN_SIZE
  const CliMetadata* metadata;
  bool rf64;           ///< A WAV is RF64, whatever its size
  bool room_for_rf64;  ///< A WAV can become RF64 with a header of the same size
  CliBytes flac_start; ///< The header that the FLAC encoder wrote
} CliHeader;

/// The size of the samples that follow a header, or CLI_UNKNOWN_SIZE.
uint64_t
cli_data_bytes(const CliHeader* header);

/**
   Each of these reads the container at `segment->start`, fills in the rest of
   the segment, and adds to `metadata`. It returns false after an error. A
   header that makes no sense is left for libsndfile to refuse.
*/
typedef bool
CliReadContainer(CliInput* input, CliSegment* segment, CliMetadata* metadata);

CliReadContainer cli_read_wav, cli_read_w64, cli_read_aiff, cli_read_caf,
  cli_read_flac, cli_read_au, cli_read_ogg, cli_read_mpeg;

/// Each of these appends all that comes before the samples.
typedef void
CliWriteHeader(const CliHeader* header, CliBytes* out);

CliWriteHeader cli_write_wav, cli_write_w64, cli_write_aiff, cli_write_caf,
  cli_write_flac, cli_write_au;

/// Whether one of the containers above starts at `offset`.
bool
cli_has_container(CliInput* input, uint64_t offset);

/// Reads the container at `offset`, whatever its kind.
bool
cli_read_container(CliInput* input,
                   uint64_t offset,
                   CliSegment* segment,
                   CliMetadata* metadata);

/// Whether an ID3, APE or Lyrics3 tag starts at `offset`.
bool
cli_has_appended_tag(CliInput* input, uint64_t offset);

#endif
