// Polynomials to and from text.

#ifndef PH_TEXT_POLYNOMIAL_H
#define PH_TEXT_POLYNOMIAL_H

#include "core/math/poly.h"
#include "core/text/error.h"
#include "core/text/format.h"

/// Refuses a coefficient past PH_MAX_COEFFICIENT, in either basis.
PhTextError
ph_check_poly_size(const PhPoly* poly);

/**
   Reads a formula, or a list of coefficients in `basis` with the lowest order
   first. The result has passed ph_check_poly_size().
*/
PhTextError
ph_parse_poly(const char* text, PhBasis basis, PhPoly* poly);

/**
   Reads a list of roots. The polynomial's highest coefficient is ±1, and its
   lowest is positive, so -1,1 gives 1 - x².
*/
PhTextError
ph_parse_roots(const char* text, PhPoly* poly);

/// A formula that ph_parse_poly() reads.
typedef struct {
  char text[PH_TERMS * 40];
} PhPolyText;

/// "1.5x - 0.5x^3" or "T1(x) + 0.1 T3(x)", to `digits` digits or PH_EXACT.
PhPolyText
ph_poly_text(const PhPoly* poly, int digits);

/// One term of a polynomial, in the parts that are set in different type.
typedef struct {
  char factor[40]; ///< With its sign, as " − 0.25"; a factor of 1 is left out
  const char* variable; ///< "x", "T" or empty
  char index[12];       ///< An exponent of x or a subscript of T; may be empty
} PhTerm;

typedef struct {
  int count; ///< At least 1
  PhTerm terms[PH_TERMS];
} PhTerms;

/// The terms that are not zero, lowest first, with their numbers for drawing.
PhTerms
ph_poly_terms(const PhPoly* poly, int digits);

#endif
