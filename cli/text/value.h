// Numbers with their units, as people type them. Nothing here prints.

#ifndef PH_CLI_TEXT_VALUE_H
#define PH_CLI_TEXT_VALUE_H

#include "cli/text/scanner.h"

#include <stdbool.h>

/// A bare number is always in the unit named.
typedef enum {
  CLI_PLAIN,
  CLI_WHOLE,   ///< A whole number; 8x is taken too
  CLI_HZ,      ///< 997, 1k, 1kHz
  CLI_DB,      ///< -6, -6dB, -6 dBFS, -40dBc
  CLI_SECONDS, ///< 2, 2s, 100ms, 10min, 1h
  CLI_SHARE,   ///< 0.25, 25%, 1/4
  CLI_PERCENT, ///< 1, 1%, -40dB
  CLI_DEGREES, ///< 90, 90°, 90deg, 1.57rad
} CliUnit;

CliTextError
cli_parse_value(const char* text, CliUnit unit, double* value);

/// What follows a number of this unit in a message: " Hz", "%" or "".
const char*
cli_unit_suffix(CliUnit unit);

/// Whether `word` is a unit alone, as the last word of `--level -6 dBFS` is.
bool
cli_is_unit(const char* word);

/// Room for the text of any double.
#define CLI_NUMBER_SIZE 32

/// Writes the shortest text that reads back as `value`, and returns it.
const char*
cli_exact_number(double value, char text[CLI_NUMBER_SIZE]);

#endif
