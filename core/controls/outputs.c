// The table of outputs. Each row has the symbol, name and help; the minimum,
// maximum and cleared value, unit and scale; then the group, and the port's
// index in Mono, Stereo and Meter.

#include "core/controls/controls.h"

// clang-format off

#define READING(symbol, name, help, min, max, cleared, unit, scale, group, ...) \
  {symbol, name, help, min, max, cleared, unit, scale, NULL, group, \
   {__VA_ARGS__}, {PH_FIELD_NONE, 0}}

#define HARMONIC(k) \
  [PH_OUT_PRED_H1 + (k) - 1] = READING("pred_h" #k, "Predicted H" #k " (dBFS)", \
    "Predicted level of harmonic " #k, \
    -200, 120, -200, PH_UNIT_DBFS, PH_SCALE_LINEAR, \
    PH_GROUP_PREDICTED, 50 + (k), 53 + (k), 0), \
  [PH_OUT_MEAS_H1 + (k) - 1] = READING("meas_h" #k, "Measured H" #k " (dBFS)", \
    "Measured level of harmonic " #k, \
    -200, 120, -200, PH_UNIT_DBFS, PH_SCALE_LINEAR, \
    PH_GROUP_MEASURED, 66 + (k), 69 + (k), 7 + (k))

// An undefined THD is shown at the top of its range: 120 dB, or 1e8%.
static const PhControl outputs[PH_OUTPUT_COUNT] = {
  [PH_OUT_PRED_THD_DB] = READING("pred_thd_db", "Predicted THD (dB)",
    "Predicted THD of the whole path, in the measuring band",
    -200, 120, -200, PH_UNIT_DB, PH_SCALE_LINEAR,
    PH_GROUP_READINGS, 37, 40, 0),
  [PH_OUT_MEAS_THD_DB] = READING("meas_thd_db", "Measured THD (dB)",
    "Measured THD of the output, in the measuring band",
    -200, 120, -200, PH_UNIT_DB, PH_SCALE_LINEAR,
    PH_GROUP_READINGS, 38, 41, 3),
  [PH_OUT_DIFFERENCE_DB] = READING("difference_db", "Difference (dB)",
    "Measured minus predicted THD; 0 while the meter is not locked",
    -320, 320, 0, PH_UNIT_DB, PH_SCALE_LINEAR,
    PH_GROUP_READINGS, 39, 42, 0),
  [PH_OUT_PRED_THD] = READING("pred_thd", "Predicted THD (%)",
    "Predicted THD in percent",
    0, 1e8F, 0, PH_UNIT_PERCENT, PH_SCALE_LINEAR,
    PH_GROUP_READINGS, 40, 43, 0),
  [PH_OUT_MEAS_THD] = READING("meas_thd", "Measured THD (%)",
    "Measured THD in percent",
    0, 1e8F, 0, PH_UNIT_PERCENT, PH_SCALE_LINEAR,
    PH_GROUP_READINGS, 41, 44, 4),
  [PH_OUT_IDEAL_THD] = READING("ideal_thd", "Ideal THD (%)",
    "Ideal THD: continuous time, all harmonics, the analog filter",
    0, 1e8F, 0, PH_UNIT_PERCENT, PH_SCALE_LINEAR,
    PH_GROUP_READINGS, 42, 45, 0),
  [PH_OUT_MEAS_THDN_DB] = READING("meas_thdn_db", "Measured THD+N (dB)",
    "Measured THD plus noise, in the measuring band",
    -200, 120, -200, PH_UNIT_DB, PH_SCALE_LINEAR,
    PH_GROUP_READINGS, 43, 46, 5),
  [PH_OUT_MEAS_FREQ] = READING("meas_freq", "Measured tone (Hz)",
    "Measured frequency of the fundamental",
    0, 24000, 0, PH_UNIT_HZ, PH_SCALE_LINEAR,
    PH_GROUP_READINGS, 44, 47, 6),
  [PH_OUT_PRED_LEVEL] = READING("pred_level", "Predicted for (dBFS)",
    "The level, before the drive, that the prediction is for",
    -200, 60, -200, PH_UNIT_DBFS, PH_SCALE_LINEAR,
    PH_GROUP_READINGS, 45, 48, 0),
  [PH_OUT_PRED_FREQ] = READING("pred_freq", "Predicted for (Hz)",
    "The frequency that the prediction is for",
    0, 24000, 0, PH_UNIT_HZ, PH_SCALE_LINEAR,
    PH_GROUP_DETAILS, 46, 49, 0),
  [PH_OUT_PRED_DC] = READING("pred_dc", "Predicted DC",
    "Predicted DC of the curve, linear, before the DC block",
    -544, 544, 0, PH_UNIT_NONE, PH_SCALE_LINEAR,
    PH_GROUP_DETAILS, 47, 50, 0),
  [PH_OUT_LOCKED] = READING("locked", "Locked",
    "1 while the meter sees a steady tone; otherwise its readings are cleared",
    0, 1, 0, PH_UNIT_NONE, PH_SCALE_TOGGLE,
    PH_GROUP_READINGS, 48, 51, 7),
  [PH_OUT_OVER] = READING("over", "Over",
    "1 while the driven signal passes ±1, and for 0.2 s after",
    0, 1, 0, PH_UNIT_NONE, PH_SCALE_TOGGLE,
    PH_GROUP_READINGS, 49, 52, 0),
  [PH_OUT_LATENCY] = READING("latency", "Latency",
    "The delay, the same for all settings and in bypass",
    0, 256, 0, PH_UNIT_FRAMES, PH_SCALE_INTEGER,
    PH_GROUP_DETAILS, 50, 53, 0),
  [PH_OUT_DISTORTION_DB] = READING("distortion_db", "Distortion (dB)",
    "On any signal, the level of what Delta plays against the output's",
    -200, 120, -200, PH_UNIT_DB, PH_SCALE_LINEAR,
    PH_GROUP_READINGS, 132, 135, 0),
  [PH_OUT_IN_LEVEL] = READING("in_level", "Input level (dBFS)",
    "Recent peak of the input, or of the test tone",
    -200, 120, -200, PH_UNIT_DBFS, PH_SCALE_LINEAR,
    PH_GROUP_DETAILS, 133, 136, 0),
  [PH_OUT_DRIVEN_LEVEL] = READING("driven_level", "Driven level (dBFS)",
    "Recent peak at the limit, after the pre EQ, the drive and the bias",
    -200, 120, -200, PH_UNIT_DBFS, PH_SCALE_LINEAR,
    PH_GROUP_DETAILS, 134, 137, 0),
  [PH_OUT_OUT_LEVEL] = READING("out_level", "Output level (dBFS)",
    "Recent peak of the output",
    -200, 120, -200, PH_UNIT_DBFS, PH_SCALE_LINEAR,
    PH_GROUP_DETAILS, 135, 138, 0),
  [PH_OUT_AUTO_GAIN_DB] = READING("auto_gain_db", "Auto gain (dB)",
    "The gain that Auto gain applies now",
    -48, 48, 0, PH_UNIT_DB, PH_SCALE_LINEAR,
    PH_GROUP_DETAILS, 136, 139, 0),
  HARMONIC(1),  HARMONIC(2),  HARMONIC(3),  HARMONIC(4),
  HARMONIC(5),  HARMONIC(6),  HARMONIC(7),  HARMONIC(8),
  HARMONIC(9),  HARMONIC(10), HARMONIC(11), HARMONIC(12),
  HARMONIC(13), HARMONIC(14), HARMONIC(15), HARMONIC(16),
};

// clang-format on

const PhControl*
ph_output_control(PhOutput output)
{
  return &outputs[output];
}
