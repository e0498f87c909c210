#include "core/text/unicode.h"

#include <stdbool.h>
#include <string.h>

#define REPLACEMENT "\xEF\xBF\xBD"

uint32_t
ph_next_character(const char** text)
{
  static const uint32_t smallest[] = {0, 0x80, 0x800, 0x10000};
  const unsigned char* const bytes = (const unsigned char*)(*text)++;
  if (bytes[0] < 0x80) {
    return bytes[0];
  }
  if (bytes[0] < 0xC0 || bytes[0] > 0xF4) {
    return PH_INVALID_CHARACTER;
  }

  const int more = 1 + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
  uint32_t code = bytes[0] & (0x3FU >> more);
  for (int i = 1; i <= more; ++i) {
    if ((bytes[i] & 0xC0U) != 0x80) {
      return PH_INVALID_CHARACTER;
    }
    code = code << 6U | (bytes[i] & 0x3FU);
  }
  if (code < smallest[more] || code > 0x10FFFF ||
      (code >= 0xD800 && code <= 0xDFFF)) {
    return PH_INVALID_CHARACTER;
  }
  *text += more;
  return code;
}

// wcwidth() would need a UTF-8 locale, and the command stays in the C locale.
size_t
ph_text_columns(const char* text)
{
  size_t width = 0;
  while (*text) {
    const uint32_t code = ph_next_character(&text);
    const bool combining = code >= 0x300 && code <= 0x36F;
    const bool wide = (code >= 0x2E80 && code <= 0xD7A3) ||
                      (code >= 0xFF01 && code <= 0xFF60) ||
                      (code >= 0x1F300 && code < 0x1FB00);
    width += (size_t)(1 + wide - combining);
  }
  return width;
}

void
ph_text_clean(char* clean, size_t size, const char* text)
{
  size_t used = 0;
  while (text && *text) {
    const char* piece = text;
    const uint32_t code = ph_next_character(&text);
    size_t bytes = (size_t)(text - piece);

    // Cairo refuses a whole string that holds one of Unicode's noncharacters.
    if (code == PH_INVALID_CHARACTER || (code >= 0xFDD0 && code <= 0xFDEF) ||
        (code & 0xFFFEU) == 0xFFFEU) {
      piece = REPLACEMENT;
      bytes = strlen(REPLACEMENT);
    } else if (code < 0x20 || code == 0x7F) {
      piece = " ";
    }
    if (used + bytes >= size) {
      break;
    }
    memcpy(clean + used, piece, bytes);
    used += bytes;
  }
  if (size > 0) {
    clean[used] = '\0';
  }
}
