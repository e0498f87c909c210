#include "core/math/poly.h"

#include "core/math/constants.h"

#include <float.h>
#include <math.h>

PhPoly
ph_poly_identity(void)
{
  return (PhPoly){PH_BASIS_POWER, {0.0, 1.0}};
}

int
ph_poly_degree(const PhPoly* poly)
{
  int degree = PH_MAX_DEGREE;
  while (degree > 0 && poly->c[degree] == 0.0) {
    --degree;
  }
  return degree;
}

bool
ph_poly_equal(const PhPoly* a, const PhPoly* b)
{
  bool equal = a->basis == b->basis;
  for (int n = 0; n < PH_TERMS && equal; ++n) {
    equal = a->c[n] == b->c[n];
  }
  return equal;
}

/// x·f(x), for f of degree 15 at most.
static PhPoly
times_x(const PhPoly* poly)
{
  PhPoly product = {poly->basis, {0.0, poly->c[0]}};
  for (int n = 1; n < PH_MAX_DEGREE; ++n) {
    if (poly->basis == PH_BASIS_POWER) {
      product.c[n + 1] = poly->c[n];
    } else { // 2x·Tₙ = Tₙ₊₁ + Tₙ₋₁
      product.c[n + 1] += 0.5 * poly->c[n];
      product.c[n - 1] += 0.5 * poly->c[n];
    }
  }
  return product;
}

/// f(scale·x + offset) in `basis`, by Horner's or Clenshaw's rule run on
/// polynomials.
static PhPoly
expand(const PhPoly* poly, double scale, double offset, PhBasis basis)
{
  const bool chebyshev = poly->basis == PH_BASIS_CHEBYSHEV;
  PhPoly newer = {basis, {0.0}};
  PhPoly older = newer;
  for (int n = ph_poly_degree(poly); n >= 0; --n) {
    const double factor = chebyshev && n > 0 ? 2.0 : 1.0;
    PhPoly next = times_x(&newer);
    for (int k = 0; k < PH_TERMS; ++k) {
      next.c[k] = factor * (scale * next.c[k] + offset * newer.c[k]) -
                  (chebyshev ? older.c[k] : 0.0);
    }
    next.c[0] += poly->c[n];
    older = newer;
    newer = next;
  }
  return newer;
}

PhPoly
ph_poly_to_basis(const PhPoly* poly, PhBasis basis)
{
  return poly->basis == basis ? *poly : expand(poly, 1.0, 0.0, basis);
}

double
ph_poly_eval(const PhPoly* poly, double x)
{
  double newer = 0.0;
  double older = 0.0;
  for (int n = ph_poly_degree(poly); n > 0; --n) {
    const double next = poly->basis == PH_BASIS_POWER
                          ? x * newer + poly->c[n]
                          : 2.0 * x * newer + (poly->c[n] - older);
    older = newer;
    newer = next;
  }
  return x * newer + poly->c[0] - (poly->basis == PH_BASIS_POWER ? 0.0 : older);
}

PhPoly
ph_poly_derivative(const PhPoly* poly)
{
  PhPoly slope = {poly->basis, {0.0}};
  for (int n = PH_MAX_DEGREE; n > 0; --n) {
    slope.c[n - 1] = n * poly->c[n];
    if (poly->basis == PH_BASIS_CHEBYSHEV) {
      const double above = n < PH_MAX_DEGREE ? slope.c[n + 1] : 0.0;
      slope.c[n - 1] = (2.0 * slope.c[n - 1] + above) * (n > 1 ? 1.0 : 0.5);
    }
  }
  return slope;
}

PhPoly
ph_poly_scale_input(const PhPoly* poly, double scale)
{
  return ph_poly_map_input(poly, scale, 0.0);
}

PhPoly
ph_poly_map_input(const PhPoly* poly, double scale, double offset)
{
  return scale == 1.0 && offset == 0.0
           ? *poly
           : expand(poly, scale, offset, poly->basis);
}

