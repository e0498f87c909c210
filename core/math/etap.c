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
ph_etap_cell(int n, int k)
{
  if (k > n || (n - k) % 2 != 0) {
    return 0.0;
  }

  double binomial = 1.0;
  for (int j = 0; j < (n - k) / 2; ++j) {
    binomial = binomial * (n - j) / (j + 1);
  }
  return (k == 0 ? 1.0 : 2.0) * pow(0.5, n) * binomial;
}

void
ph_etap_signed(const PhPoly* curve,
               PhBiasedSine sine,
               double harmonics[PH_TERMS])
{
  // This is the output as a polynomial in cos θ. The shift and the scale are
  // one step, since a shift alone takes the curve outside -1…1, where its terms
  // are large and would cancel.
  const PhPoly output = ph_poly_map_input(curve, sine.amplitude, sine.offset);

  // Tₖ(cos θ) is cos kθ, so Chebyshev coefficients are the harmonics already.
  // Otherwise each is the sum of its column of the triangle, whose cells all
  // have one phase.
  const bool power = output.basis == PH_BASIS_POWER;
  for (int k = 0; k < PH_TERMS; ++k) {
    harmonics[k] = power ? 0.0 : output.c[k];
    for (int n = ph_poly_degree(&output); power && n >= k; --n) {
      harmonics[k] += output.c[n] * ph_etap_cell(n, k);
    }
  }
}

PhPoly
ph_etap_inverse(const double harmonics[PH_TERMS], PhBiasedSine sine)
{
  PhPoly output = {PH_BASIS_CHEBYSHEV, {0.0}};
  memcpy(output.c, harmonics, sizeof output.c);
  return ph_poly_map_input(&output, 1.0 / sine.amplitude,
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
