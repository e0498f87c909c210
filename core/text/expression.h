// A formula in x as a list of operations in reverse Polish notation, and its
// value as a number or as a polynomial.

#ifndef PH_TEXT_EXPRESSION_H
#define PH_TEXT_EXPRESSION_H

#include "core/math/poly.h"
#include "core/text/error.h"

#define PH_MAX_OPERATIONS 2048

/// The most values that are on the stack at once.
#define PH_MAX_OPERANDS 96

typedef enum {
  PH_OP_NUMBER,
  PH_OP_X,
  PH_OP_CHEBYSHEV, ///< `number` is its order
  PH_OP_NEGATE,
  PH_OP_ADD,
  PH_OP_SUBTRACT,
  PH_OP_MULTIPLY,
  PH_OP_DIVIDE,
  PH_OP_POWER,
  PH_OP_MIN,
  PH_OP_MAX,
  PH_OP_CLIP, ///< To ±1, to ± its second input, or between its second and third
  PH_OP_CALL, ///< `function` of one input
} PhOperator;

/// It replaces the top `inputs` values of the stack by its result.
typedef struct {
  PhOperator op;
  unsigned short inputs;
  unsigned short offset; ///< In the text; for an infix, of its right operand
  union {
    double number;
    double (*function)(double);
  };
} PhOperation;

typedef struct {
  int count;
  PhOperation operations[PH_MAX_OPERATIONS];
} PhExpression;

/// The value at `x`; NaN where any part of the expression is undefined.
double
ph_expression_eval(const PhExpression* expression, double x);

/// The first operation that gives NaN at `x`, or else the one with the largest
/// result.
const PhOperation*
ph_expression_worst(const PhExpression* expression, double x);

/**
   Multiplies the expression out, or says why it is no polynomial of degree 16.
   A sum of terms like 0.1T3(x) stays in the Chebyshev basis; anything else is
   in the power basis.
*/
PhTextError
ph_expression_expand(const PhExpression* expression, PhPoly* poly);

#endif
