// Legendre series on -1…1 and their Fourier integrals. Integrating a polynomial
// by parts cancels badly at low frequencies; this closed form does not.
// Everything here is real-time safe, but making a rule is slow.

#ifndef PH_MATH_LEGENDRE_H
#define PH_MATH_LEGENDRE_H

#include "core/math/poly.h"

#include <complex.h>

/// Enough for a curve of degree 16 on a wave of degree 16.
#define PH_MAX_NODES 264

/// Gauss-Legendre quadrature, exact below degree 2·count.
typedef struct {
  int count;
  double x[PH_MAX_NODES];
  double weight[PH_MAX_NODES];
} PhGaussRule;

/// Σ c[n]·Pₙ(x)
typedef struct {
  int terms;
  double c[PH_MAX_NODES];
} PhLegendre;

void
ph_gauss_rule_init(PhGaussRule* rule, int count);

/// The first `terms` terms of the polynomial with `values` at the rule's nodes.
void
ph_legendre_fit(PhLegendre* series,
                int terms,
                const PhGaussRule* rule,
                const double* values);

void
ph_legendre_from_poly(PhLegendre* series, const PhPoly* poly);

/// ∫ series(x)·exp(-i·freq·x) dx over -1…1, for freq ≥ 0.
double complex
ph_legendre_transform(const PhLegendre* series, double freq);

#endif
