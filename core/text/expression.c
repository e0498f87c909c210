#include "core/text/expression.h"

#include "core/math/constants.h"

#include <math.h>
#include <stdbool.h>

static const char too_high[] =
  "the degree passes the limit of 16; use a lower power";

static PhPoly
chebyshev(double order)
{
  PhPoly term = {PH_BASIS_CHEBYSHEV, {0.0}};
  term.c[(int)order] = 1.0;
  return term;
}

static double
clip(const double* in, int inputs)
{
  const double high = inputs > 1 ? in[inputs - 1] : 1.0;
  const double low = inputs > 2 ? in[1] : -high;
  return low <= high ? ph_clamp(in[0], low, high) : (double)NAN;
}

static double
apply(const PhOperation* operation, const double* in, double x)
{
  switch (operation->op) {
  case PH_OP_NUMBER:
    return operation->number;
  case PH_OP_X:
    return x;
  case PH_OP_CHEBYSHEV: {
    const PhPoly term = chebyshev(operation->number);
    return ph_poly_eval(&term, x);
  }
  case PH_OP_NEGATE:
    return -in[0];
  case PH_OP_ADD:
    return in[0] + in[1];
  case PH_OP_SUBTRACT:
    return in[0] - in[1];
  case PH_OP_MULTIPLY:
    return in[0] * in[1];
  case PH_OP_DIVIDE:
    return in[0] / in[1];
  case PH_OP_POWER:
    return pow(in[0], in[1]);
  case PH_OP_MIN:
    return fmin(in[0], in[1]);
  case PH_OP_MAX:
    return fmax(in[0], in[1]);
  case PH_OP_CLIP:
    return clip(in, operation->inputs);
  default:
    return operation->function(in[0]);
  }
}

static double
run(const PhExpression* expression, double x, const PhOperation** worst)
{
  double stack[PH_MAX_OPERANDS] = {0.0};
  double largest = -1.0;
  int size = 0;
  for (int i = 0; i < expression->count; ++i) {
    const PhOperation* const operation = &expression->operations[i];
    size -= operation->inputs;
    const double result = apply(operation, stack + size, x);
    stack[size++] = result;
    if (operation->inputs > 0 && !(fabs(result) <= largest)) {
      largest = fabs(result);
      *worst = operation;
    }
    if (isnan(result)) { // It must not reach fmin(), which would hide it
      return result;
    }
  }
  return stack[0];
}

double
ph_expression_eval(const PhExpression* expression, double x)
{
  const PhOperation* worst = NULL;
  return run(expression, x, &worst);
}

const PhOperation*
ph_expression_worst(const PhExpression* expression, double x)
{
  const PhOperation* worst = expression->operations;
  run(expression, x, &worst);
  return worst;
}

static PhPoly
constant(double value)
{
  return (PhPoly){PH_BASIS_POWER, {value}};
}

static bool
is_constant(const PhPoly* poly)
{
  return ph_poly_degree(poly) == 0;
}

static void
add(PhPoly* sum, const PhPoly* term, double sign)
{
  PhBasis basis = term->basis;
  if (!is_constant(sum) && sum->basis != basis) {
    basis = is_constant(term) ? sum->basis : PH_BASIS_POWER;
  }
  const PhPoly addend = ph_poly_to_basis(term, basis);
  *sum = ph_poly_to_basis(sum, basis);
  for (int n = 0; n < PH_TERMS; ++n) {
    sum->c[n] += sign * addend.c[n];
  }
}

// The next four return what is wrong, or NULL.

static const char*
multiply(PhPoly* product, const PhPoly* factor)
{
  if (is_constant(product) || is_constant(factor)) {
    *product = is_constant(factor)
                 ? ph_poly_scale_output(product, factor->c[0])
                 : ph_poly_scale_output(factor, product->c[0]);
    return NULL;
  }

  const PhPoly a = ph_poly_to_basis(product, PH_BASIS_POWER);
  const PhPoly b = ph_poly_to_basis(factor, PH_BASIS_POWER);
  *product = constant(0.0);
  for (int i = 0; i < PH_TERMS; ++i) {
    for (int j = 0; i + j < PH_TERMS; ++j) {
      product->c[i + j] += a.c[i] * b.c[j];
    }
  }
  return ph_poly_degree(&a) + ph_poly_degree(&b) > PH_MAX_DEGREE ? too_high
                                                                 : NULL;
}

static const char*
divide(PhPoly* quotient, const PhPoly* divisor)
{
  if (!is_constant(divisor)) {
    return "a polynomial never divides by x; give this to --function";
  }
  for (int n = 0; n < PH_TERMS; ++n) {
    quotient->c[n] /= divisor->c[0];
  }
  return divisor->c[0] == 0.0 ? "this divides by zero; check the divisor"
                              : NULL;
}

static const char*
raise_to(PhPoly* value, const PhPoly* exponent)
{
  const double power = exponent->c[0];
  if (!is_constant(exponent) || power < 0.0 || power != floor(power)) {
    return "a polynomial has whole powers of x, from 0 to 16; give any other "
           "to --function";
  }
  if (power * ph_poly_degree(value) > PH_MAX_DEGREE) {
    return too_high;
  }

  const PhPoly base = *value;
  *value = constant(1.0);
  for (int i = 0; i < (int)power; ++i) {
    multiply(value, &base);
  }
  return NULL;
}

/// Leaves the result in in[0].
static const char*
apply_to_polynomials(const PhOperation* operation, PhPoly* in)
{
  double numbers[3] = {0.0};
  bool constants = true;
  for (int i = 0; i < operation->inputs; ++i) {
    numbers[i] = in[i].c[0];
    constants = constants && is_constant(&in[i]);
  }

  switch (operation->op) {
  case PH_OP_X:
    *in = ph_poly_identity();
    return NULL;
  case PH_OP_CHEBYSHEV:
    *in = chebyshev(operation->number);
    return NULL;
  case PH_OP_NEGATE:
    *in = ph_poly_scale_output(in, -1.0);
    return NULL;
  case PH_OP_ADD:
  case PH_OP_SUBTRACT:
    add(in, &in[1], operation->op == PH_OP_ADD ? 1.0 : -1.0);
    return NULL;
  case PH_OP_MULTIPLY:
    return multiply(in, &in[1]);
  case PH_OP_DIVIDE:
    return divide(in, &in[1]);
  default:
    if (constants) {
      *in = constant(apply(operation, numbers, 0.0));
      return NULL;
    }
    return operation->op == PH_OP_POWER
             ? raise_to(in, &in[1])
             : "a polynomial has no functions of x; give this to --function";
  }
}

PhTextError
ph_expression_expand(const PhExpression* expression, PhPoly* poly)
{
  PhPoly stack[PH_MAX_OPERANDS] = {{0}};
  int size = 0;
  for (int i = 0; i < expression->count; ++i) {
    const PhOperation* const operation = &expression->operations[i];
    size -= operation->inputs;
    PhPoly* const result = &stack[size++];
    const char* problem = apply_to_polynomials(operation, result);
    for (int n = 0; n < PH_TERMS && !problem; ++n) {
      result->c[n] += 0.0; // The sum turns -0 into 0
      if (!isfinite(result->c[n])) {
        problem = "this gives no finite number; check its size and its power";
      }
    }
    if (problem) {
      return (PhTextError){problem, operation->offset};
    }
  }
  *poly = stack[0];
  return (PhTextError){NULL, 0};
}
