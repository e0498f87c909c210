#include "cli/base/escape.h"

#include "cli/base/message.h"
#include "core/text/unicode.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

static char*
escape(const char* text, bool controls)
{
  char* const copy = cli_alloc(4 * strlen(text) + 1, 1);
  char* out = copy;
  while (*text) {
    const char* byte = text;
    const uint32_t code = ph_next_character(&text);
    const bool control = code < 0x20 || (code >= 0x7F && code < 0xA0);
    for (; byte < text; ++byte) {
      if (code == PH_INVALID_CHARACTER || (controls && control)) {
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
