// Polynomials to and from text. Nothing here prints.

#ifndef PH_CLI_TEXT_POLYNOMIAL_H
#define PH_CLI_TEXT_POLYNOMIAL_H

#include "cli/text/scanner.h"
#include "core/math/poly.h"

/**
   Reads a formula, or a list of coefficients in `basis` with the lowest order
   first. No coefficient passes PH_MAX_COEFFICIENT, in either basis.
*/
CliTextError
cli_parse_poly(const char* text, PhBasis basis, PhPoly* poly);

/**
   Reads a list of roots. The polynomial's highest coefficient is ±1, and its
   lowest is positive, so -1,1 gives 1 - x².
*/
CliTextError
cli_parse_roots(const char* text, PhPoly* poly);

/// A formula that cli_parse_poly() reads.
typedef struct {
  char text[PH_TERMS * 40];
} CliPolyText;

/// With this many digits, a formula reads back as the same numbers.
#define CLI_EXACT 0

/// "1.5x - 0.5x^3" or "T1(x) + 0.1 T3(x)", to `digits` significant digits.
CliPolyText
cli_poly_text(const PhPoly* poly, int digits);

#endif
