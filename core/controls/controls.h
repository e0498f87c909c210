// The one table of controls and readings. The ports, the Turtle, the presets,
// the command's options and the window all come from it. The rows are in
// inputs.c and outputs.c. Everything here is real-time safe.

#ifndef PH_CONTROLS_CONTROLS_H
#define PH_CONTROLS_CONTROLS_H

#include "core/dsp/eq_design.h"
#include "core/math/poly.h"
#include "core/text/unit.h"

#include <stdbool.h>
#include <stddef.h>

/// The controls of one EQ band.
typedef enum {
  PH_BAND_AMOUNT, ///< The gain, or the slope of a high- or low-pass
  PH_BAND_FREQ,
  PH_BAND_Q,
  PH_BAND_CONTROLS,
} PhBandControl;

#define PH_EQ_CONTROLS (PH_EQ_BANDS * PH_BAND_CONTROLS)

/// Inputs, in the order of the signal path. This is not the order of the ports.
typedef enum {
  PH_IN_ENABLED,
  PH_IN_SOURCE, ///< 0 is the input; otherwise a PhWave plus 1
  PH_IN_TONE_FREQ,
  PH_IN_TONE_LEVEL,
  PH_IN_TONE_DUTY,
  PH_IN_TONE_SHAPE,
  PH_IN_BURST_RATE,
  PH_IN_PRE_EQ, ///< The first of that EQ's controls; see ph_eq_input()
  PH_IN_DRIVE = PH_IN_PRE_EQ + PH_EQ_CONTROLS,
  PH_IN_BIAS,
  PH_IN_BIAS_FOLLOW,
  PH_IN_BIAS_TIME,
  PH_IN_OVERSAMPLING,
  PH_IN_BASIS,
  PH_IN_C0, ///< Coefficient n is PH_IN_C0 + n
  PH_IN_CLEAN = PH_IN_C0 + PH_TERMS,
  PH_IN_POST_EQ,
  PH_IN_FILTER = PH_IN_POST_EQ + PH_EQ_CONTROLS,
  PH_IN_FILTER_FREQ,
  PH_IN_FILTER_ORDER,
  PH_IN_FILTER_Q,
  PH_IN_DC_BLOCK,
  PH_IN_AUTO_GAIN,
  PH_IN_WET_GAIN,
  PH_IN_MIX,
  PH_IN_GAIN,
  PH_IN_DELTA,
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
  PH_OUT_DISTORTION_DB,
  PH_OUT_IN_LEVEL,
  PH_OUT_DRIVEN_LEVEL,
  PH_OUT_OUT_LEVEL,
  PH_OUT_AUTO_GAIN_DB,
  PH_OUT_PRED_H1, ///< Harmonic k is PH_OUT_PRED_H1 + k - 1
  PH_OUT_MEAS_H1 = PH_OUT_PRED_H1 + PH_MAX_DEGREE,
  PH_OUTPUT_COUNT = PH_OUT_MEAS_H1 + PH_MAX_DEGREE,
} PhOutput;

typedef enum {
  PH_PLUGIN_MONO,
  PH_PLUGIN_STEREO,
  PH_PLUGIN_METER,
  PH_PLUGIN_COUNT,
} PhPluginKind;

typedef enum {
  PH_SCALE_LINEAR,
  PH_SCALE_LOG,
  PH_SCALE_INTEGER,
  PH_SCALE_TOGGLE,
  PH_SCALE_CHOICE,
} PhScale;

/// Hosts' generic editors show the controls of a group together.
typedef enum {
  PH_GROUP_NONE,
  PH_GROUP_SOURCE,
  PH_GROUP_PRE_EQ,
  PH_GROUP_CURVE,
  PH_GROUP_POST_EQ,
  PH_GROUP_FILTER,
  PH_GROUP_OUTPUT,
  PH_GROUP_ANALYSIS,
  PH_GROUP_READINGS,
  PH_GROUP_DETAILS, ///< Readings that generic editors have no room for
  PH_GROUP_PREDICTED,
  PH_GROUP_MEASURED,
  PH_GROUP_COUNT,
} PhGroup;

typedef struct {
  float value;
  const char* label;
} PhChoice;

/// The member of PhPath that holds a control's value.
typedef struct {
  enum { PH_FIELD_NONE, PH_FIELD_DOUBLE, PH_FIELD_INT, PH_FIELD_BOOL } type;
  size_t offset;
} PhField;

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
  PhGroup group;

  /// The LV2 port index in each plugin, or 0 where the plugin lacks this port.
  /// A released index never changes, and a new port takes the next free one.
  unsigned ports[PH_PLUGIN_COUNT];
  PhField field;
} PhControl;

const PhControl*
ph_input_control(PhInput input);

const PhControl*
ph_output_control(PhOutput output);

/// A control of one band, where `eq` is PH_IN_PRE_EQ or PH_IN_POST_EQ.
static inline PhInput
ph_eq_input(PhInput eq, PhEqBandId band, PhBandControl control)
{
  return (PhInput)(eq + band * PH_BAND_CONTROLS + control);
}

/// Whether the port came after the first release, so that hosts may leave it
/// unconnected.
bool
ph_control_is_optional(const PhControl* control);

/// Whether presets store an input. They leave bypass and the meter alone.
bool
ph_input_is_in_presets(PhInput input);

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
