// The one table of controls and readings. The Turtle, the window and the
// presets come from it. Everything here is real-time safe.

#ifndef PH_CONTROLS_CONTROLS_H
#define PH_CONTROLS_CONTROLS_H

#include "core/math/poly.h"
#include "core/text/unit.h"

#include <stdbool.h>

/// Inputs, in the order of the signal path.
typedef enum {
  PH_IN_ENABLED,
  PH_IN_SOURCE, ///< 0 is the input; otherwise a PhWave plus 1
  PH_IN_TONE_FREQ,
  PH_IN_TONE_LEVEL,
  PH_IN_TONE_DUTY,
  PH_IN_TONE_SHAPE,
  PH_IN_BURST_RATE,
  PH_IN_DRIVE,
  PH_IN_OVERSAMPLING,
  PH_IN_BASIS,
  PH_IN_C0, ///< Coefficient n is PH_IN_C0 + n
  PH_IN_FILTER = PH_IN_C0 + PH_TERMS,
  PH_IN_FILTER_FREQ,
  PH_IN_FILTER_ORDER,
  PH_IN_FILTER_Q,
  PH_IN_DC_BLOCK,
  PH_IN_MIX,
  PH_IN_GAIN,
  PH_IN_METER,
  PH_IN_CHANNEL,     ///< Stereo only: 0 left, 1 right
  PH_IN_FUNDAMENTAL, ///< The Meter plugin only
  PH_INPUT_COUNT,
} PhInput;

typedef enum {
  PH_OUT_PRED_THD_DB,
  PH_OUT_MEAS_THD_DB,
  PH_OUT_DIFFERENCE_DB, ///< 0 unless locked
  PH_OUT_PRED_THD,
  PH_OUT_MEAS_THD,
  PH_OUT_IDEAL_THD,
  PH_OUT_MEAS_THDN_DB,
  PH_OUT_MEAS_FREQ,
  PH_OUT_PRED_LEVEL,
  PH_OUT_PRED_FREQ,
  PH_OUT_PRED_DC,
  PH_OUT_LOCKED,
  PH_OUT_OVER,
  PH_OUT_LATENCY,
  PH_OUT_PRED_H1, ///< Harmonic k is PH_OUT_PRED_H1 + k - 1
  PH_OUT_MEAS_H1 = PH_OUT_PRED_H1 + PH_MAX_DEGREE,
  PH_OUTPUT_COUNT = PH_OUT_MEAS_H1 + PH_MAX_DEGREE,
} PhOutput;

typedef enum {
  PH_SCALE_LINEAR,
  PH_SCALE_LOG,
  PH_SCALE_INTEGER,
  PH_SCALE_TOGGLE,
  PH_SCALE_CHOICE,
} PhScale;

typedef struct {
  float value;
  const char* label;
} PhChoice;

typedef struct {
  const char* symbol;
  const char* name;
  const char* help; ///< One line
  float min;
  float max;
  float initial; ///< An input's default; an output's value when it is cleared
  PhUnit unit;
  PhScale scale;
  const PhChoice* choices; ///< For PH_SCALE_CHOICE; ends with a NULL label
} PhControl;

const PhControl*
ph_input_control(PhInput input);

const PhControl*
ph_output_control(PhOutput output);

/// The nearest value that `control` can take. NaN gives its initial value.
float
ph_control_limit(const PhControl* control, float value);

/// Sets every input to its default.
void
ph_inputs_reset(float inputs[PH_INPUT_COUNT]);

/// Sets every output to its cleared value.
void
ph_outputs_reset(float outputs[PH_OUTPUT_COUNT]);

#endif
