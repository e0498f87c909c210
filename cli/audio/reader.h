// Reads audio from a file, a pipe or "-", in constant memory.

#ifndef PH_CLI_AUDIO_READER_H
#define PH_CLI_AUDIO_READER_H

#include "cli/audio/metadata.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define CLI_MAX_CHANNELS 64

typedef struct {
  const char* name; ///< For messages
  double rate_hz;   ///< Inside the range that the core takes
  int channels;
  int64_t frames; ///< What to expect, or 0 if that is unknown
  int format;     ///< libsndfile's SF_FORMAT_ bits
} CliAudioInfo;

typedef struct CliReader CliReader;

typedef enum {
  CLI_READ_ONCE,
  CLI_READ_AGAIN, ///< It can be rewound; a pipe is first copied to disk
} CliReadMode;

/// Returns NULL after an error. `path` must last as long as the reader.
CliReader*
cli_reader_open(const char* path, CliReadMode mode);

/// The same for a file that messages should call `name`.
CliReader*
cli_reader_open_as(const char* path, const char* name);

void
cli_reader_close(CliReader* reader);

const CliAudioInfo*
cli_reader_info(const CliReader* reader);

/// It lasts until the reader is rewound or closed.
const CliMetadata*
cli_reader_metadata(const CliReader* reader);

/**
   Reads interleaved frames, and returns fewer than asked only at the end or
   after an error. A file that ends early gets a warning. Float files can hold
   NaN and infinity.
*/
size_t
cli_reader_read(CliReader* reader, double* samples, size_t frames);

/// Whether a read has failed, and printed its error. Ask after the last read.
bool
cli_reader_failed(const CliReader* reader);

bool
cli_reader_rewind(CliReader* reader);

/// Fails unless the file has `channel`, counted from 1. 0 passes.
bool
cli_reader_check_channel(const CliReader* reader, int channel);

/// Whether writing to `path`, or to "-", would overwrite what is being read.
bool
cli_reader_is_file(const CliReader* reader, const char* path);

#endif
