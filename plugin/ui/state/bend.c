// The curve bends like a beam that rests on springs and is pinned at the
// origin: the change d(x) is the one with the least ∫ d″² + 4β⁴d² dx. The ends
// of such a beam are free, so pulling one down rounds the curve into a soft
// clip, where a bump of fixed shape would leave a hook.

#include "plugin/ui/state/bend.h"

#include "core/math/constants.h"
#include "core/math/least_squares.h"

#include <math.h>

/// A drag adds no harmonic above this one.
#define DEGREE 9

/// β. The change falls to 1/e within about 1/β of the dragged point.
#define DECAY_RATE 3.0

/// The origin does not move, so a point nearer to it would act as a lever.
#define NEAREST_POINT 0.2

/// The integral is a sum over this many equal steps from -1 to 1.
#define STEPS 64

double
ph_bend_point(double x)
{
  return copysign(ph_clamp(fabs(x), NEAREST_POINT, 1.0), x);
}

/// Tₙ(x) - Tₙ(0)
static PhPoly
pinned_term(int n)
{
  PhPoly term = {PH_BASIS_CHEBYSHEV, {0.0}};
  term.c[n] = 1.0;
  term.c[0] = -ph_poly_eval(&term, 0.0);
  return term;
}

/// Asks that `weight` times the sum of the terms be `target` at `x`.
static void
add_row(PhLeastSquares* system,
        const PhPoly* terms,
        double x,
        double weight,
        double target)
{
  double row[DEGREE + 1];
  for (int i = 0; i < system->columns; ++i) {
    row[i] = weight * ph_poly_eval(&terms[i], x);
  }
  row[system->columns] = target;
  ph_least_squares_add(system, row);
}

PhPoly
ph_bend_shape(double point, bool symmetric)
{
  PhPoly terms[DEGREE];
  PhPoly curvatures[DEGREE];
  int count = 0;
  for (int n = 1; n <= DEGREE; n += symmetric ? 2 : 1, ++count) {
    terms[count] = pinned_term(n);
    const PhPoly slope = ph_poly_derivative(&terms[count]);
    curvatures[count] = ph_poly_derivative(&slope);
  }

  PhLeastSquares system;
  ph_least_squares_start(&system, count, 1e-12);
  for (int i = 0; i < STEPS; ++i) {
    const double x = (2.0 * i + 1.0) / STEPS - 1.0;
    add_row(&system, curvatures, x, 1.0, 0.0);
    add_row(&system, terms, x, 2.0 * DECAY_RATE * DECAY_RATE, 0.0);
  }
  add_row(&system, terms, point, 1.0, 1.0); // The pull, which is rescaled below

  double weights[DEGREE];
  ph_least_squares_solve(&system, count, weights);
  PhPoly shape = {PH_BASIS_CHEBYSHEV, {0.0}};
  for (int i = 0; i < count; ++i) {
    for (int n = 0; n <= DEGREE; ++n) {
      shape.c[n] += weights[i] * terms[i].c[n];
    }
  }
  return ph_poly_scale_output(&shape, 1.0 / ph_poly_eval(&shape, point));
}
