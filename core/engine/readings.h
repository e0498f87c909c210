// Turns predictions and measurements into output values. Each is finite and
// inside its control's range. Everything here is real-time safe.

#ifndef PH_ENGINE_READINGS_H
#define PH_ENGINE_READINGS_H

#include "core/controls/controls.h"
#include "core/measure/meter.h"
#include "core/predict/predictor.h"

/// Sets one output, within its range. An undefined figure (NaN), such as THD
/// with no fundamental, is the top of the range.
void
ph_readings_set(float outputs[PH_OUTPUT_COUNT], int output, double value);

/// Sets `pred_*` and `ideal_thd` for a tone of peak `amplitude`.
void
ph_readings_set_predicted(float outputs[PH_OUTPUT_COUNT],
                          const PhPrediction* prediction,
                          double amplitude);

/// Sets `meas_*` and `locked`. NULL clears them.
void
ph_readings_set_measured(float outputs[PH_OUTPUT_COUNT],
                         const PhMeasurement* measurement);

/// Sets `difference_db` from the two THD outputs. It is 0 unless the meter is
/// locked and the prediction is `current`, and undefined if either THD is.
void
ph_readings_set_difference(float outputs[PH_OUTPUT_COUNT], bool current);

#endif
