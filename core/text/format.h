// Numbers as text, with a full stop as the decimal mark in every locale.
// Results are returned by value, so `ph_format_fixed(x, 2).text` is good as an
// argument.

#ifndef PH_TEXT_FORMAT_H
#define PH_TEXT_FORMAT_H

#define PH_MINUS "−"
#define PH_DASH "–"

/// A line of text for the user.
typedef struct {
  char text[256];
} PhWords;

/// A number, perhaps with its unit.
typedef struct {
  char text[64];
} PhLabel;

/// As printf in the C locale, whatever locale the host has set.
__attribute__((format(printf, 1, 2))) PhWords
ph_words(const char* format, ...);

/// As strtod in the C locale.
double
ph_read_double(const char* text);

/// The shortest decimal that rounds to `value`: 0.1, and not 0.10000000149.
double
ph_shortest_decimal(float value);

/// With this many digits, a number reads back as the same double.
#define PH_EXACT 0

/// `value` in ASCII, as "%g" gives it, to `digits` digits or PH_EXACT.
PhLabel
ph_format_plain(double value, int digits);

/// `value` with no exponent, and with the fewest decimals from `decimals` up
/// that give it back.
PhWords
ph_format_decimals(float value, int decimals);

// The rest are for drawing. They use a true minus sign (U+2212), never give
// "-0", and give a dash for NaN and infinity.

/// `value` with 0 to 17 decimals. From 1e15 up it has an exponent instead.
PhLabel
ph_format_fixed(double value, int decimals);

/**
   `value` to 1 to 17 significant digits, with no trailing zeros. It has an
   exponent, as in "2.5e−7", under 1e-4 and from 1e7 up.
*/
PhLabel
ph_format_digits(double value, int digits);

/// As ph_format_digits(), with the fewest digits that give `value` back.
PhLabel
ph_format_float(float value);

/// As ph_format_digits(), but 2000 is "2k" and 3e6 is "3M".
PhLabel
ph_format_metric(double value, int digits);

/// `number`, a space and `unit`. An empty or NULL unit adds nothing.
PhLabel
ph_format_unit(PhLabel number, const char* unit);

#endif
