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
   (amplitude·cos θ)ⁿ. It is zero unless n - k is even and not negative.
*/
double
ph_etap_cell(int n, int k, double amplitude);

/**
   The spectrum of curve(amplitude·cos(ωt + phase)), with no limit applied.

   Harmonic k is Re(harmonics[k]·exp(ikωt)), and harmonics[0] is the DC.
*/
void
ph_etap(const PhPoly* curve,
        double amplitude,
        double phase_rad,
        double complex harmonics[PH_TERMS]);

/**
   Inverse ETAP: the curve, in the Chebyshev basis, that turns amplitude·cos θ
   into Σ harmonics[k]·cos kθ. The amplitude is above 0 and at most 1.
*/
PhPoly
ph_etap_inverse(const double harmonics[PH_TERMS], double amplitude);

#endif
