// The ideal spectrum of a periodic wave, by the most direct method that
// applies. It is that of the path in continuous time, with analog filters, from
// the pre EQ to the wet gain, but with no DC block, auto gain or delta. All but
// init and ph_ideal_of_function() are real-time safe.

#ifndef PH_PREDICT_IDEAL_H
#define PH_PREDICT_IDEAL_H

#include "core/dsp/path.h"
#include "core/math/shaped.h"
#include "core/math/spectrum.h"
#include "core/predict/integration.h"
#include "core/predict/thd_series.h"

#include <stdbool.h>

/// The limit and the curve together are three polynomial pieces.
#define PH_LIMITED_PIECES 3

/// The tolerance of a series where time does not matter.
#define PH_FULL_TOLERANCE 1e-9

/// How an ideal THD was found.
typedef enum {
  PH_METHOD_ETAP,        ///< A sine inside the limit
  PH_METHOD_CLOSED_FORM, ///< A standard wave with no filter
  PH_METHOD_RESIDUES,    ///< A standard wave through a filter
  PH_METHOD_PARSEVAL,    ///< Piecewise integrals and Parseval's identity
  PH_METHOD_SERIES,    ///< Piecewise integrals, summed until the tail is bound
  PH_METHOD_NUMERICAL, ///< See integration.h
} PhMethod;

typedef struct {
  PhTone tone; ///< A burst is taken as a sine at its peak level
  PhPath path;
  const PhPiecewise* function; ///< If set, replaces the limit and the curve
  int count;                   ///< How many harmonics to list
  double tolerance; ///< Relative, for a series; 0 if no THD is wanted
} PhIdealJob;

typedef struct {
  PhIdealJob job;
  PhSpectrum* result;
  PhMethod method;
  bool keeps_form; ///< Up to the filter, the wave is only scaled and shifted
  double low;      ///< The range of the curve's argument
  double high;

  PhTone driven; ///< After the drive, and for a sine after the pre EQ
  PhPiecewise curve;
  PhShaped shaped;
  int expanded; ///< Of its segments; -1 before the split
  PhIntegration integration;
  double* cells;

  bool ready;   ///< `shaped` or `integration` is complete
  int k;        ///< The next harmonic, from 0
  bool summing; ///< The series has not converged yet
  PhThdSeries series;
} PhIdeal;

/// A few words that name `method`, for people.
const char*
ph_method_name(PhMethod method);

/**
   `segments` holds PH_SEGMENTS_FOR(n), for curves of up to n pieces, and
   `cells` holds PH_INTEGRATION_CELLS. They are free for other use between jobs.
*/
void
ph_ideal_init(PhIdeal* ideal, PhSegment* segments, double* cells);

void
ph_ideal_start(PhIdeal* ideal, const PhIdealJob* job, PhSpectrum* result);

/// Takes one short step, and charges `budget`. Returns true when done.
bool
ph_ideal_step(PhIdeal* ideal, double* budget);

/// Runs a job that has a function in one call. Returns its spectrum, to be
/// freed, or NULL if memory is short.
PhSpectrum*
ph_ideal_of_function(const PhIdealJob* job);

#endif
