// The integrator cascade of "Polynomial Generator Functions": N accumulators
// step through a polynomial of degree N. Everything here is real-time safe.

#ifndef PH_DSP_CASCADE_H
#define PH_DSP_CASCADE_H

#include "core/math/poly.h"

#include <stddef.h>

typedef struct {
  int degree;
  double registers[PH_TERMS]; ///< Register j is the j-th forward difference
} PhCascade;

/// Sets the registers to give poly(x), poly(x + step), poly(x + 2·step), …
void
ph_cascade_seed(PhCascade* cascade, const PhPoly* poly, double x, double step);

/// Writes the next values. Rounding error grows quickly, so reseed often.
void
ph_cascade_run(PhCascade* cascade, double* out, size_t frames);

#endif
