// The few parts of a WAV header that libsndfile cannot handle for us: it does
// not write one to a pipe, and it stops reading at a length that a streaming
// program only guessed. Nothing here prints.

#ifndef PH_CLI_AUDIO_WAV_H
#define PH_CLI_AUDIO_WAV_H

#include <sndfile.h>

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define CLI_UNKNOWN_SIZE UINT64_MAX

typedef struct {
  SF_INFO raw; ///< How to read the data as SF_FORMAT_RAW
  uint64_t frame_bytes;
  uint64_t data_bytes; ///< As the header has it, or CLI_UNKNOWN_SIZE
  bool big_endian;
} CliWavLayout;

/**
   Looks at the start of a stream of `file_bytes`, which may be unknown.

   Returns 0 unless it is a WAV of plain samples. A result above `size` asks for
   a head of that size. Otherwise it is the data's offset, and `layout` is set.
*/
size_t
cli_wav_parse(const unsigned char* head,
              size_t size,
              uint64_t file_bytes,
              CliWavLayout* layout);

#define CLI_WAV_HEADER_SIZE 44

/// A header for little-endian data. A size too large for it is left open.
void
cli_wav_header(const SF_INFO* info,
               uint64_t data_bytes,
               unsigned char header[CLI_WAV_HEADER_SIZE]);

/// The size of an integer or floating-point sample of this format; else 0.
unsigned
cli_sample_bytes(int format);

/// Whether this format's samples are floating-point numbers.
bool
cli_format_is_float(int format);

#endif
