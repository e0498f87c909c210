// Typed or pasted mathematics as plain ASCII, with a cursor. The parsers of
// values, lists and formulas share it. It neither allocates nor prints.

#ifndef PH_CLI_TEXT_SCANNER_H
#define PH_CLI_TEXT_SCANNER_H

#include <stdbool.h>
#include <stddef.h>

/// The longest value of an option, in bytes.
#define CLI_MAX_TEXT 4096

/// Stands for ± in a scanner's text.
#define CLI_PLUS_MINUS '\001'

typedef struct {
  const char* problem; ///< The cause and the remedy; NULL if all is well
  size_t offset;       ///< The place, in bytes from the start of the text
} CliTextError;

typedef struct {
  char text[3 * CLI_MAX_TEXT + 1]; ///< In lower case; all space is ' '
  unsigned short source[3 * CLI_MAX_TEXT + 1]; ///< Each character's offset
  const char* typed;                           ///< What those offsets count in
  char* at;
  CliTextError error;
} CliScanner;

typedef enum {
  CLI_COMMA_SEPARATES,
  CLI_COMMA_DECIMAL,
  CLI_COMMA_DECIMAL_IF_CLEAR, ///< 1,5 and 0,125 are; 1,500 is refused
} CliComma;

/// Folds signs, superscripts and spaces, and drops quotes around the whole.
bool
cli_scan_start(CliScanner* scanner, const char* text);

/// Notes the first problem, at the cursor, and returns false.
bool
cli_scan_fail(CliScanner* scanner, const char* problem);

/// Skips spaces, and returns the next character.
char
cli_scan_peek(CliScanner* scanner);

/// Skips spaces, then `word` if it is next.
bool
cli_scan_take(CliScanner* scanner, const char* word);

/// Whether an unsigned number starts at the cursor.
bool
cli_scan_at_number(const CliScanner* scanner);

/// Reads an unsigned, finite number.
bool
cli_scan_number(CliScanner* scanner, CliComma comma, double* value);

/// Whether `c` is 0 to 9.
static inline bool
cli_is_digit(char c)
{
  return c >= '0' && c <= '9';
}

#endif
