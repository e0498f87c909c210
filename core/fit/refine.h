// Moves a device model to the nearest minimum of its error.

#ifndef PH_FIT_REFINE_H
#define PH_FIT_REFINE_H

#include "core/fit/parameter.h"
#include "core/fit/simulator.h"

#define PH_MAX_CANDIDATES (PH_MAX_VARIANTS - PH_MAX_PARAMETERS)

/// When a refinement stops.
typedef struct {
  int steps; ///< At most this many trial steps; 0 only solves the weights
  double tolerance; ///< When a step gains less than this share of the error
  double goal; ///< Unless 0: when the error is under this, or cannot get there
} PhStop;

typedef struct PhRefiner PhRefiner;

/// The excerpts must last. Returns NULL if memory is short.
PhRefiner*
ph_refiner_new(const PhExcerpts* excerpts);

void
ph_refiner_free(PhRefiner* refiner);

/// Its own, on which to set the effort.
PhSimulator*
ph_refiner_simulator(PhRefiner* refiner);

/// Sets the free parameters, the weights and the error.
void
ph_refine(PhRefiner* refiner, PhDeviceModel* model, PhStop stop);

/**
   Runs the model with its penalties. The variants are a step of each of
   ph_model_parameters(), and then the candidates. Each of those is the model
   with one more setting turned on, by a tiny step.
*/
PhRun*
ph_refiner_linearise(PhRefiner* refiner,
                     const PhDeviceModel* model,
                     bool with_eq,
                     const PhDeviceModel* candidates,
                     int count);

/**
   For each such candidate, gives the share of the error that a larger step
   would remove, to first order, if the free parameters moved too; negative if
   that step is the other way.
*/
void
ph_refiner_rate(PhRefiner* refiner,
                const PhDeviceModel* model,
                const PhDeviceModel* candidates,
                int count,
                double* shares);

/// The linear problem of a solved model's weights, in their order, which shows
/// what each lower degree would leave. It lasts until the refiner is next used.
const PhLeastSquares*
ph_refiner_terms(PhRefiner* refiner, const PhDeviceModel* model);

#endif
