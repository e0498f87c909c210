#include "cli/text/unicode.h"

#include "cli/message.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

uint32_t
cli_next_character(const char** text)
{
  static const uint32_t smallest[] = {0, 0x80, 0x800, 0x10000};
  const unsigned char* const bytes = (const unsigned char*)(*text)++;
  if (bytes[0] < 0x80) {
    return bytes[0];
  }
  if (bytes[0] < 0xC0 || bytes[0] > 0xF4) {
    return CLI_INVALID_CHARACTER;
  }

  const int more = 1 + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
  uint32_t code = bytes[0] & (0x3FU >> more);
  for (int i = 1; i <= more; ++i) {
    if ((bytes[i] & 0xC0U) != 0x80) {
      return CLI_INVALID_CHARACTER;
    }
    code = code << 6U | (bytes[i] & 0x3FU);
  }
  if (code < smallest[more] || code > 0x10FFFF ||
      (code >= 0xD800 && code <= 0xDFFF)) {
    return CLI_INVALID_CHARACTER;
  }
  *text += more;
  return code;
}

// wcwidth() would need a UTF-8 locale, and the command stays in the C locale.
size_t
cli_text_width(const char* text)
{
  size_t width = 0;
  while (*text) {
    const uint32_t code = cli_next_character(&text);
    const bool combining = code >= 0x300 && code <= 0x36F;
    const bool wide = (code >= 0x2E80 && code <= 0xD7A3) ||
                      (code >= 0xFF01 && code <= 0xFF60) ||
                      (code >= 0x1F300 && code < 0x1FB00);
    width += (size_t)(1 + wide - combining);
  }
  return width;
}

static char*
escape(const char* text, bool controls)
{
  char* const copy = cli_alloc(4 * strlen(text) + 1, 1);
  char* out = copy;
  while (*text) {
    const char* byte = text;
    const uint32_t code = cli_next_character(&text);
    const bool control = code < 0x20 || (code >= 0x7F && code < 0xA0);
    for (; byte < text; ++byte) {
      if (code == CLI_INVALID_CHARACTER || (controls && control)) {
        out += snprintf(out, 5, "\\x%02X", (unsigned char)*byte);
      } else {
        *out++ = *byte;
      }
    }
  }
  return copy;
}

char*
cli_valid_utf8(const char* text)
{
  return escape(text, false);
}

char*
cli_printable(const char* text)
{
  return escape(text, true);
}
