// UTF-8 text from users, which may be invalid or hold control characters.

#ifndef PH_TEXT_UNICODE_H
#define PH_TEXT_UNICODE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PH_INVALID_CHARACTER UINT32_MAX

/// Reads one character and steps past it, or past one byte if it is invalid.
uint32_t
ph_next_character(const char** text);

/// The columns that `text` takes on a terminal.
size_t
ph_text_columns(const char* text);

/**
   Copies as many whole characters as fit in `size` bytes, made safe to draw.
   What is not valid UTF-8 becomes U+FFFD, and a control character a space. NULL
   is taken as empty.
*/
void
ph_text_clean(char* clean, size_t size, const char* text);

/// Whether `c` is 0 to 9.
static inline bool
ph_is_digit(char c)
{
  return c >= '0' && c <= '9';
}

/// tolower(), for ASCII letters alone, so that no locale changes it.
static inline char
ph_ascii_lower(char c)
{
  return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

/// toupper(), in the same way.
static inline char
ph_ascii_upper(char c)
{
  return (char)(c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c);
}

#endif
