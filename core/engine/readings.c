#include "core/engine/readings.h"

#include "core/math/constants.h"

#include <math.h>

void
ph_readings_set(float outputs[PH_OUTPUT_COUNT], int output, double value)
{
  const PhControl* const control = ph_output_control((PhOutput)output);
  outputs[output] = isnan(value) ? control->max
                                 : (float)ph_clamp(value, (double)control->min,
                                                   (double)control->max);
}

static void
set_harmonics(float outputs[PH_OUTPUT_COUNT],
              int first,
              const PhSpectrum* spectrum)
{
  for (int k = 1; k <= PH_MAX_DEGREE; ++k) {
    const bool listed = spectrum && k <= spectrum->count;
    ph_readings_set(outputs, first + k - 1,
                    ph_to_db(listed ? cabs(spectrum->h[k]) : 0.0));
  }
}

void
ph_readings_set_predicted(float outputs[PH_OUTPUT_COUNT],
                          const PhPrediction* prediction,
                          double amplitude)
{
  const PhSpectrum* const predicted = &prediction->predicted;
  ph_readings_set(outputs, PH_OUT_PRED_THD_DB, ph_to_db(predicted->thd));
  ph_readings_set(outputs, PH_OUT_PRED_THD, 100.0 * predicted->thd);
  ph_readings_set(outputs, PH_OUT_IDEAL_THD, 100.0 * prediction->ideal.thd);
  ph_readings_set(outputs, PH_OUT_PRED_LEVEL, ph_to_db(amplitude));
  ph_readings_set(outputs, PH_OUT_PRED_FREQ, predicted->freq_hz);
  ph_readings_set(outputs, PH_OUT_PRED_DC, prediction->curve_dc);
  set_harmonics(outputs, PH_OUT_PRED_H1, predicted);
}

void
ph_readings_set_measured(float outputs[PH_OUTPUT_COUNT],
                         const PhMeasurement* measurement)
{
  const PhSpectrum* const spectrum =
    measurement ? &measurement->spectrum : NULL;
  const double thd = spectrum ? spectrum->thd : 0.0;
  ph_readings_set(outputs, PH_OUT_MEAS_THD_DB, ph_to_db(thd));
  ph_readings_set(outputs, PH_OUT_MEAS_THD, 100.0 * thd);
  ph_readings_set(
    outputs, PH_OUT_MEAS_THDN_DB,
    ph_to_db(measurement ? ph_measurement_thdn(measurement) : 0.0));
  ph_readings_set(outputs, PH_OUT_MEAS_FREQ,
                  spectrum ? spectrum->freq_hz : 0.0);
  ph_readings_set(outputs, PH_OUT_LOCKED, measurement ? 1.0 : 0.0);
  set_harmonics(outputs, PH_OUT_MEAS_H1, spectrum);
}

void
ph_readings_set_difference(float outputs[PH_OUTPUT_COUNT], bool current)
{
  const float measured_db = outputs[PH_OUT_MEAS_THD_DB];
  const float predicted_db = outputs[PH_OUT_PRED_THD_DB];
  if (!current || outputs[PH_OUT_LOCKED] == 0.0F) {
    outputs[PH_OUT_DIFFERENCE_DB] = 0.0F;
    return;
  }
  const bool undefined =
    measured_db == ph_output_control(PH_OUT_MEAS_THD_DB)->max ||
    predicted_db == ph_output_control(PH_OUT_PRED_THD_DB)->max;
  ph_readings_set(outputs, PH_OUT_DIFFERENCE_DB,
                  undefined ? (double)NAN
                            : (double)(measured_db - predicted_db));
}
