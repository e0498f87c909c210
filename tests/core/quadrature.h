// Ideal spectra by brute force in the time domain, sharing no method with the
// product: waves from their definitions, curves from cos(n·acos x), integrals
// by Boole's rule, and filters from their differential equations.

#ifndef PH_TESTS_CORE_QUADRATURE_H
#define PH_TESTS_CORE_QUADRATURE_H

#include "core/dsp/path.h"
#include "core/math/wave.h"
#include "tests/support/random.h"

#include <complex.h>

/// Coefficients from -1 to 1, times `size`, up to `degree`.
PhPoly
random_poly(TestRandom* random, PhBasis basis, int degree, double size);

double
plain_curve(const PhPoly* curve, double x);

/// The DC and harmonics 1 to `count` after the limit and the curve.
void
quadrature_harmonics(const PhTone* tone,
                     const PhPoly* curve,
                     int count,
                     double complex* harmonics);

/// The THD over all harmonics, after the path's drive, curve and filter.
double
quadrature_thd(const PhTone* tone, const PhPath* path);

#endif
