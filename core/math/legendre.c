#include "core/math/legendre.h"

#include "core/math/constants.h"

#include <math.h>

/// These take the first guess at a node to full precision.
#define NEWTON_STEPS 5

/// The Bessel functions' continued fraction starts this many orders higher.
#define FRACTION_DEPTH 48

/// Pₙ(x), and its slope.
static double
legendre(int n, double x, double* slope)
{
  double older = 1.0;
  double newer = x;
  for (int k = 1; k < n; ++k) {
    const double next = ((2 * k + 1) * x * newer - k * older) / (k + 1);
    older = newer;
    newer = next;
  }
  *slope = n * (older - x * newer) / ((1.0 - x) * (1.0 + x));
  return newer;
}

void
ph_gauss_rule_init(PhGaussRule* rule, int count)
{
  rule->count = count;
  for (int i = 0; i < (count + 1) / 2; ++i) {
    double x = cos(PH_PI * (i + 0.75) / (count + 0.5));
    double slope = 0.0;
    for (int pass = 0; pass < NEWTON_STEPS; ++pass) {
      const double value = legendre(count, x, &slope);
      x -= value / slope;
    }
    const double weight = 2.0 / ((1.0 - x) * (1.0 + x) * slope * slope);
    rule->x[i] = -x;
    rule->x[count - 1 - i] = x;
    rule->weight[i] = rule->weight[count - 1 - i] = weight;
  }
}

void
ph_legendre_fit(PhLegendre* series,
                int terms,
                const PhGaussRule* rule,
                const double* values)
{
  // Each holds weight·value·Pₙ at the nodes, for the last two orders.
  double older[PH_MAX_NODES] = {0.0};
  double newer[PH_MAX_NODES] = {0.0};
  for (int i = 0; i < rule->count; ++i) {
    newer[i] = rule->weight[i] * values[i];
  }

  series->terms = terms;
  for (int n = 0; n < terms; ++n) {
    const double up = (2.0 * n + 1.0) / (n + 1.0);
    const double down = n / (n + 1.0);
    double sum = 0.0;
    for (int i = 0; i < rule->count; ++i) {
      const double next = up * rule->x[i] * newer[i] - down * older[i];
      sum += newer[i];
      older[i] = newer[i];
      newer[i] = next;
    }
    series->c[n] = (n + 0.5) * sum;
  }
}

void
ph_legendre_from_poly(PhLegendre* series, const PhPoly* poly)
{
  // Horner's rule, with (2n + 1)·x·Pₙ = (n + 1)·Pₙ₊₁ + n·Pₙ₋₁.
  const PhPoly power = ph_poly_to_basis(poly, PH_BASIS_POWER);
  *series = (PhLegendre){.terms = ph_poly_degree(&power) + 1};
  for (int order = series->terms - 1; order >= 0; --order) {
    double below = 0.0;
    for (int n = 0; n < series->terms; ++n) {
      const double here = series->c[n];
      series->c[n] = below * n / (2.0 * n - 1.0) +
                     series->c[n + 1] * (n + 1.0) / (2.0 * n + 3.0);
      below = here;
    }
    series->c[0] += power.c[order];
  }
}

/// The spherical Bessel functions j₀(x) … of `count` orders.
static void
spherical_bessel(double* j, int count, double x)
{
  // The recurrence is stable upward as far as order x. Past it, the ratios of
  // neighbours come from its continued fraction.
  const int upward = x < count ? (int)x + 1 : count;
  double ratio = 0.0;
  for (int n = count + FRACTION_DEPTH; upward < count && n >= count; --n) {
    ratio = x / (2 * n + 1 - x * ratio);
  }
  for (int n = count - 1; n >= upward; --n) {
    ratio = x / (2 * n + 1 - x * ratio);
    j[n] = ratio;
  }

  const double inverse = x > 0.0 ? 1.0 / x : 0.0;
  j[0] = x > 0.0 ? sin(x) * inverse : 1.0;
  double older = upward > 1 ? cos(x) * inverse : 0.0;
  for (int n = 1; n < upward; ++n) {
    j[n] = (2 * n - 1) * inverse * j[n - 1] - older;
    older = j[n - 1];
  }
  for (int n = upward; n < count; ++n) {
    j[n] *= j[n - 1];
  }
}

// ∫ Pₙ(x)·exp(-iax) dx = 2·(-i)ⁿ·jₙ(a)
double complex
ph_legendre_transform(const PhLegendre* series, double freq)
{
  double j[PH_MAX_NODES] = {0.0};
  spherical_bessel(j, series->terms, freq);

  double sums[4] = {0.0};
  for (int n = 0; n < series->terms; ++n) {
    sums[n % 4] += series->c[n] * j[n];
  }
  return 2.0 * ph_complex(sums[0] - sums[2], sums[3] - sums[1]);
}
