#include "core/text/function.h"

#include "core/text/formula.h"
#include "core/text/polynomial.h"

#include <math.h>

/// A range is widened to this share of its distance from zero.
#define LEAST_RANGE 1e-6

static double
expression_at(const void* expression, double x)
{
  return ph_expression_eval(expression, x);
}

static const char*
why_undefined(const PhOperation* operation)
{
  if (operation->op == PH_OP_POWER) {
    return "a negative number has no fractional power; use sign(x)·abs(x)^p";
  }
  if (operation->op == PH_OP_CLIP) {
    return "its lower limit is above its upper one; write clip(x, low, high)";
  }
  return operation->op == PH_OP_CALL
           ? "its argument is out of its domain; use abs() or max() inside it"
           : "it comes to 0/0 or overflows; check the formula";
}

PhTextError
ph_parse_function(const char* text,
                  double low,
                  double high,
                  PhPiecewise* function,
                  PhWords* message)
{
  // A tiny tone on a large bias could otherwise have no range at all.
  high = fmax(high, low + LEAST_RANGE * fabs(low));

  PhPoly poly;
  const PhTextError as_poly = ph_parse_poly(text, PH_BASIS_POWER, &poly);
  if (!as_poly.problem) {
    function->count = 1;
    function->pieces[0] = (PhPiece){
      low, high,
      ph_poly_map_input(&poly, 0.5 * (high - low), 0.5 * (high + low))};
    return as_poly;
  }

  // Text that is no formula either may be a list, which that error explains.
  PhScanner scanner;
  PhExpression expression;
  if (!ph_scan_start(&scanner, text)) {
    return as_poly;
  }
  ph_scan_skip_name(&scanner);
  if (!ph_scan_formula(&scanner, &expression)) {
    return as_poly;
  }

  double x = 0.0;
  const PhPiecewiseStatus status =
    ph_piecewise_fit(function, expression_at, &expression, low, high, &x);
  if (status == PH_PIECEWISE_DONE) {
    return (PhTextError){NULL, 0};
  }

  const PhOperation* const cause = ph_expression_worst(&expression, x);
  x = round(1e4 * x) / 1e4 + 0.0;
  if (status == PH_PIECEWISE_UNDEFINED) {
    *message = ph_words("this is undefined at x = %g, where %s", x,
                        why_undefined(cause));
  } else if (status == PH_PIECEWISE_UNBOUNDED) {
    *message = ph_words("this grows without bound near x = %g; a curve must be "
                        "finite from x = %g to %g",
                        x, low, high);
  } else {
    *message = ph_words("this changes too quickly to follow from x = %g to %g; "
                        "use a smoother function",
                        low, high);
  }
  return (PhTextError){message->text,
                       status == PH_PIECEWISE_TOO_FINE ? 0U : cause->offset};
}

PhTextError
ph_parse_curve(const char* text, PhBasis list_basis, PhTypedCurve* curve)
{
  *curve = (PhTypedCurve){.minimax = true};
  if (!ph_parse_poly(text, list_basis, &curve->poly).problem ||
      !ph_parse_poly(text, PH_BASIS_POWER, &curve->poly).problem) {
    return (PhTextError){NULL, 0};
  }

  PhPiecewise function;
  const PhTextError error =
    ph_parse_function(text, -1.0, 1.0, &function, &curve->message);
  if (error.problem) {
    return error;
  }
  const PhApproximation best = ph_approximate(&function);
  *curve = (PhTypedCurve){best.poly, true, best.error, best.minimax, {""}};
  return ph_check_poly_size(&curve->poly);
}
