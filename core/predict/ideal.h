// The ideal spectrum of a periodic wave through the limit, a curve and an
// analog filter, by the most direct method that applies.
// All but init are real-time safe.

#ifndef PH_PREDICT_IDEAL_H
#define PH_PREDICT_IDEAL_H

#include "core/math/response.h"
#include "core/math/shaped.h"
#include "core/math/spectrum.h"

#include <stdbool.h>

/// How an ideal THD was found.
typedef enum {
  PH_METHOD_ETAP,        ///< A sine inside the limit
  PH_METHOD_CLOSED_FORM, ///< A standard wave with no filter
  PH_METHOD_RESIDUES,    ///< A standard wave through a filter
  PH_METHOD_PARSEVAL,    ///< Piecewise integrals and Parseval's identity
  PH_METHOD_SERIES, ///< Piecewise integrals, summed until the tail is bound
} PhMethod;

typedef struct {
  PhTone tone; ///< Not a burst; its amplitude includes the drive
  PhPoly curve;
  PhFilterSpec filter;
  int count;        ///< How many harmonics to list
  double tolerance; ///< Relative, for a series; 0 if no THD is wanted
} PhIdealJob;

typedef struct {
  PhIdealJob job;
  PhSpectrum* result;
  PhMethod method;

  PhPiecewise curve;
  PhSegment segments[PH_SEGMENTS_FOR(3)];
  PhShaped shaped;
  int fitted;       ///< Stretches; -1 before the split
  int k;            ///< The next harmonic, from 0
  bool summing;     ///< The series has not converged yet
  double remaining; ///< The unfiltered power of harmonics from `k` on
  double noise;     ///< The rounding error in `remaining`
  double sum;       ///< The filtered power of those before
} PhIdeal;

/// A few words that name `method`, for people.
const char*
ph_method_name(PhMethod method);

/// Whether the limit and the curve only scale and shift the job's wave.
bool
ph_ideal_keeps_form(const PhIdealJob* job);

void
ph_ideal_init(PhIdeal* ideal);

void
ph_ideal_start(PhIdeal* ideal, const PhIdealJob* job, PhSpectrum* result);

/// Takes one short step, and charges `budget`. Returns true when done.
bool
ph_ideal_step(PhIdeal* ideal, double* budget);

#endif
