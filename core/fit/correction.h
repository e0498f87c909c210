// Finds how a model's EQs should change if they could take any shape: by a
// graphic EQ of bells about a third of an octave apart.

#ifndef PH_FIT_CORRECTION_H
#define PH_FIT_CORRECTION_H

#include "core/fit/refine.h"

#define PH_CORRECTION_BELLS 28

typedef struct {
  double nepers[PH_SIDES][PH_CORRECTION_BELLS];

  /// The error that a squared neper of misfit adds, from one bell to the next.
  double costs[PH_SIDES][PH_CORRECTION_BELLS];
  double error; ///< What the correction would leave, to first order
} PhCorrection;

/// Takes one Gauss-Newton step. It moves the model's other parameters, and
/// leaves its EQs to be changed as the correction says.
void
ph_correction_find(PhCorrection* correction,
                   PhRefiner* refiner,
                   const PhExcerpts* excerpts,
                   PhDeviceModel* model);

/// The frequency of bell number `place`, which may lie between two.
double
ph_correction_hz(double place, double rate_hz);

double complex
ph_correction_response(const PhCorrection* correction,
                       int side,
                       double freq_hz,
                       double rate_hz);

#endif
