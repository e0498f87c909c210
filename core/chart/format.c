#include "core/chart/format.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void
append(PhLabel* label, const char* text)
{
  const size_t used = strlen(label->text);
  snprintf(label->text + used, sizeof(label->text) - used, "%s", text);
}

static int
limit(int value, int low, int high)
{
  if (value < low) {
    return low;
  }
  return value > high ? high : value;
}

// Rewrites printf's digits, up to any exponent. The locale's decimal mark is
// whatever lies between digits, and may be several bytes long.
static PhLabel
rewrite(const char* printed, bool trim)
{
  PhLabel label = {""};
  const size_t length = strcspn(printed, "e");
  if (printed[0] == '-' && strcspn(printed, "123456789") < length) {
    append(&label, PH_MINUS);
  }

  size_t used = strlen(label.text);
  bool point = false;
  for (size_t i = printed[0] == '-'; i < length; ++i) {
    if (printed[i] >= '0' && printed[i] <= '9') {
      label.text[used++] = printed[i];
    } else if (!point) {
      label.text[used++] = '.';
      point = true;
    }
  }

  while (trim && point && strchr("0.", label.text[used - 1])) {
    point = label.text[--used] != '.';
  }
  label.text[used] = '\0';
  return label;
}

PhLabel
ph_format_fixed(double value, int decimals)
{
  if (!(fabs(value) < 1e15)) {
    return ph_format_digits(value, 6);
  }

  char printed[48];
  snprintf(printed, sizeof(printed), "%.*f", limit(decimals, 0, 17), value);
  return rewrite(printed, false);
}

PhLabel
ph_format_digits(double value, int digits)
{
  if (!isfinite(value)) {
    return (PhLabel){PH_DASH};
  }

  char printed[48];
  const int after = limit(digits, 1, 17) - 1;
  snprintf(printed, sizeof(printed), "%.*e", after, value);
  const int exponent = (int)strtol(strrchr(printed, 'e') + 1, NULL, 10);
  if (exponent >= -4 && exponent < 7) {
    snprintf(printed, sizeof(printed), "%.*f", limit(after - exponent, 0, 20),
             value);
    return rewrite(printed, true);
  }

  PhLabel label = rewrite(printed, true);
  snprintf(printed, sizeof(printed), "e%s%d", exponent < 0 ? PH_MINUS : "",
           abs(exponent));
  append(&label, printed);
  return label;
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
