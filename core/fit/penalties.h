// The regularisation of a device model: rows of the least-squares problem that
// hold what the recording leaves free.

#ifndef PH_FIT_PENALTIES_H
#define PH_FIT_PENALTIES_H

#include "core/fit/parameter.h"
#include "core/fit/simulator.h"

/// The curve's bend is read at this many points.
#define PH_BEND_POINTS 64

typedef struct {
  double scale; ///< The error that the penalties are shares of
  int count;
  PhGramRow rows[PH_BEND_POINTS + 1 + PH_MAX_PARAMETERS];
} PhPenalties;

/**
   Adds the penalties of a model to its run: for the curve's bend, the offset,
   and each of `count` parameters. `variants` is NULL, or the run's, which begin
   with one for each parameter.
*/
void
ph_penalties_add(PhPenalties* penalties,
                 PhRun* run,
                 const PhDeviceModel* model,
                 const PhDeviceModel* variants,
                 const PhParameter* parameters,
                 int count);

/// Their sum of squares, once the weights in `count` columns have taken
/// `steps`.
double
ph_penalties_cost(const PhPenalties* penalties,
                  const PhRun* run,
                  const int* columns,
                  const double* steps,
                  int count);

#endif
