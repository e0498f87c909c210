#include "core/text/format.h"

#include "core/math/constants.h"

#include <float.h>
#include <locale.h>
#include <math.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/// From here up a double has no decimals left to show.
#define LARGEST_FIXED 1e15

/**
   Puts this thread alone in the C locale, and returns the locale that it had.
   A plugin shares its process with a host that may use decimal commas, and must
   not call setlocale().
*/
static locale_t
enter_c_locale(void)
{
  return uselocale(newlocale(LC_ALL_MASK, "C", (locale_t)0));
}

static void
leave_c_locale(locale_t previous)
{
  const locale_t entered = uselocale(previous);
  if (entered != previous) {
    freelocale(entered);
  }
}

PhWords
ph_words(const char* format, ...)
{
  PhWords words;
  const locale_t previous = enter_c_locale();
  va_list args;
  va_start(args, format);
  vsnprintf(words.text, sizeof words.text, format, args);
  va_end(args);
  leave_c_locale(previous);
  return words;
}

double
ph_read_double(const char* text)
{
  const locale_t previous = enter_c_locale();
  const double value = strtod(text, NULL);
  leave_c_locale(previous);
  return value;
}

double
ph_shortest_decimal(float value)
{
  for (int digits = FLT_DIG; digits <= FLT_DECIMAL_DIG; ++digits) {
    const double shorter =
      ph_read_double(ph_format_plain((double)value, digits).text);
    if ((float)shorter == value) {
      return shorter;
    }
  }
  return (double)value;
}

static void
append(PhLabel* label, const char* text)
{
  const size_t used = strlen(label->text);
  const size_t length = strnlen(text, sizeof label->text - used - 1);
  memcpy(label->text + used, text, length);
  label->text[used + length] = '\0';
}

PhLabel
ph_format_plain(double value, int digits)
{
  const bool exact = digits == PH_EXACT;
  int tried = exact ? DBL_DIG : digits;
  while (exact && tried < DBL_DECIMAL_DIG &&
         ph_read_double(ph_words("%.*g", tried, value).text) != value) {
    ++tried;
  }
  PhLabel label = {""};
  append(&label, ph_words("%.*g", tried, value).text);
  return label;
}

PhWords
ph_format_decimals(float value, int decimals)
{
  PhWords words = ph_words("%.*f", decimals, (double)value);
  while (isfinite(value) && (float)ph_read_double(words.text) != value) {
    words = ph_words("%.*f", ++decimals, (double)value);
  }
  return words;
}

/// Gives printf's digits a true minus sign, or none if they are all zero.
static PhLabel
typeset(const char* digits)
{
  PhLabel label = {""};
  append(&label,
         *digits == '-' && strpbrk(digits, "123456789") ? PH_MINUS : "");
  append(&label, digits + (*digits == '-'));
  return label;
}

static PhLabel
without_trailing_zeros(PhLabel label)
{
  char* last = label.text + strlen(label.text) - 1;
  for (; strchr(label.text, '.') && strchr("0.", *last); --last) {
    *last = '\0';
  }
  return label;
}

PhLabel
ph_format_fixed(double value, int decimals)
{
  decimals = (int)ph_clamp(decimals, 0, DBL_DECIMAL_DIG);
  return fabs(value) < LARGEST_FIXED
           ? typeset(ph_words("%.*f", decimals, value).text)
           : ph_format_digits(value, 6);
}

PhLabel
ph_format_digits(double value, int digits)
{
  if (!isfinite(value)) {
    return (PhLabel){PH_DASH};
  }

  const int after = (int)ph_clamp(digits, 1, DBL_DECIMAL_DIG) - 1;
  PhWords printed = ph_words("%.*e", after, value);
  char* const mark = strchr(printed.text, 'e');
  const int exponent = (int)strtol(mark + 1, NULL, 10);
  if (exponent >= -4 && exponent < 7) {
    const int decimals = after > exponent ? after - exponent : 0;
    return without_trailing_zeros(
      typeset(ph_words("%.*f", decimals, value).text));
  }

  *mark = '\0';
  PhLabel label = without_trailing_zeros(typeset(printed.text));
  append(&label, "e");
  append(&label, typeset(ph_words("%d", exponent).text).text);
  return label;
}

PhLabel
ph_format_float(float value)
{
  return ph_format_digits(ph_shortest_decimal(value), FLT_DECIMAL_DIG);
}

PhLabel
ph_format_metric(double value, int digits)
{
  const double size = fabs(value);
  if (!(size >= 1e3 && size < 1e9)) {
    return ph_format_digits(value, digits);
  }

  PhLabel label = ph_format_digits(value / (size < 1e6 ? 1e3 : 1e6), digits);
  append(&label, size < 1e6 ? "k" : "M");
  return label;
}

PhLabel
ph_format_unit(PhLabel number, const char* unit)
{
  if (unit && unit[0]) {
    append(&number, " ");
    append(&number, unit);
  }
  return number;
}
