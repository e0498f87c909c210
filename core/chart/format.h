// Numbers as text for drawing: a full stop in every locale, a true minus sign
// (U+2212), and never "-0". NaN and infinity give a dash.

#ifndef PH_CHART_FORMAT_H
#define PH_CHART_FORMAT_H

#define PH_MINUS "−"
#define PH_DASH "–"

/// Returned by value, so `ph_format_fixed(x, 2).text` is good as an argument.
typedef struct {
  char text[64];
} PhLabel;

/// `value` with 0 to 17 decimals. From 1e15 up it has an exponent instead.
PhLabel
ph_format_fixed(double value, int decimals);

/**
   `value` to 1 to 17 significant digits, with no trailing zeros. It has an
   exponent, as in "2.5e−7", under 1e-4 and from 1e7 up.
*/
PhLabel
ph_format_digits(double value, int digits);

/// As ph_format_digits(), but 2000 is "2k" and 3e6 is "3M".
PhLabel
ph_format_metric(double value, int digits);

/// `number`, a space and `unit`. An empty or NULL unit adds nothing.
PhLabel
ph_format_unit(PhLabel number, const char* unit);

#endif