PhPoly
ph_poly_scale_output(const PhPoly* poly, double scale)
{
  PhPoly scaled = *poly;
  for (int n = 0; n < PH_TERMS; ++n) {
    scaled.c[n] *= scale;
  }
  return scaled;
}

PhPoly
ph_poly_shift(const PhPoly* poly, double offset)
{
  PhPoly shifted = ph_poly_to_basis(poly, PH_BASIS_POWER);
  const int degree = ph_poly_degree(&shifted);
  for (int done = 0; done < degree; ++done) {
    for (int n = degree - 1; n >= done; --n) {
      shifted.c[n] += offset * shifted.c[n + 1];
    }
  }
  return shifted;
}

PhPoly
ph_poly_deflate(const PhPoly* poly)
{
  PhPoly quotient = {poly->basis, {0.0}};
  for (int n = PH_MAX_DEGREE; n > 0; --n) {
    quotient.c[n - 1] = poly->c[n];
    if (poly->basis == PH_BASIS_CHEBYSHEV) {
      const double above = n < PH_MAX_DEGREE ? quotient.c[n + 1] : 0.0;
      quotient.c[n - 1] = (2.0 * poly->c[n] - above) * (n > 1 ? 1.0 : 0.5);
    }
  }
  return ph_poly_to_basis(&quotient, PH_BASIS_CHEBYSHEV);
}

bool
ph_poly_from_roots(PhPoly* poly, const double complex* roots, int count)
{
  if (count > PH_MAX_DEGREE) {
    return false;
  }

  double complex c[PH_TERMS] = {1.0};
  for (int i = 0; i < count; ++i) {
    int balance = 0;
    for (int j = 0; j < count; ++j) {
      balance += (roots[j] == roots[i]) - (roots[j] == conj(roots[i]));
    }
    if (balance != 0) {
      return false;
    }
    for (int n = i + 1; n >= 0; --n) {
      c[n] = (n > 0 ? c[n - 1] : 0.0) - roots[i] * c[n];
    }
  }

  poly->basis = PH_BASIS_POWER;
  for (int n = 0; n < PH_TERMS; ++n) {
    poly->c[n] = creal(c[n]);
  }
  return true;
}

/// Finds the crossing in each of the intervals between `count` turning points.
static int
bisect_intervals(const PhPoly* poly, double* x, int count)
{
  int found = 0;
  double left = -1.0;
  for (int i = 0; i <= count; ++i) {
    double low = left;
    double high = i < count ? x[i] : 1.0;
    left = high;

    const bool rising = ph_poly_eval(poly, low) < 0.0;
    if (rising == (ph_poly_eval(poly, high) < 0.0)) {
      continue;
    }
    for (int halving = 0; halving <= DBL_MANT_DIG; ++halving) {
      const double middle = 0.5 * (low + high);
      if ((ph_poly_eval(poly, middle) < 0.0) == rising) {
        low = middle;
      } else {
        high = middle;
      }
    }
    x[found++] = 0.5 * (low + high);
  }
  return found;
}

int
ph_poly_crossings(const PhPoly* poly, double value, double x[PH_MAX_DEGREE])
{
  // Each derivative is monotonic between the roots of the next.
  const int degree = ph_poly_degree(poly);
  PhPoly derivatives[PH_TERMS];
  derivatives[0] = *poly;
  derivatives[0].c[0] -= value;
  for (int order = 1; order < degree; ++order) {
    derivatives[order] = ph_poly_derivative(&derivatives[order - 1]);
  }

  int count = 0;
  for (int order = degree - 1; order >= 0; --order) {
    count = bisect_intervals(&derivatives[order], x, count);
  }
  return count;
}

double
ph_poly_peak(const PhPoly* poly)
{
  const PhPoly slope = ph_poly_derivative(poly);
  double x[PH_MAX_DEGREE];
  const int count = ph_poly_crossings(&slope, 0.0, x);

  double peak =
    fmax(fabs(ph_poly_eval(poly, -1.0)), fabs(ph_poly_eval(poly, 1.0)));
  for (int i = 0; i < count; ++i) {
    peak = fmax(peak, fabs(ph_poly_eval(poly, x[i])));
  }
  return peak;
}
