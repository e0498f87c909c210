#include "cli/text/polynomial.h"

#include "cli/text/formula.h"
#include "cli/text/list.h"
#include "cli/text/value.h"
#include "core/dsp/path.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/// Steps over "f(x) =", "y =" or "h =", and over NumPy's "array".
static void
skip_name(CliScanner* scanner)
{
  char* const start = scanner->at;
  if (*start >= 'a' && *start <= 'z' && *start != 'x') {
    scanner->at += strspn(start, "abcdefghijklmnopqrstuvwxyz_0123456789");
    cli_scan_take(scanner, "(x)");
    if (!cli_scan_take(scanner, "=") && !cli_scan_take(scanner, ":=")) {
      scanner->at = start;
    }
  }
  if (!cli_scan_take(scanner, "np.array")) {
    cli_scan_take(scanner, "array");
  }
}

static bool
check_size(CliScanner* scanner, const PhPoly* poly)
{
  const PhPoly power = ph_poly_to_basis(poly, PH_BASIS_POWER);
  const PhPoly chebyshev = ph_poly_to_basis(poly, PH_BASIS_CHEBYSHEV);
  for (int n = 0; n < PH_TERMS; ++n) {
    if (!(fabs(power.c[n]) <= PH_MAX_COEFFICIENT &&
          fabs(chebyshev.c[n]) <= PH_MAX_COEFFICIENT)) {
      scanner->at = scanner->text;
      return cli_scan_fail(scanner,
                           "a coefficient passes the limit of 1e9, as "
                           "given or in the other basis; scale it down");
    }
  }
  return true;
}

/// A stray letter is left to whichever parser will explain it better.
static bool
is_formula(const char* text)
{
  return strpbrk(text, "xt") ||
         (strpbrk(text, "abcdfghijklmnopqrsuvwyz") && !strpbrk(text, ",;"));
}

static bool
scan_poly(CliScanner* scanner, PhBasis basis, PhPoly* poly)
{
  skip_name(scanner);
  if (is_formula(scanner->at)) {
    char* const start = scanner->at;
    if (!cli_scan_formula(scanner, poly)) {
      return false;
    }
    scanner->at = start;
    return basis == PH_BASIS_POWER || poly->basis == basis ||
           cli_scan_fail(scanner, "this is a formula in powers of x; give it "
                                  "to --poly, or list Chebyshev coefficients");
  }

  double complex items[PH_TERMS];
  int count = 0;
  if (!cli_scan_list(scanner, CLI_LIST_COEFFICIENTS, items, &count)) {
    return false;
  }
  *poly = (PhPoly){basis, {0.0}};
  for (int n = 0; n < count; ++n) {
    poly->c[n] = creal(items[n]);
  }
  return true;
}

CliTextError
cli_parse_poly(const char* text, PhBasis basis, PhPoly* poly)
{
  CliScanner scanner;
  if (cli_scan_start(&scanner, text) && scan_poly(&scanner, basis, poly)) {
    check_size(&scanner, poly);
  }
  return scanner.error;
}

CliTextError
cli_parse_roots(const char* text, PhPoly* poly)
{
  CliScanner scanner;
  double complex roots[PH_TERMS];
  int count = 0;
  if (!cli_scan_start(&scanner, text) ||
      !cli_scan_list(&scanner, CLI_LIST_ROOTS, roots, &count)) {
    return scanner.error;
  }
  if (!ph_poly_from_roots(poly, roots, count)) {
    return (CliTextError){"a complex root lacks its conjugate; give both, like "
                          "1+2i,1-2i or 1+-2i",
                          0};
  }

  int lowest = 0;
  while (lowest < PH_MAX_DEGREE && poly->c[lowest] == 0.0) {
    ++lowest;
  }
  const bool flip = poly->c[lowest] < 0.0;
  for (int n = 0; n < PH_TERMS && flip; ++n) {
    poly->c[n] = 0.0 - poly->c[n];
  }
  check_size(&scanner, poly);
  return scanner.error;
}

CliPolyText
cli_poly_text(const PhPoly* poly, int digits)
{
  CliPolyText result = {"0"};
  size_t length = 0;
  for (int n = 0; n < PH_TERMS; ++n) {
    const double c = poly->c[n];
    if (c == 0.0) {
      continue;
    }

    char number[CLI_NUMBER_SIZE];
    if (digits == CLI_EXACT) {
      cli_exact_number(fabs(c), number);
    } else {
      snprintf(number, sizeof number, "%.*g", digits, fabs(c));
    }
    const bool bare = n > 0 && strcmp(number, "1") == 0;

    char variable[CLI_NUMBER_SIZE] = "";
    if (n > 0 && poly->basis == PH_BASIS_CHEBYSHEV) {
      snprintf(variable, sizeof variable, "%sT%d(x)", bare ? "" : " ", n);
    } else if (n > 1) {
      snprintf(variable, sizeof variable, "x^%d", n);
    } else if (n == 1) {
      variable[0] = 'x';
    }

    static const char* const signs[2][2] = {{"", "-"}, {" + ", " - "}};
    length += (size_t)snprintf(
      result.text + length, sizeof result.text - length, "%s%s%s",
      signs[length > 0][c < 0.0], bare ? "" : number, variable);
  }
  return result;
}
