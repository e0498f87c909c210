// The best polynomial for a function on -1…1.

#ifndef PH_MATH_APPROXIMATION_H
#define PH_MATH_APPROXIMATION_H

#include "core/math/piecewise.h"

#include <stdbool.h>

typedef struct {
  PhPoly poly;  ///< In the Chebyshev basis
  double error; ///< The largest difference from the function
  bool minimax; ///< No polynomial has a smaller one; else it is least squares
} PhApproximation;

/**
   Finds the polynomial of degree 16 at most whose largest error is least.

   That one is of no use where the function jumps, or nearly does: the error at
   the jump cannot be small, and it would ripple by as much everywhere. The
   result is then the one with the least squared error on a full-scale sine.
*/
PhApproximation
ph_approximate(const PhPiecewise* function);

#endif
