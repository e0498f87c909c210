#include "core/text/unit.h"

#include "core/math/constants.h"
#include "core/text/scanner.h"

#include <math.h>
#include <string.h>

typedef struct {
  PhUnit unit;
  const char* name;
  double times;
  double over; ///< Dividing keeps 10% and 0.1 the same double
} Suffix;

static const Suffix suffixes[] = {
  {PH_UNIT_WHOLE, "x", 1, 1},
  {PH_UNIT_HZ, "hz", 1, 1},
  {PH_UNIT_HZ, "k", 1000, 1},
  {PH_UNIT_HZ, "khz", 1000, 1},
  {PH_UNIT_DB, "db", 1, 1},
  {PH_UNIT_DB, "dbfs", 1, 1},
  {PH_UNIT_DB, "db fs", 1, 1},
  {PH_UNIT_DB, "dbc", 1, 1},
  {PH_UNIT_MS, "ms", 1, 1},
  {PH_UNIT_MS, "s", 1000, 1},
  {PH_UNIT_SECONDS, "s", 1, 1},
  {PH_UNIT_SECONDS, "sec", 1, 1},
  {PH_UNIT_SECONDS, "ms", 1, 1000},
  {PH_UNIT_SECONDS, "min", 60, 1},
  {PH_UNIT_SECONDS, "h", 3600, 1},
  {PH_UNIT_SHARE, "%", 1, 100},
  {PH_UNIT_PERCENT, "%", 1, 1},
  {PH_UNIT_DEGREES, "@", 1, 1},
  {PH_UNIT_DEGREES, "deg", 1, 1},
  {PH_UNIT_DEGREES, "degrees", 1, 1},
  {PH_UNIT_DEGREES, "rad", 180, PH_PI},
};

#define SUFFIX_COUNT (sizeof suffixes / sizeof *suffixes)

static const struct {
  const char* text;
  const char* hint;
} units[] = {
  [PH_UNIT_NONE] = {"", "expected a number alone; write it like 0.5"},
  [PH_UNIT_DB] = {"dB", "expected decibels; write them like -6 or -6dB"},
  [PH_UNIT_DBFS] = {"dBFS", "expected a level; write it like -6 or -6dBFS"},
  [PH_UNIT_HZ] = {"Hz", "expected a frequency; write it like 997, 1k or 1kHz"},
  [PH_UNIT_PERCENT] = {"%", "expected a percentage; write it like 1% or -40dB"},
  [PH_UNIT_FRAMES] = {"frames", "expected frames; write them like 64"},
  [PH_UNIT_MS] = {"ms", "expected a time; write it like 20, 20ms or 0.5s"},
  [PH_UNIT_SECONDS] = {"s", "expected a time; write it like 2, 100ms or 10min"},
  [PH_UNIT_SHARE] = {"", "expected a share; write it like 0.25 or 25%"},
  [PH_UNIT_DEGREES] = {"degrees",
                       "expected an angle; write it like 90 or 90deg"},
  [PH_UNIT_WHOLE] = {"", "expected a whole number; write it like 4"},
};

const char*
ph_unit_text(PhUnit unit)
{
  return units[unit].text;
}

const char*
ph_unit_hint(PhUnit unit)
{
  return units[unit].hint;
}

bool
ph_is_word(const char* text, const char* word)
{
  PhScanner scanner;
  return ph_scan_start(&scanner, text) && strcmp(scanner.at, word) == 0;
}

bool
ph_is_unit(const char* word)
{
  for (size_t i = 0; i < SUFFIX_COUNT; ++i) {
    // A single letter is as likely to be a file's name.
    if (strlen(suffixes[i].name) > 1 && ph_is_word(word, suffixes[i].name)) {
      return true;
    }
  }
  return strcmp(word, "%") == 0;
}

static bool
apply_suffix(const char* name, PhUnit unit, double* value)
{
  if (unit == PH_UNIT_PERCENT && strcmp(name, "db") == 0) {
    *value = 100.0 * ph_from_db(*value);
    return true;
  }
  unit = unit == PH_UNIT_DBFS ? PH_UNIT_DB : unit;
  for (size_t i = 0; i < SUFFIX_COUNT; ++i) {
    if (suffixes[i].unit == unit && strcmp(name, suffixes[i].name) == 0) {
      *value = *value * suffixes[i].times / suffixes[i].over;
      return true;
    }
  }
  return !*name;
}

static bool
scan_value(PhScanner* scanner, PhUnit unit, double* value)
{
  const bool negative = ph_scan_take(scanner, "-");
  if (!negative) {
    ph_scan_take(scanner, "+");
  }
  ph_scan_peek(scanner);
  if (!ph_scan_at_number(scanner)) {
    return ph_scan_fail(scanner, units[unit].hint);
  }

  char* const start = scanner->at;
  double divisor = 1.0;
  if (!ph_scan_number(scanner, PH_COMMA_DECIMAL_IF_CLEAR, value) ||
      (ph_scan_take(scanner, "/") &&
       !ph_scan_number(scanner, PH_COMMA_DECIMAL_IF_CLEAR, &divisor))) {
    return false;
  }
  *value = (negative ? 0.0 - *value : *value) / divisor;

  ph_scan_peek(scanner);
  if (!apply_suffix(scanner->at, unit, value)) {
    return ph_scan_fail(scanner, units[unit].hint);
  }
  scanner->at = start;
  return (isfinite(*value) &&
          (unit != PH_UNIT_WHOLE || *value == floor(*value))) ||
         ph_scan_fail(scanner, units[unit].hint);
}

PhTextError
ph_parse_value(const char* text, PhUnit unit, double* value)
{
  PhScanner scanner;
  if (ph_scan_start(&scanner, text)) {
    scan_value(&scanner, unit, value);
  }
  return scanner.error;
}

PhTextError
ph_parse_level(const char* text, double fundamental_db, double* level_db)
{
  PhScanner scanner;
  *level_db = PH_FLOOR_DB;
  if (!ph_scan_start(&scanner, text) || strcmp(scanner.at, "off") == 0) {
    return scanner.error;
  }

  const bool percent = strchr(scanner.at, '%');
  const bool relative = percent || strstr(scanner.at, "dbc");
  double typed = 0.0;
  if (scan_value(&scanner, percent ? PH_UNIT_PERCENT : PH_UNIT_DBFS, &typed) &&
      percent && typed < 0.0) {
    ph_scan_fail(&scanner, "a percentage cannot be negative; drop the sign");
  }
  *level_db = (percent ? ph_to_db(typed / 100.0) : typed) +
              (relative ? fundamental_db : 0.0);
  return scanner.error;
}
