#include "cli/text/value.h"

#include "core/math/constants.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct {
  CliUnit unit;
  const char* name;
  double times;
  double over; ///< Dividing keeps 10% and 0.1 the same double
} Suffix;

static const Suffix suffixes[] = {
  {CLI_WHOLE, "x", 1, 1},
  {CLI_HZ, "hz", 1, 1},
  {CLI_HZ, "k", 1000, 1},
  {CLI_HZ, "khz", 1000, 1},
  {CLI_DB, "db", 1, 1},
  {CLI_DB, "dbfs", 1, 1},
  {CLI_DB, "db fs", 1, 1},
  {CLI_DB, "dbc", 1, 1},
  {CLI_SECONDS, "s", 1, 1},
  {CLI_SECONDS, "sec", 1, 1},
  {CLI_SECONDS, "ms", 1, 1000},
  {CLI_SECONDS, "min", 60, 1},
  {CLI_SECONDS, "h", 3600, 1},
  {CLI_SHARE, "%", 1, 100},
  {CLI_PERCENT, "%", 1, 1},
  {CLI_DEGREES, "@", 1, 1},
  {CLI_DEGREES, "deg", 1, 1},
  {CLI_DEGREES, "degrees", 1, 1},
  {CLI_DEGREES, "rad", 180, PH_PI},
};

#define SUFFIX_COUNT (sizeof suffixes / sizeof *suffixes)

static const struct {
  const char* suffix;
  const char* problem;
} units[] = {
  [CLI_PLAIN] = {"", "expected a number alone; write it like 0.5"},
  [CLI_WHOLE] = {"", "expected a whole number; write it like 4"},
  [CLI_HZ] = {" Hz", "expected a frequency; write it like 997, 1k or 1kHz"},
  [CLI_DB] = {" dB", "expected decibels; write them like -6 or -6dB"},
  [CLI_SECONDS] = {" s", "expected a time; write it like 2, 100ms or 10min"},
  [CLI_SHARE] = {"", "expected a share; write it like 0.25 or 25%"},
  [CLI_PERCENT] = {"%", "expected a percentage; write it like 1% or -40dB"},
  [CLI_DEGREES] = {" degrees", "expected an angle; write it like 90 or 90deg"},
};

const char*
cli_unit_suffix(CliUnit unit)
{
  return units[unit].suffix;
}

bool
cli_is_unit(const char* word)
{
  for (size_t i = 0; i < SUFFIX_COUNT; ++i) {
    // A single letter is as likely to be a file's name.
    if (strcasecmp(word, suffixes[i].name) == 0 && strlen(word) > 1) {
      return true;
    }
  }
  return strcmp(word, "%") == 0;
}

static bool
apply_suffix(const char* name, CliUnit unit, double* value)
{
  if (unit == CLI_PERCENT && strcmp(name, "db") == 0) {
    *value = 100.0 * ph_from_db(*value);
    return true;
  }
  for (size_t i = 0; i < SUFFIX_COUNT; ++i) {
    if (suffixes[i].unit == unit && strcmp(name, suffixes[i].name) == 0) {
      *value = *value * suffixes[i].times / suffixes[i].over;
      return true;
    }
  }
  return !*name;
}

static bool
scan_value(CliScanner* scanner, CliUnit unit, double* value)
{
  const bool negative = cli_scan_take(scanner, "-");
  if (!negative) {
    cli_scan_take(scanner, "+");
  }
  cli_scan_peek(scanner);
  if (!cli_scan_at_number(scanner)) {
    return cli_scan_fail(scanner, units[unit].problem);
  }

  char* const start = scanner->at;
  double divisor = 1.0;
  if (!cli_scan_number(scanner, CLI_COMMA_DECIMAL_IF_CLEAR, value) ||
      (cli_scan_take(scanner, "/") &&
       !cli_scan_number(scanner, CLI_COMMA_DECIMAL_IF_CLEAR, &divisor))) {
    return false;
  }
  *value = (negative ? 0.0 - *value : *value) / divisor;

  cli_scan_peek(scanner);
  if (!apply_suffix(scanner->at, unit, value)) {
    return cli_scan_fail(scanner, units[unit].problem);
  }
  scanner->at = start;
  return (isfinite(*value) && (unit != CLI_WHOLE || *value == floor(*value))) ||
         cli_scan_fail(scanner, units[unit].problem);
}

CliTextError
cli_parse_value(const char* text, CliUnit unit, double* value)
{
  CliScanner scanner;
  if (cli_scan_start(&scanner, text)) {
    scan_value(&scanner, unit, value);
  }
  return scanner.error;
}

const char*
cli_exact_number(double value, char text[CLI_NUMBER_SIZE])
{
  for (int digits = 15; digits <= 17; ++digits) {
    snprintf(text, CLI_NUMBER_SIZE, "%.*g", digits, value);
    if (strtod(text, NULL) == value) {
      break;
    }
  }
  return text;
}
