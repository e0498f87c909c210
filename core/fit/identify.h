// Searches for the simplest model that the recording supports.

#ifndef PH_FIT_IDENTIFY_H
#define PH_FIT_IDENTIFY_H

#include "core/fit/fit_pair.h"
#include "core/fit/refine.h"

typedef struct {
  PhDeviceModel model;
  PhAliasing aliasing;
} PhIdentified;

/// Afterwards the refiner is set to all of the fitted excerpts. A plain model's
/// curve is left at the highest degree.
PhIdentified
ph_identify(PhRefiner* refiner,
            const PhExcerpts* excerpts,
            const PhPairOptions* options);

#endif
