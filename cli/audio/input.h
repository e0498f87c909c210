// The bytes of a file, a pipe or "-", read at any offset.
//
// A pipe streams through a small buffer for as long as it is read in order.
// Once its size or a distant part is asked for, it is copied to a nameless
// file.

#ifndef PH_CLI_AUDIO_INPUT_H
#define PH_CLI_AUDIO_INPUT_H

#include "cli/audio/bytes.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/stat.h>

#define CLI_UNKNOWN_SIZE UINT64_MAX

typedef struct {
  const char* name;   ///< For messages
  struct stat status; ///< Of the file that was named
  uint64_t size;      ///< CLI_UNKNOWN_SIZE until the end of a pipe has come
  bool failed;        ///< An error has been printed, and reads give nothing
  bool streaming;
  int fd;
  int64_t origin;  ///< The offset at which `buffer`, or else the file, starts
  CliBytes buffer; ///< What a pipe has given that may still be needed
} CliInput;

/// `name` must last as long as the input. Close it even after an error.
bool
cli_input_open(CliInput* input, const char* path, const char* name);

void
cli_input_close(CliInput* input);

/// Returns fewer than `size` bytes only at the end, or after an error.
size_t
cli_input_read(CliInput* input, uint64_t offset, void* bytes, size_t size);

/// The same into `bytes`, which it empties first. The cursor is big-endian.
CliCursor
cli_input_load(CliInput* input, uint64_t offset, size_t size, CliBytes* bytes);

/// Whether `text`, of at most 16 bytes, stands at `offset`.
bool
cli_input_has(CliInput* input, uint64_t offset, const char* text);

/// Promises that nothing before `offset` will be read from a pipe again.
void
cli_input_release(CliInput* input, uint64_t offset);

/// Copies a pipe to disk, so that any part can be read, and returns the size.
uint64_t
cli_input_whole(CliInput* input);

#endif
