// A curve written out, term by term, ready to be set in type.

#ifndef PH_UI_FORMULA_H
#define PH_UI_FORMULA_H

#include "core/math/poly.h"

typedef struct {
  char factor[32]; ///< With its sign, as " − 0.25"; a factor of 1 is left out
  const char* variable; ///< "x", "T" or empty
  char index[12];       ///< An exponent of x or a subscript of T; may be empty
} PhTerm;

typedef struct {
  int count; ///< At least 1
  PhTerm terms[PH_TERMS];
} PhFormula;

/// The terms that are not zero, lowest first, to `digits` significant digits.
PhFormula
ph_formula(const PhPoly* curve, int digits);

#endif
