// The harmonics of a band-limited tone after a function of its value, from
// evenly spaced points of one period. With enough points this is exact. With
// just the points that the engine itself samples, it has the shaper's aliasing
// too. Everything here is real-time safe.

#ifndef PH_PREDICT_PERIOD_H
#define PH_PREDICT_PERIOD_H

#include "core/dsp/kernels.h"
#include "core/math/piecewise.h"
#include "core/math/spectrum.h"

#include <stdbool.h>
#include <stddef.h>

/// Enough for every harmonic of the lowest tone through degree 16.
#define PH_MAX_PERIOD_POINTS 36864U

typedef struct {
  const PhSpectrum* tone;
  PhFunction function;
  const void* context;
  size_t points;      ///< No more than PH_MAX_PERIOD_POINTS are used
  PhSpectrum* result; ///< It may be `tone`, or NULL if only `peak_in` is wanted
  int count;          ///< How many harmonics to list there

  /// Further sets of as many points, spaced evenly between the first. With any,
  /// `result` is neither `tone` nor NULL.
  int extra_passes;
} PhPeriodJob;

typedef struct {
  const PhKernels* kernels;
  PhPeriodJob job;
  int tone_count;

  int pass;
  int added;     ///< Harmonics of the tone in `points`, counting the DC
  size_t mapped; ///< Points that have been through the function
  int projected; ///< Harmonics of the result, counting the DC
  double peak_in;
  double peak_out;
  double points[PH_MAX_PERIOD_POINTS];
} PhPeriod;

void
ph_period_start(PhPeriod* period, const PhPeriodJob* job);

/// Takes one short step, and charges `budget`. Returns true when done.
bool
ph_period_step(PhPeriod* period, double* budget);

#endif
