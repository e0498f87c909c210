// The settings of a device model that an optimiser moves.
//
// Levenberg-Marquardt has no bounds. So it moves a variable, which reaches its
// parameter through a sine that spans the range and has a slope of 1 in the
// middle.

#ifndef PH_FIT_PARAMETER_H
#define PH_FIT_PARAMETER_H

#include "core/fit/device_model.h"

#include <stddef.h>

#define PH_MAX_PARAMETERS 44
#define PH_MAX_BAND_PARAMETERS 3

/// A factor of e, in dB.
#define PH_NEPER_DB 8.685889638065037

/// The step of a variable for a finite difference.
#define PH_DIFFERENCE_STEP 1e-5

/// Past this bias, silence would lie at the limit, and quiet playing be gated.
#define PH_MOST_BIAS 0.95

typedef struct {
  size_t offset; ///< Of its double in the model
  double min;
  double max;
  double unit; ///< A step that changes the sound markedly; 0 for a factor of e

  /// Where the recording cannot tell, the value leans to `neutral`. It is
  /// expected within `spread` units of that; 0 means no preference.
  double neutral;
  double spread;
} PhParameter;

/// Lists the parameters that are free, with those before the curve first. Those
/// of the EQs are left out unless `with_eq` is set.
int
ph_model_parameters(const PhDeviceModel* model,
                    const PhExcerpts* excerpts,
                    bool with_eq,
                    PhParameter parameters[PH_MAX_PARAMETERS]);

/// Lists those of one band; none if it is flat.
int
ph_band_parameters(const PhDeviceModel* model,
                   int side,
                   PhEqBandId id,
                   PhParameter list[PH_MAX_BAND_PARAMETERS]);

double
ph_parameter_variable(const PhParameter* parameter, const PhDeviceModel* model);

void
ph_parameter_set(const PhParameter* parameter,
                 PhDeviceModel* model,
                 double variable);

/// How many spreads the value lies from neutral; 0 if there is no preference.
double
ph_parameter_surprise(const PhParameter* parameter, const PhDeviceModel* model);

#endif
