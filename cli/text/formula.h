// Formulas in x: sums, products, powers, brackets and Chebyshev terms.

#ifndef PH_CLI_TEXT_FORMULA_H
#define PH_CLI_TEXT_FORMULA_H

#include "cli/text/scanner.h"
#include "core/math/poly.h"

#include <stdbool.h>

/**
   Reads a formula from the cursor to the end. A sum of terms like 0.1T3(x)
   stays in the Chebyshev basis; anything else is in the power basis.
*/
bool
cli_scan_formula(CliScanner* scanner, PhPoly* poly);

#endif
