// Polynomials up to degree 16 in the power and Chebyshev bases.
// Everything here is real-time safe.

#ifndef PH_MATH_POLY_H
#define PH_MATH_POLY_H

#include <complex.h>
#include <stdbool.h>

#define PH_MAX_DEGREE 16
#define PH_TERMS (PH_MAX_DEGREE + 1)

/// The engine takes coefficients up to this size, in either basis.
#define PH_MAX_COEFFICIENT 1e9

typedef enum {
  PH_BASIS_POWER,     ///< Σ cₙxⁿ
  PH_BASIS_CHEBYSHEV, ///< Σ cₙTₙ(x)
} PhBasis;

typedef struct {
  PhBasis basis;
  double c[PH_TERMS]; ///< Lowest order first
} PhPoly;

/// f(x) = x
PhPoly
ph_poly_identity(void);

/// The highest order with a coefficient other than zero; 0 for a constant.
int
ph_poly_degree(const PhPoly* poly);

/// Whether the basis and every coefficient are the same.
bool
ph_poly_equal(const PhPoly* a, const PhPoly* b);

/// The same function in `basis`.
PhPoly
ph_poly_to_basis(const PhPoly* poly, PhBasis basis);

double
ph_poly_eval(const PhPoly* poly, double x);

/// f′(x), in the basis of `poly`.
PhPoly
ph_poly_derivative(const PhPoly* poly);

/// f(scale·x), in the basis of `poly`.
PhPoly
ph_poly_scale_input(const PhPoly* poly, double scale);

/// f(scale·x + offset), in the basis of `poly`.
PhPoly
ph_poly_map_input(const PhPoly* poly, double scale, double offset);

/// scale·f(x)
PhPoly
ph_poly_scale_output(const PhPoly* poly, double scale);

/// f(x + offset), in the power basis.
PhPoly
ph_poly_shift(const PhPoly* poly, double offset);

/// (f(x) - f(0)) / x, in the Chebyshev basis.
PhPoly
ph_poly_deflate(const PhPoly* poly);

/**
   The monic polynomial with these roots, in the power basis.

   Returns false if there are more than PH_MAX_DEGREE, or if a complex root
   comes without its conjugate.
*/
bool
ph_poly_from_roots(PhPoly* poly, const double complex* roots, int count);

/// Lists where f crosses `value` in -1…1, rising, and returns the count.
int
ph_poly_crossings(const PhPoly* poly, double value, double x[PH_MAX_DEGREE]);

/// The largest |f(x)| on -1…1.
double
ph_poly_peak(const PhPoly* poly);

#endif
