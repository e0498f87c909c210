// Typed or pasted mathematics as plain ASCII, with a cursor. The parsers of
// values, lists and formulas share it. It neither allocates nor prints.

#ifndef PH_TEXT_SCANNER_H
#define PH_TEXT_SCANNER_H

#include "core/text/error.h"
#include "core/text/unicode.h"

#include <stdbool.h>

/// These stand for ±, π and √ in a scanner's text.
#define PH_PLUS_MINUS '\001'
#define PH_PI_SIGN "\003"
#define PH_ROOT_SIGN "\004"

typedef struct {
  char text[3 * PH_MAX_TEXT + 1]; ///< In lower case; all space is ' '
  unsigned short source[3 * PH_MAX_TEXT + 1]; ///< Each character's offset
  const char* typed;                          ///< What those offsets count in
  char* at;
  PhTextError error;
} PhScanner;

typedef enum {
  PH_COMMA_SEPARATES,
  PH_COMMA_DECIMAL,
  PH_COMMA_DECIMAL_IF_CLEAR, ///< 1,5 and 0,125 are; 1,500 is refused
} PhComma;

/// Folds signs, superscripts and spaces, and drops quotes around the whole.
bool
ph_scan_start(PhScanner* scanner, const char* text);

/// Notes the first problem, at the cursor, and returns false.
bool
ph_scan_fail(PhScanner* scanner, const char* problem);

/// Skips spaces, and returns the next character.
char
ph_scan_peek(PhScanner* scanner);

/// Skips spaces, then `word` if it is next.
bool
ph_scan_take(PhScanner* scanner, const char* word);

/// Whether an unsigned number starts at the cursor.
bool
ph_scan_at_number(const PhScanner* scanner);

/// Reads an unsigned, finite number.
bool
ph_scan_number(PhScanner* scanner, PhComma comma, double* value);

#endif
