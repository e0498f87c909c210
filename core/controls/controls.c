#include "core/controls/controls.h"

#include "core/math/response.h"
#include "core/math/wave.h"

#include <math.h>
#include <stddef.h>

// clang-format off

static const PhChoice sources[] = {
  {0, "Input"}, {1, "Sine"}, {2, "Square"}, {3, "Triangle"}, {4, "Saw"},
  {5, "Pulse"}, {6, "Polynomial"}, {7, "Burst"}, {0, NULL}};

// In the order of ph_wave_shape().
static const PhChoice shapes[PH_SHAPE_COUNT + 1] = {
  {0, "1 - x²"}, {1, "((1 - x²)(1.44 - x²))²"}, {2, "(1 - x²)²"},
  {3, "(1 - x²)⁴"}, {4, "x(1 - x²)"}, {5, "x³"}, {0, NULL}};

static const PhChoice factors[] = {
  {1, "1x"}, {2, "2x"}, {4, "4x"}, {8, "8x"}, {16, "16x"}, {0, NULL}};

static const PhChoice bases[] = {{0, "Power"}, {1, "Chebyshev"}, {0, NULL}};

static const PhChoice filters[] = {
  {0, "Off"}, {1, "Low-pass"}, {2, "Band-pass"}, {0, NULL}};

static const PhChoice channels[] = {{0, "Left"}, {1, "Right"}, {0, NULL}};

#define COEFFICIENT(n, initial) \
  [PH_IN_C0 + (n)] = {"c" #n, "c" #n, \
    "Coefficient of x^" #n ", or of T" #n "(x) in the Chebyshev basis", \
    -32, 32, initial, PH_UNIT_NONE, PH_SCALE_LINEAR, NULL}

static const PhControl inputs_table[PH_INPUT_COUNT] = {
  [PH_IN_ENABLED] = {"enabled", "Enabled",
    "Off passes the input through, delayed by the latency",
    0, 1, 1, PH_UNIT_NONE, PH_SCALE_TOGGLE, NULL},
  [PH_IN_SOURCE] = {"source", "Source",
    "The audio input, or a test tone in its place",
    0, 7, 0, PH_UNIT_NONE, PH_SCALE_CHOICE, sources},
  [PH_IN_TONE_FREQ] = {"tone_freq", "Tone frequency",
    "Frequency of the test tone",
    20, 20000, 997, PH_UNIT_HZ, PH_SCALE_LOG, NULL},
  [PH_IN_TONE_LEVEL] = {"tone_level", "Tone level",
    "Peak of the test tone's ideal waveform",
    -120, 0, -12, PH_UNIT_DBFS, PH_SCALE_LINEAR, NULL},
  [PH_IN_TONE_DUTY] = {"tone_duty", "Tone duty",
    "The pulse's or the burst's share of its period",
    (float)PH_MIN_DUTY, (float)PH_MAX_DUTY, 0.5F,
    PH_UNIT_NONE, PH_SCALE_LINEAR, NULL},
  [PH_IN_TONE_SHAPE] = {"tone_shape", "Tone shape",
    "One period of the polynomial wave, or the burst's envelope",
    0, PH_SHAPE_COUNT - 1, 0, PH_UNIT_NONE, PH_SCALE_CHOICE, shapes},
  [PH_IN_BURST_RATE] = {"burst_rate", "Burst rate",
    "Bursts a second",
    0.1F, 20, 2, PH_UNIT_HZ, PH_SCALE_LOG, NULL},
  [PH_IN_DRIVE] = {"drive", "Drive",
    "Gain before the limit and the curve",
    -48, 48, 0, PH_UNIT_DB, PH_SCALE_LINEAR, NULL},
  [PH_IN_OVERSAMPLING] = {"oversampling", "Oversampling",
    "8x keeps every curve free of aliasing inside the limit",
    1, 16, 8, PH_UNIT_NONE, PH_SCALE_CHOICE, factors},
  [PH_IN_BASIS] = {"basis", "Basis",
    "Power: cn multiplies x^n. Chebyshev: cn is harmonic n at full scale",
    0, 1, 0, PH_UNIT_NONE, PH_SCALE_CHOICE, bases},
  COEFFICIENT(0, 0),  COEFFICIENT(1, 1),  COEFFICIENT(2, 0),
  COEFFICIENT(3, 0),  COEFFICIENT(4, 0),  COEFFICIENT(5, 0),
  COEFFICIENT(6, 0),  COEFFICIENT(7, 0),  COEFFICIENT(8, 0),
  COEFFICIENT(9, 0),  COEFFICIENT(10, 0), COEFFICIENT(11, 0),
  COEFFICIENT(12, 0), COEFFICIENT(13, 0), COEFFICIENT(14, 0),
  COEFFICIENT(15, 0), COEFFICIENT(16, 0),
  [PH_IN_FILTER] = {"filter", "Filter",
    "A Butterworth low-pass or a band-pass after the curve",
    0, 2, 0, PH_UNIT_NONE, PH_SCALE_CHOICE, filters},
  [PH_IN_FILTER_FREQ] = {"filter_freq", "Filter frequency",
    "The low-pass cutoff or the band-pass centre",
    20, 20000, 997, PH_UNIT_HZ, PH_SCALE_LOG, NULL},
  [PH_IN_FILTER_ORDER] = {"filter_order", "Filter order",
    "Order of the low-pass: 6 dB an octave each",
    1, PH_MAX_FILTER_ORDER, 2, PH_UNIT_NONE, PH_SCALE_INTEGER, NULL},
  [PH_IN_FILTER_Q] = {"filter_q", "Filter Q",
    "The band-pass centre over its bandwidth",
    (float)PH_MIN_FILTER_Q, (float)PH_MAX_FILTER_Q, 1,
    PH_UNIT_NONE, PH_SCALE_LOG, NULL},
  [PH_IN_DC_BLOCK] = {"dc_block", "DC block",
    "Removes the DC that even terms make, with a 5 Hz high-pass",
    0, 1, 1, PH_UNIT_NONE, PH_SCALE_TOGGLE, NULL},
  [PH_IN_MIX] = {"mix", "Mix",
    "0 is the dry signal, 1 the shaped one",
    0, 1, 1, PH_UNIT_NONE, PH_SCALE_LINEAR, NULL},
  [PH_IN_GAIN] = {"gain", "Gain",
    "Gain after the mix",
    -48, 48, 0, PH_UNIT_DB, PH_SCALE_LINEAR, NULL},
  [PH_IN_METER] = {"meter", "Meter",
    "Measures the output. Off saves CPU, and predicts for the tone settings",
    0, 1, 1, PH_UNIT_NONE, PH_SCALE_TOGGLE, NULL},
  [PH_IN_CHANNEL] = {"channel", "Channel",
    "The side that is analysed",
    0, 1, 0, PH_UNIT_NONE, PH_SCALE_CHOICE, channels},
  [PH_IN_FUNDAMENTAL] = {"fundamental", "Fundamental",
    "The tone's frequency, to within 1%; 0 takes the strongest component",
    0, 20000, 0, PH_UNIT_HZ, PH_SCALE_LINEAR, NULL},
};

