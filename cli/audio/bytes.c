#include "cli/audio/bytes.h"

#include "cli/base/message.h"

#include <stdlib.h>
#include <string.h>

unsigned char*
cli_put(CliBytes* bytes, const void* data, size_t size)
{
  if (!bytes->data || bytes->size + size > bytes->capacity) {
    bytes->capacity = 2 * bytes->size + size + 1;
    bytes->data = cli_need(realloc(bytes->data, bytes->capacity));
  }
  unsigned char* const start = bytes->data + bytes->size;
  bytes->size += size;
  return data ? memcpy(start, data, size) : memset(start, 0, size);
}

void
cli_put_text(CliBytes* bytes, const char* text)
{
  cli_put(bytes, text, strlen(text));
}

void
cli_put_be(CliBytes* bytes, uint64_t value, size_t size)
{
  unsigned char* const start = cli_put(bytes, NULL, size);
  for (size_t i = size; i > 0; --i, value >>= 8U) {
    start[i - 1] = (unsigned char)value;
  }
}

void
cli_put_le(CliBytes* bytes, uint64_t value, size_t size)
{
  unsigned char* const start = cli_put(bytes, NULL, size);
  for (size_t i = 0; i < size; ++i, value >>= 8U) {
    start[i] = (unsigned char)value;
  }
}

CliCursor
cli_take(CliCursor* cursor, uint64_t size)
{
  CliCursor taken = *cursor;
  taken.left = size < cursor->left ? (size_t)size : cursor->left;
  if (taken.left > 0) {
    cursor->at += taken.left;
    cursor->left -= taken.left;
  }
  return taken;
}

CliCursor
cli_take_text(CliCursor* cursor, char terminator)
{
  size_t length = 0;
  while (length < cursor->left && (char)cursor->at[length] != terminator) {
    ++length;
  }
  const CliCursor text = cli_take(cursor, length);
  cli_take(cursor, 1);
  return text;
}

uint64_t
cli_take_number(CliCursor* cursor, size_t size)
{
  const CliCursor field = cli_take(cursor, size);
  uint64_t value = 0;
  for (size_t i = 0; i < size && field.left == size; ++i) {
    value = value << 8U | field.at[field.big_endian ? i : size - 1 - i];
  }
  return value;
}

bool
cli_starts_with(CliCursor cursor, const char* text)
{
  const size_t length = strlen(text);
  return cursor.at && cursor.left >= length &&
         memcmp(cursor.at, text, length) == 0;
}

CliCursor
cli_text_cursor(const char* text)
{
  return (CliCursor){(const unsigned char*)text, strlen(text), false};
}
