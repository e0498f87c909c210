// Any typed curve: a list, a polynomial, or a function such as tanh(3x).

#ifndef PH_TEXT_FUNCTION_H
#define PH_TEXT_FUNCTION_H

#include "core/math/approximation.h"
#include "core/text/error.h"
#include "core/text/format.h"

#include <stdbool.h>

typedef struct {
  PhPoly poly;
  bool approximate; ///< The text is no polynomial of degree 16 or less
  double error;     ///< The largest difference from it on -1…1
  bool minimax;     ///< See PhApproximation
  PhWords message;  ///< Holds the error's problem, where that names an x
} PhTypedCurve;

/**
   Reads all that ph_parse_poly() does, with lists in `list_basis`. Any other
   function that is defined and bounded on -1…1 becomes its best polynomial,
   which takes a few milliseconds.
*/
PhTextError
ph_parse_curve(const char* text, PhBasis list_basis, PhTypedCurve* curve);

/**
   Reads the same as the function itself, from `low` to `high`. A list is in the
   power basis. `message` may come to hold the error's problem.
*/
PhTextError
ph_parse_function(const char* text,
                  double low,
                  double high,
                  PhPiecewise* function,
                  PhWords* message);

#endif
