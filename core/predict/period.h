// The harmonics of a band-limited tone after the limit and a curve, from evenly
// spaced points of one period. With enough points this is exact. With just the
// points that the shaper itself meets, it has the shaper's aliasing too.
// Everything here is real-time safe.

#ifndef PH_PREDICT_PERIOD_H
#define PH_PREDICT_PERIOD_H

#include "core/dsp/kernels.h"
#include "core/math/poly.h"
#include "core/math/spectrum.h"

#include <stdbool.h>
#include <stddef.h>

/// Enough for every harmonic of the lowest tone through degree 16.
#define PH_MAX_PERIOD_POINTS 36864U

typedef struct {
  const PhKernels* kernels;
  const PhSpectrum* tone;
  PhPoly curve;
  PhSpectrum* result;
  size_t count;

  int added;     ///< Harmonics of the tone in `points`, counting the DC
  size_t shaped; ///< Points
  int projected; ///< Harmonics of the result, counting the DC
  double peak_in;
  double peak_out;
  double points[PH_MAX_PERIOD_POINTS];
} PhPeriod;

/// `tone` is as it reaches the limit. `result->count` says how many are wanted.
void
ph_period_start(PhPeriod* period,
                const PhSpectrum* tone,
                const PhPoly* curve,
                size_t points,
                PhSpectrum* result);

/// Takes one short step, and charges `budget`. Returns true when done.
bool
ph_period_step(PhPeriod* period, double* budget);

#endif
