#include "core/text/polynomial.h"

#include "core/text/formula.h"
#include "core/text/list.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

PhTextError
ph_check_poly_size(const PhPoly* poly)
{
  const PhPoly power = ph_poly_to_basis(poly, PH_BASIS_POWER);
  const PhPoly chebyshev = ph_poly_to_basis(poly, PH_BASIS_CHEBYSHEV);
  for (int n = 0; n < PH_TERMS; ++n) {
    if (!(fabs(power.c[n]) <= PH_MAX_COEFFICIENT &&
          fabs(chebyshev.c[n]) <= PH_MAX_COEFFICIENT)) {
      return (PhTextError){"a coefficient passes the limit of 1e9, as given or "
                           "in the other basis; scale it down",
                           0};
    }
  }
  return (PhTextError){NULL, 0};
}

/// A stray letter is left to whichever parser will explain it better.
static bool
is_formula(const char* text)
{
  return strpbrk(text, "xt") ||
         (strpbrk(text, "abcdfghijklmnopqrsuvwyz") && !strpbrk(text, ",;"));
}

static bool
scan_poly(PhScanner* scanner, PhBasis basis, PhPoly* poly)
{
  ph_scan_skip_name(scanner);
  if (is_formula(scanner->at)) {
    char* const start = scanner->at;
    PhExpression expression;
    if (ph_scan_formula(scanner, &expression)) {
      scanner->error = ph_expression_expand(&expression, poly);
    }
    if (scanner->error.problem) {
      return false;
    }
    scanner->at = start;
    return basis == PH_BASIS_POWER || poly->basis == basis ||
           ph_scan_fail(scanner, "this is a formula in powers of x; give it "
                                 "to --poly, or list Chebyshev coefficients");
  }

  double complex items[PH_TERMS];
  int count = 0;
  if (!ph_scan_list(scanner, PH_LIST_COEFFICIENTS, items, &count)) {
    return false;
  }
  *poly = (PhPoly){basis, {0.0}};
  for (int n = 0; n < count; ++n) {
    poly->c[n] = creal(items[n]);
  }
  return true;
}

PhTextError
ph_parse_poly(const char* text, PhBasis basis, PhPoly* poly)
{
  PhScanner scanner;
  return ph_scan_start(&scanner, text) && scan_poly(&scanner, basis, poly)
           ? ph_check_poly_size(poly)
           : scanner.error;
}

PhTextError
ph_parse_roots(const char* text, PhPoly* poly)
{
  PhScanner scanner;
  double complex roots[PH_TERMS];
  int count = 0;
  if (!ph_scan_start(&scanner, text) ||
      !ph_scan_list(&scanner, PH_LIST_ROOTS, roots, &count)) {
    return scanner.error;
  }
  if (!ph_poly_from_roots(poly, roots, count)) {
    return (PhTextError){"a complex root lacks its conjugate; give both, like "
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
  return ph_check_poly_size(poly);
}

static PhTerms
split_terms(const PhPoly* poly,
            PhLabel (*format)(double, int),
            int digits,
            const char* minus)
{
  const bool power = poly->basis == PH_BASIS_POWER;
  PhTerms split = {.terms = {{"0", "", ""}}};
  for (int n = 0; n < PH_TERMS; ++n) {
    if (poly->c[n] == 0.0) {
      continue;
    }

    const char* const gap = split.count > 0 ? " " : "";
    const char* const plus = split.count > 0 ? "+" : "";
    const PhLabel size = format(fabs(poly->c[n]), digits);
    PhTerm* const term = &split.terms[split.count++];
    snprintf(term->factor, sizeof term->factor, "%s%s%s%.32s", gap,
             poly->c[n] < 0.0 ? minus : plus, gap,
             n > 0 && strcmp(size.text, "1") == 0 ? "" : size.text);
    term->variable = power ? "x" : "T";
    if (n == 0) {
      term->variable = "";
    } else if (n > 1 || !power) {
      snprintf(term->index, sizeof term->index, "%d", n);
    }
  }
  split.count += split.count == 0;
  return split;
}

PhTerms
ph_poly_terms(const PhPoly* poly, int digits)
{
  return split_terms(poly, ph_format_digits, digits, PH_MINUS);
}

PhPolyText
ph_poly_text(const PhPoly* poly, int digits)
{
  const PhTerms split = split_terms(poly, ph_format_plain, digits, "-");
  PhPolyText result;
  size_t used = 0;
  for (const PhTerm* term = split.terms; term < split.terms + split.count;
       ++term) {
    const bool chebyshev = *term->variable == 'T';
    const bool spaced = chebyshev && strpbrk(term->factor, "0123456789");
    used +=
      (size_t)snprintf(result.text + used, sizeof result.text - used,
                       "%s%s%s%s%s%s", term->factor, spaced ? " " : "",
                       term->variable, *term->index && !chebyshev ? "^" : "",
                       term->index, chebyshev ? "(x)" : "");
  }
  return result;
}
