#include "core/math/etap.h"

#include "core/math/constants.h"

#include <math.h>
#include <string.h>

// Oo, equations 4 and 5, by way of equation 6, which does not cancel.
PhSinusoid
ph_hat(const PhSinusoid* terms, int count)
{
  double complex sum = 0.0;
  for (int i = 0; i < count; ++i) {
    sum += terms[i].amplitude * ph_cis(terms[i].phase_rad);
  }
  return (PhSinusoid){cabs(sum), carg(sum)};
}

// Oo, equation 12, whose exponent is n and not the printed 2.
double
ph_etap_cell(int n, int k, double amplitude)
{
  if (k > n || (n - k) % 2 != 0) {
    return 0.0;
  }

  double binomial = 1.0;
  for (int j = 0; j < (n - k) / 2; ++j) {
    binomial = binomial * (n - j) / (j + 1);
  }
  return (k == 0 ? 1.0 : 2.0) * pow(0.5 * amplitude, n) * binomial;
}

void
ph_etap(const PhPoly* curve,
        double amplitude,
        double phase_rad,
        double complex harmonics[PH_TERMS])
{
  // A column's cells all have the phase kφ, so HAT is their signed sum.
  PhPoly columns = {PH_BASIS_CHEBYSHEV, {0.0}};
  if (curve->basis == PH_BASIS_POWER) {
    for (int n = ph_poly_degree(curve); n >= 0; --n) {
      for (int k = n; k >= 0; k -= 2) {
        columns.c[k] += curve->c[n] * ph_etap_cell(n, k, amplitude);
      }
    }
  } else {
    // The same sums, without the five digits that the power basis would lose.
    columns = ph_poly_scale_input(curve, amplitude);
  }

  for (int k = 0; k < PH_TERMS; ++k) {
    harmonics[k] = columns.c[k] * ph_cis(k * phase_rad);
  }
}

PhPoly
ph_etap_inverse(const double harmonics[PH_TERMS], double amplitude)
{
  PhPoly at_level = {PH_BASIS_CHEBYSHEV, {0.0}};
  memcpy(at_level.c, harmonics, sizeof at_level.c);
  return ph_poly_scale_input(&at_level, 1.0 / amplitude);
}
