#include "core/text/formula.h"

#include <math.h>
#include <string.h>

#define MAX_DEPTH 16

static const char too_high[] =
  "the degree passes the limit of 16; use a lower power";

/// The sum so far inside one pair of brackets, and its unfinished last term.
typedef struct {
  PhPoly sum;
  PhPoly term;
  char* opened;
  char* factor;  ///< Where the factor that is being read starts
  bool dividing; ///< That factor divides the term
  char closer;
} Level;

static PhPoly
constant(double value)
{
  return (PhPoly){PH_BASIS_POWER, {value}};
}

static bool
is_constant(const PhPoly* poly)
{
  return ph_poly_degree(poly) == 0;
}

static void
add(PhPoly* sum, const PhPoly* term)
{
  PhBasis basis = term->basis;
  if (!is_constant(sum) && sum->basis != basis) {
    basis = is_constant(term) ? sum->basis : PH_BASIS_POWER;
  }
  const PhPoly addend = ph_poly_to_basis(term, basis);
  *sum = ph_poly_to_basis(sum, basis);
  for (int n = 0; n < PH_TERMS; ++n) {
    sum->c[n] += addend.c[n];
  }
}

/// Returns false if the degree would be too high.
static bool
multiply(PhPoly* product, const PhPoly* factor)
{
  if (is_constant(product) || is_constant(factor)) {
    *product = is_constant(factor)
                 ? ph_poly_scale_output(product, factor->c[0])
                 : ph_poly_scale_output(factor, product->c[0]);
    return true;
  }

  const PhPoly a = ph_poly_to_basis(product, PH_BASIS_POWER);
  const PhPoly b = ph_poly_to_basis(factor, PH_BASIS_POWER);
  *product = constant(0.0);
  for (int i = 0; i < PH_TERMS; ++i) {
    for (int j = 0; i + j < PH_TERMS; ++j) {
      product->c[i + j] += a.c[i] * b.c[j];
    }
  }
  return ph_poly_degree(&a) + ph_poly_degree(&b) <= PH_MAX_DEGREE;
}

/// The bracket that closes `c`, or 0 if `c` opens none.
static char
closer_of(char c)
{
  static const char opening[] = "([{";
  const char* const found = c ? strchr(opening, c) : NULL;
  return (char)(found ? ")]}"[found - opening] : '\0');
}

/// Reads a power or an order: 3, -3, (3) or {3}.
static bool
scan_index(PhScanner* scanner, double* index)
{
  const char closer = closer_of(ph_scan_peek(scanner));
  scanner->at += closer != 0;
  const bool negative = ph_scan_take(scanner, "-");
  ph_scan_peek(scanner);
  if (!ph_scan_number(scanner, PH_COMMA_DECIMAL, index)) {
    return false;
  }
  *index = negative ? -*index : *index;
  return !closer || ph_scan_take(scanner, (char[]){closer, '\0'}) ||
         ph_scan_fail(scanner,
                      "a power is one whole number; write it like x^3");
}

static bool
scan_chebyshev(PhScanner* scanner, PhPoly* value)
{
  char* const start = scanner->at++;
  scanner->at += *scanner->at == '_';
  double order = 0.0;
  if (!scan_index(scanner, &order)) {
    return false;
  }
  if (order < 0.0 || order > PH_MAX_DEGREE || order != floor(order)) {
    scanner->at = start;
    return ph_scan_fail(scanner, "there is no such term; use T0 to T16");
  }
  if (!ph_scan_take(scanner, "(x)") && closer_of(*scanner->at)) {
    return ph_scan_fail(scanner, "a Chebyshev term takes x alone; write T3(x)");
  }
  *value = (PhPoly){PH_BASIS_CHEBYSHEV, {0.0}};
  value->c[(int)order] = 1.0;
  return true;
}

static bool
at_chebyshev(const PhScanner* scanner)
{
  const char* const at = scanner->at;
  return at[0] == 't' && (ph_is_digit(at[1]) || at[1] == '_');
}

static bool
fail_unexpected(PhScanner* scanner)
{
  const char c = ph_scan_peek(scanner);
  const char* problem = "this is not part of a polynomial; write one like "
                        "1.5x - 0.5x^3";
  if (!c) {
    problem = "the formula stops early; finish its last term";
  } else if (c >= 'a' && c <= 'z') {
    problem = "a polynomial has no functions and no variable but x; write one "
              "like 1.5x - 0.5x^3";
  } else if (ph_is_digit(c)) {
    problem = "an operator is missing; write + or - between terms, and a "
              "power like x^3";
  } else if (strchr(")]}", c)) {
    problem = "this bracket closes nothing; check the brackets";
  }
  return ph_scan_fail(scanner, problem);
}

static bool
scan_operand(PhScanner* scanner, PhPoly* value)
{
  if (at_chebyshev(scanner)) {
    return scan_chebyshev(scanner, value);
  }
  if (ph_scan_take(scanner, "x")) {
    *value = ph_poly_identity();
    return true;
  }
  *value = constant(0.0);
  return ph_scan_at_number(scanner)
           ? ph_scan_number(scanner, PH_COMMA_DECIMAL_IF_CLEAR, &value->c[0])
           : fail_unexpected(scanner);
}

