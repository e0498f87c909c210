// The parser of formulas in x: sums, products, quotients, powers, brackets,
// Chebyshev terms and named functions.

#ifndef PH_TEXT_FORMULA_H
#define PH_TEXT_FORMULA_H

#include "core/text/expression.h"
#include "core/text/scanner.h"

#include <stdbool.h>

/// Steps over a name for what follows: "f(x) =", "y =" or NumPy's "array".
void
ph_scan_skip_name(PhScanner* scanner);

/// Reads a formula from the cursor to the end.
bool
ph_scan_formula(PhScanner* scanner, PhExpression* expression);

#endif
