#include "core/math/etap.h"

#include "core/math/constants.h"

#include <math.h>
#include <string.h>

/// A sum this far under its terms holds nothing but their rounding errors.
#define CANCELLED 1e-12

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

void
ph_etap_signed(const PhPoly* curve,
               PhBiasedSine sine,
               double harmonics[PH_TERMS])
{
  // The shift and the scale are one step, since a shift alone takes the curve
  // outside -1…1, where its terms are large and would cancel.
  const PhPoly met = ph_poly_map_input(curve, sine.amplitude, sine.offset);
  double complex phasors[PH_TERMS];
  ph_etap(&met, 1.0, 0.0, phasors);
  for (int k = 0; k < PH_TERMS; ++k) {
    harmonics[k] = creal(phasors[k]);
  }
}

PhPoly
ph_etap_inverse(const double harmonics[PH_TERMS], PhBiasedSine sine)
{
  PhPoly met = {PH_BASIS_CHEBYSHEV, {0.0}};
  memcpy(met.c, harmonics, sizeof met.c);
  return ph_poly_map_input(&met, 1.0 / sine.amplitude,
                           -sine.offset / sine.amplitude);
}

PhPoly
ph_etap_with_harmonic(const PhPoly* curve,
                      PhBiasedSine sine,
                      int k,
                      double value)
{
  double harmonics[PH_TERMS];
  ph_etap_signed(curve, sine, harmonics);

  // Tₖ(0) is 1, 0, -1, 0 and so on. The DC term cancels it.
  double change[PH_TERMS] = {0.0};
  change[k] = value - harmonics[k];
  change[0] = k % 2 != 0 ? 0.0 : change[k] * (k % 4 - 1);

  const PhPoly step = ph_etap_inverse(change, sine);
  PhPoly edited = ph_poly_to_basis(&step, curve->basis);
  for (int n = 0; n < PH_TERMS; ++n) {
    // A term that cancels is zero, and not its rounding error.
    const double sum = edited.c[n] + curve->c[n];
    edited.c[n] = fabs(sum) > CANCELLED * fabs(curve->c[n]) ? sum : 0.0;
  }
  return edited;
}