#define HARMONIC(k) \
  [PH_OUT_PRED_H1 + (k) - 1] = {"pred_h" #k, "Predicted H" #k " (dBFS)", \
    "Predicted level of harmonic " #k, \
    -200, 120, -200, PH_UNIT_DBFS, PH_SCALE_LINEAR, NULL}, \
  [PH_OUT_MEAS_H1 + (k) - 1] = {"meas_h" #k, "Measured H" #k " (dBFS)", \
    "Measured level of harmonic " #k, \
    -200, 120, -200, PH_UNIT_DBFS, PH_SCALE_LINEAR, NULL}

// THD ends at 120 dB, or 1e8%, where ph_thd() finds no fundamental.
static const PhControl outputs_table[PH_OUTPUT_COUNT] = {
  [PH_OUT_PRED_THD_DB] = {"pred_thd_db", "Predicted THD (dB)",
    "Predicted THD of the whole path, in the measuring band",
    -200, 120, -200, PH_UNIT_DB, PH_SCALE_LINEAR, NULL},
  [PH_OUT_MEAS_THD_DB] = {"meas_thd_db", "Measured THD (dB)",
    "Measured THD of the output, in the measuring band",
    -200, 120, -200, PH_UNIT_DB, PH_SCALE_LINEAR, NULL},
  [PH_OUT_DIFFERENCE_DB] = {"difference_db", "Difference (dB)",
    "Measured minus predicted THD; 0 while the meter is not locked",
    -320, 320, 0, PH_UNIT_DB, PH_SCALE_LINEAR, NULL},
  [PH_OUT_PRED_THD] = {"pred_thd", "Predicted THD (%)",
    "Predicted THD in percent",
    0, 1e8F, 0, PH_UNIT_PERCENT, PH_SCALE_LINEAR, NULL},
  [PH_OUT_MEAS_THD] = {"meas_thd", "Measured THD (%)",
    "Measured THD in percent",
    0, 1e8F, 0, PH_UNIT_PERCENT, PH_SCALE_LINEAR, NULL},
  [PH_OUT_IDEAL_THD] = {"ideal_thd", "Ideal THD (%)",
    "Ideal THD: continuous time, all harmonics, the analog filter",
    0, 1e8F, 0, PH_UNIT_PERCENT, PH_SCALE_LINEAR, NULL},
  [PH_OUT_MEAS_THDN_DB] = {"meas_thdn_db", "Measured THD+N (dB)",
    "Measured THD plus noise, in the measuring band",
    -200, 120, -200, PH_UNIT_DB, PH_SCALE_LINEAR, NULL},
  [PH_OUT_MEAS_FREQ] = {"meas_freq", "Measured tone (Hz)",
    "Measured frequency of the fundamental",
    0, 24000, 0, PH_UNIT_HZ, PH_SCALE_LINEAR, NULL},
  [PH_OUT_PRED_LEVEL] = {"pred_level", "Predicted for (dBFS)",
    "The level, before the drive, that the prediction is for",
    -200, 60, -200, PH_UNIT_DBFS, PH_SCALE_LINEAR, NULL},
  [PH_OUT_PRED_FREQ] = {"pred_freq", "Predicted for (Hz)",
    "The frequency that the prediction is for",
    0, 24000, 0, PH_UNIT_HZ, PH_SCALE_LINEAR, NULL},
  [PH_OUT_PRED_DC] = {"pred_dc", "Predicted DC",
    "Predicted DC of the curve, linear, before the DC block",
    -544, 544, 0, PH_UNIT_NONE, PH_SCALE_LINEAR, NULL},
  [PH_OUT_LOCKED] = {"locked", "Locked",
    "1 while the meter sees a steady tone; otherwise its readings are cleared",
    0, 1, 0, PH_UNIT_NONE, PH_SCALE_TOGGLE, NULL},
  [PH_OUT_OVER] = {"over", "Over",
    "1 while the driven signal passes ±1, and for 0.2 s after",
    0, 1, 0, PH_UNIT_NONE, PH_SCALE_TOGGLE, NULL},
  [PH_OUT_LATENCY] = {"latency", "Latency",
    "The delay, the same for all settings and in bypass",
    0, 256, 0, PH_UNIT_FRAMES, PH_SCALE_INTEGER, NULL},
  HARMONIC(1),  HARMONIC(2),  HARMONIC(3),  HARMONIC(4),
  HARMONIC(5),  HARMONIC(6),  HARMONIC(7),  HARMONIC(8),
  HARMONIC(9),  HARMONIC(10), HARMONIC(11), HARMONIC(12),
  HARMONIC(13), HARMONIC(14), HARMONIC(15), HARMONIC(16),
};

