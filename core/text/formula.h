// Formulas in x: sums, products, powers, brackets and Chebyshev terms.

#ifndef PH_TEXT_FORMULA_H
#define PH_TEXT_FORMULA_H

#include "core/math/poly.h"
#include "core/text/scanner.h"

#include <stdbool.h>

/**
   Reads a formula from the cursor to the end. A sum of terms like 0.1T3(x)
   stays in the Chebyshev basis; anything else is in the power basis.
*/
bool
ph_scan_formula(PhScanner* scanner, PhPoly* poly);

#endif
