// Builds and parses the binary fields of file headers.

#ifndef PH_CLI_AUDIO_BYTES_H
#define PH_CLI_AUDIO_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/// A buffer that grows. Start with zeros, and free `data` with free().
typedef struct {
  unsigned char* data;
  size_t size;
  size_t capacity;
} CliBytes;

/// Appends `size` bytes, or zeros if `data` is NULL. Returns where they start.
unsigned char*
cli_put(CliBytes* bytes, const void* data, size_t size);

/// Appends text, without its terminator.
void
cli_put_text(CliBytes* bytes, const char* text);

/// Appends the low `size` bytes of `value`, the most significant first.
void
cli_put_be(CliBytes* bytes, uint64_t value, size_t size);

/// The same, with the least significant byte first.
void
cli_put_le(CliBytes* bytes, uint64_t value, size_t size);

/// A place in bytes that are being parsed. It never passes their end.
typedef struct {
  const unsigned char* at;
  size_t left;
  bool big_endian;
} CliCursor;

/// Steps past `size` bytes, or as many as are left, and returns them.
CliCursor
cli_take(CliCursor* cursor, uint64_t size);

/// Steps past text and its terminator, and returns the text.
CliCursor
cli_take_text(CliCursor* cursor, char terminator);

/// Steps past an unsigned number of `size` bytes. It is 0 if it is cut short.
uint64_t
cli_take_number(CliCursor* cursor, size_t size);

bool
cli_starts_with(CliCursor cursor, const char* text);

/// A cursor on text, without its terminator.
CliCursor
cli_text_cursor(const char* text);

#endif
