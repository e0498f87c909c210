// UTF-8 text from users, which may be invalid or hold control characters.

#ifndef PH_CLI_TEXT_UNICODE_H
#define PH_CLI_TEXT_UNICODE_H

#include <stddef.h>
#include <stdint.h>

#define CLI_INVALID_CHARACTER UINT32_MAX

/// Reads one character and steps past it, or past one byte if it is invalid.
uint32_t
cli_next_character(const char** text);

/// The columns that `text` takes on a terminal.
size_t
cli_text_width(const char* text);

/// A copy, to be freed, with each invalid byte written as \xNN.
char*
cli_valid_utf8(const char* text);

/// The same, with control characters written so too: safe on a terminal.
char*
cli_printable(const char* text);

#endif