/// Raises `value` to the power that follows it, if one does.
static bool
scan_power(PhScanner* scanner, PhPoly* value)
{
  if (!ph_scan_take(scanner, "^") && !ph_scan_take(scanner, "**") &&
      !ph_scan_take(scanner, ".^")) {
    return true;
  }

  char* const start = scanner->at;
  double power = 0.0;
  if (!scan_index(scanner, &power)) {
    return false;
  }
  if (is_constant(value)) {
    *value = constant(pow(value->c[0], power));
    return true;
  }

  const bool whole = power >= 0.0 && power == floor(power);
  if (!whole || power * ph_poly_degree(value) > PH_MAX_DEGREE) {
    scanner->at = start;
    return ph_scan_fail(
      scanner, whole
                 ? too_high
                 : "a polynomial has whole powers of x; use one from 0 to 16");
  }
  const PhPoly base = *value;
  *value = constant(1.0);
  for (int i = 0; i < (int)power; ++i) {
    multiply(value, &base);
  }
  return true;
}

static bool
apply_factor(PhScanner* scanner, Level* level, const PhPoly* factor)
{
  const char* problem = NULL;
  if (!level->dividing) {
    problem = multiply(&level->term, factor) ? NULL : too_high;
  } else if (!is_constant(factor) || factor->c[0] == 0.0) {
    problem = "this divides by x or by zero; divide by other numbers only";
  } else {
    for (int n = 0; n < PH_TERMS; ++n) {
      level->term.c[n] /= factor->c[0];
    }
  }
  for (int n = 0; n < PH_TERMS && !problem; ++n) {
    problem = isfinite(level->term.c[n])
                ? NULL
                : "this gives no finite number; check its size and its power";
  }
  if (problem) {
    scanner->at = level->factor;
    return ph_scan_fail(scanner, problem);
  }
  return true;
}

/// Reads what joins two factors or two terms. A sign is left for the next.
static bool
scan_operator(PhScanner* scanner, Level* level)
{
  const bool divided = level->dividing;
  level->dividing = ph_scan_take(scanner, "/") || ph_scan_take(scanner, "./");
  if (level->dividing || ph_scan_take(scanner, "*") ||
      ph_scan_take(scanner, ".*") || ph_scan_take(scanner, "\\cdot")) {
    return true;
  }

  const char c = ph_scan_peek(scanner);
  if (c == '+' || c == '-') {
    add(&level->sum, &level->term);
    level->term = constant(1.0);
    return true;
  }
  if (c != 'x' && !closer_of(c) && !at_chebyshev(scanner)) {
    return fail_unexpected(scanner);
  }
  // 1/2x can only be a polynomial in one way, but x/2x can in two.
  return !divided || is_constant(&level->term) ||
         ph_scan_fail(scanner,
                      "this could multiply or divide; add brackets or a *");
}

static Level
open_level(char* at, char closer)
{
  return (Level){constant(0.0), constant(1.0), at, at, false, closer};
}

/// Applies `value`, then the value of each pair of brackets that ends after it.
static bool
finish_factor(PhScanner* scanner, Level** level, PhPoly value)
{
  while (scan_power(scanner, &value) && apply_factor(scanner, *level, &value)) {
    if (!(*level)->closer || ph_scan_peek(scanner) != (*level)->closer) {
      return true;
    }
    ++scanner->at;
    add(&(*level)->sum, &(*level)->term);
    value = (*level)->sum;
    --*level;
  }
  return false;
}

bool
ph_scan_formula(PhScanner* scanner, PhPoly* poly)
{
  Level levels[MAX_DEPTH + 1] = {open_level(scanner->at, '\0')};
  Level* level = levels;
  for (;;) {
    // Two signs are enough for "+ -0.5x", as programs print it.
    for (int signs = 0; signs < 2; ++signs) {
      if (ph_scan_take(scanner, "-")) {
        level->term = ph_poly_scale_output(&level->term, -1.0);
      } else {
        ph_scan_take(scanner, "+");
      }
    }

    const char closer = closer_of(ph_scan_peek(scanner));
    level->factor = scanner->at;
    if (closer) {
      if (level == levels + MAX_DEPTH) {
        return ph_scan_fail(scanner, "brackets go over 16 deep; use fewer");
      }
      *++level = open_level(scanner->at++, closer);
      continue;
    }

    PhPoly value = constant(0.0);
    if (!scan_operand(scanner, &value) ||
        !finish_factor(scanner, &level, value)) {
      return false;
    }
    if (!scanner->at[strspn(scanner->at, " .,;")]) {
      break;
    }
    if (!scan_operator(scanner, level)) {
      return false;
    }
  }

  if (level != levels) {
    scanner->at = level->opened;
    return ph_scan_fail(scanner, "this bracket is never closed; close it");
  }
  add(&level->sum, &level->term);
  *poly = level->sum;
  return true;
}