// clang-format on

const PhControl*
ph_input_control(PhInput input)
{
  return &inputs_table[input];
}

const PhControl*
ph_output_control(PhOutput output)
{
  return &outputs_table[output];
}

static float
nearest_choice(const PhChoice* choices, float value)
{
  float best = choices[0].value;
  for (const PhChoice* choice = choices; choice->label; ++choice) {
    if (fabsf(choice->value - value) <= fabsf(best - value)) {
      best = choice->value;
    }
  }
  return best;
}

float
ph_control_limit(const PhControl* control, float value)
{
  if (isnan(value)) {
    return control->initial;
  }

  const float above = value < control->min ? control->min : value;
  const float inside = above > control->max ? control->max : above;
  switch (control->scale) {
  case PH_SCALE_INTEGER:
    return roundf(inside);
  case PH_SCALE_TOGGLE: // LV2 takes anything above zero as on
    return inside > 0.0F ? 1.0F : 0.0F;
  case PH_SCALE_CHOICE:
    return nearest_choice(control->choices, inside);
  default:
    return inside;
  }
}

void
ph_inputs_reset(float inputs[PH_INPUT_COUNT])
{
  for (int i = 0; i < PH_INPUT_COUNT; ++i) {
    inputs[i] = inputs_table[i].initial;
  }
}

void
ph_outputs_reset(float outputs[PH_OUTPUT_COUNT])
{
  for (int i = 0; i < PH_OUTPUT_COUNT; ++i) {
    outputs[i] = outputs_table[i].initial;
  }
}
