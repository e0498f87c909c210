// Exact tonal analysis on polynomials (Oo): the harmonics that a polynomial
// makes of a sine. Everything here is real-time safe.

#ifndef PH_MATH_ETAP_H
#define PH_MATH_ETAP_H

#include "core/math/poly.h"

#include <complex.h>

/// amplitude·cos(ωt + phase)
typedef struct {
  double amplitude;
  double phase_rad;
} PhSinusoid;

/// The sum of sinusoids of one frequency: the harmonic addition theorem.
PhSinusoid
ph_hat(const PhSinusoid* terms, int count);

/**
   One cell of the checker-box triangle: the amplitude of harmonic `k` in
   cosⁿθ. It is zero unless n - k is even and not negative.
*/
double
ph_etap_cell(int n, int k);

/// The sine at a curve's input: amplitude·cos θ + offset.
typedef struct {
  double amplitude; ///< Above zero
  double offset;    ///< The bias
} PhBiasedSine;

/**
   The spectrum that `curve` gives `sine`, with no limit applied. The amplitudes
   are signed: the output is Σ harmonics[k]·cos kθ.
*/
void
ph_etap_signed(const PhPoly* curve,
               PhBiasedSine sine,
               double harmonics[PH_TERMS]);

/// Inverse ETAP: the curve, in the Chebyshev basis, that has these harmonics.
PhPoly
ph_etap_inverse(const double harmonics[PH_TERMS], PhBiasedSine sine);

/**
   `curve`, in its own basis, with harmonic `k` (1 or more) set to the signed
   amplitude `value`. The other harmonics stay, and so does the output for
   silence, which is f(offset).
*/
PhPoly
ph_etap_with_harmonic(const PhPoly* curve,
                      PhBiasedSine sine,
                      int k,
                      double value);

#endif
