#include "plugin/ui/typed.h"

#include "core/chart/format.h"
#include "core/math/constants.h"
#include "plugin/ui/values.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"
#define LONGEST 64

// Lower case, with a plain minus and no spaces at either end.
static void
simplify(char plain[LONGEST], const char* text)
{
  size_t used = 0;
  for (text += strspn(text, " "); *text && used + 1 < LONGEST; ++text) {
    if (strncmp(text, PH_MINUS, strlen(PH_MINUS)) == 0) {
      plain[used++] = '-';
      text += strlen(PH_MINUS) - 1;
    } else {
      plain[used++] = (char)(*text >= 'A' && *text <= 'Z' ? *text + 32 : *text);
    }
  }
  while (used > 0 && plain[used - 1] == ' ') {
    --used;
  }
  plain[used] = '\0';
}

// strtod() is given digits and an exponent alone, which no locale changes.
static const char*
read_number(const char* text, double* number)
{
  const int sign = *text == '-' || *text == '+';
  const int whole = (int)strspn(text + sign, DIGITS);
  const char* end = text + sign + whole;
  const char* const fraction = end + (*end == '.' || *end == ',');
  const int decimals = fraction > end ? (int)strspn(fraction, DIGITS) : 0;
  if (whole + decimals == 0) {
    return NULL;
  }

  end = fraction + decimals;
  double exponent = 0.0;
  if (*end == 'e' &&
      strspn(end + 1 + (end[1] == '-' || end[1] == '+'), DIGITS)) {
    char* after = NULL;
    exponent = ph_clamp((double)strtol(end + 1, &after, 10), -999.0, 999.0);
    end = after;
  }

  *number = strtod(ph_words("%.*s%.*se%d", sign + whole, text, decimals,
                            fraction, (int)exponent - decimals)
                     .text,
                   NULL);
  return end + strspn(end, " ");
}

bool
ph_typed_parse(PhTyped* typed, const char* text)
{
  char plain[LONGEST] = "";
  simplify(plain, text);
  const char* rest = read_number(plain, &typed->number);
  if (rest && *rest == '/') {
    double divisor = 1.0;
    rest = read_number(rest + 1 + strspn(rest + 1, " "), &divisor);
    typed->number /= divisor;
  }
  if (!rest || strlen(rest) >= sizeof(typed->unit)) {
    return false;
  }
  memcpy(typed->unit, rest, strlen(rest) + 1);
  return isfinite(typed->number);
}

static bool
is_word(const char* text, const char* word)
{
  char plain[LONGEST] = "";
  simplify(plain, text);
  return strcmp(plain, word) == 0;
}

// What a number in `unit` is multiplied by; 0 if the control has no such unit.
static double
factor_of(const PhControl* control, const char* unit)
{
  static const struct {
    PhUnit unit;
    const char* text;
    double factor;
  } units[] = {
    {PH_UNIT_DB, "db", 1.0},     {PH_UNIT_DBFS, "db", 1.0},
    {PH_UNIT_DBFS, "dbfs", 1.0}, {PH_UNIT_HZ, "hz", 1.0},
    {PH_UNIT_HZ, "k", 1000.0},   {PH_UNIT_HZ, "khz", 1000.0},
    {PH_UNIT_NONE, "%", 0.01},
  };

  for (size_t i = 0; i < sizeof(units) / sizeof(units[0]); ++i) {
    if (units[i].unit == control->unit && strcmp(units[i].text, unit) == 0) {
      return units[i].factor;
    }
  }
  return unit[0] ? 0.0 : 1.0;
}

PhWords
ph_typed_value(PhInput input, const char* text, float* value)
{
  const PhControl* const control = ph_input_control(input);
  PhTyped typed = {0.0, ""};
  const bool automatic = input == PH_IN_FUNDAMENTAL && is_word(text, "auto");
  const bool read = automatic || ph_typed_parse(&typed, text);
  const double factor = read ? factor_of(control, typed.unit) : 0.0;
  const float number = (float)ph_clamp(typed.number * factor, -1e30, 1e30);
  if (factor == 0.0 || number != ph_control_limit(control, number)) {
    return ph_words("%s takes a %snumber from %s to %s, not “%s”.",
                    control->name,
                    control->scale == PH_SCALE_INTEGER ? "whole " : "",
                    ph_format_digits((double)control->min, 6).text,
                    ph_format_unit(ph_format_digits((double)control->max, 6),
                                   ph_unit_text(control->unit))
                      .text,
                    text);
  }
  *value = number + 0.0F;
  return (PhWords){""};
}

PhWords
ph_typed_level(const char* text, double h1_db, double* level_db)
{
  PhTyped typed = {PH_FLOOR_DB, ""};
  const bool read = is_word(text, "off") || ph_typed_parse(&typed, text);
  if (read && factor_of(ph_output_control(PH_OUT_PRED_H1), typed.unit) != 0.0) {
    *level_db = typed.number;
  } else if (read && strcmp(typed.unit, "dbc") == 0) {
    *level_db = h1_db + typed.number;
  } else if (read && strcmp(typed.unit, "%") == 0 && typed.number >= 0.0) {
    *level_db = h1_db + ph_to_db(typed.number / 100.0);
  } else {
    return ph_words("A bar takes a level such as -60, -40 dBc, 1%% or off, "
                    "not “%s”.",
                    text);
  }
  return (PhWords){""};
}
