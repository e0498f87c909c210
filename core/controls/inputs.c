// The table of inputs. Each row is a PhControl: symbol, name and help; minimum,
// maximum and default, unit, scale and choices; then the group, the port's
// index in Mono, Stereo and Meter, and where the value goes.

#include "core/controls/controls.h"

#include "core/dsp/path.h"
#include "core/math/wave.h"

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

static const PhChoice slopes[] = {
  {0, "Off"}, {6, "6 dB/oct"}, {12, "12 dB/oct"}, {0, NULL}};

// Members' names cannot stand in brackets.
// NOLINTBEGIN(bugprone-macro-parentheses)

#define PATH(member) \
  {_Generic(((PhPath*)NULL)->member, double: PH_FIELD_DOUBLE, \
            bool: PH_FIELD_BOOL, default: PH_FIELD_INT), \
   offsetof(PhPath, member)}

/// The value is no part of the path; settings.c reads it.
#define NO_FIELD {PH_FIELD_NONE, 0}

#define COEFFICIENT(n, initial) \
  [PH_IN_C0 + (n)] = {"c" #n, "c" #n, \
    "Coefficient of x^" #n ", or of T" #n "(x) in the Chebyshev basis", \
    -32, 32, initial, PH_UNIT_NONE, PH_SCALE_LINEAR, NULL, \
    PH_GROUP_CURVE, {12 + (n), 14 + (n), 0}, PATH(curve.c[n])}

/// An EQ's ports are consecutive, from the indices `mono` and `stereo`.
#define BAND_ROW(eq, EQ, Eq, mono, stereo, band, control, member, \
                 symbol, name, ...) \
  [PH_IN_##EQ + band * PH_BAND_CONTROLS + control] = { \
    #eq "_" symbol, Eq " " name, __VA_ARGS__, PH_GROUP_##EQ, \
    {mono + band * PH_BAND_CONTROLS + control, \
     stereo + band * PH_BAND_CONTROLS + control, 0}, \
    PATH(eq.bands[band].member)}

#define PASS(symbol, name, lowest_hz, initial_hz, ...) \
  BAND_ROW(__VA_ARGS__, PH_BAND_AMOUNT, slope_db, symbol "_slope", name " slope", \
    "Slope of the " name ", in dB an octave", \
    0, 12, 0, PH_UNIT_NONE, PH_SCALE_CHOICE, slopes), \
  BAND_ROW(__VA_ARGS__, PH_BAND_FREQ, freq_hz, symbol "_freq", name " frequency", \
    "Corner of the " name, \
    lowest_hz, 20000, initial_hz, PH_UNIT_HZ, PH_SCALE_LOG, NULL), \
  BAND_ROW(__VA_ARGS__, PH_BAND_Q, q, symbol "_q", name " Q", \
    "Resonance of the " name " at 12 dB an octave; 0.707 has no peak", \
    0.1F, 16, 0.707F, PH_UNIT_NONE, PH_SCALE_LOG, NULL)

#define BOOST(symbol, name, initial_hz, ...) \
  BAND_ROW(__VA_ARGS__, PH_BAND_AMOUNT, gain_db, symbol "_gain", name " gain", \
    "Boost or cut of the " name "; 0 turns it off", \
    -36, 36, 0, PH_UNIT_DB, PH_SCALE_LINEAR, NULL), \
  BAND_ROW(__VA_ARGS__, PH_BAND_FREQ, freq_hz, symbol "_freq", name " frequency", \
    "Centre of the " name, \
    10, 20000, initial_hz, PH_UNIT_HZ, PH_SCALE_LOG, NULL), \
  BAND_ROW(__VA_ARGS__, PH_BAND_Q, q, symbol "_q", name " Q", \
    "Sharpness of the " name, \
    0.1F, 16, 0.707F, PH_UNIT_NONE, PH_SCALE_LOG, NULL)

#define EQ(...) \
  PASS("hp", "high-pass", 1, 80, __VA_ARGS__, PH_EQ_HIGH_PASS), \
  BOOST("low", "low shelf", 150, __VA_ARGS__, PH_EQ_LOW_SHELF), \
  BOOST("bell1", "low bell", 350, __VA_ARGS__, PH_EQ_BELL_1), \
  BOOST("bell2", "mid bell", 1000, __VA_ARGS__, PH_EQ_BELL_2), \
  BOOST("bell3", "high bell", 2500, __VA_ARGS__, PH_EQ_BELL_3), \
  BOOST("high", "high shelf", 6000, __VA_ARGS__, PH_EQ_HIGH_SHELF), \
  PASS("lp", "low-pass", 10, 12000, __VA_ARGS__, PH_EQ_LOW_PASS)

// NOLINTEND(bugprone-macro-parentheses)

static const PhControl inputs[PH_INPUT_COUNT] = {
  [PH_IN_ENABLED] = {"enabled", "Enabled",
    "Off passes the input through, delayed by the latency",
    0, 1, 1, PH_UNIT_NONE, PH_SCALE_TOGGLE, NULL,
    PH_GROUP_NONE, {2, 4, 0}, NO_FIELD},
  [PH_IN_SOURCE] = {"source", "Source",
    "The audio input, or a test tone in its place",
    0, 7, 0, PH_UNIT_NONE, PH_SCALE_CHOICE, sources,
    PH_GROUP_SOURCE, {3, 5, 0}, NO_FIELD},
  [PH_IN_TONE_FREQ] = {"tone_freq", "Tone frequency",
    "Frequency of the test tone",
    20, 20000, 997, PH_UNIT_HZ, PH_SCALE_LOG, NULL,
    PH_GROUP_SOURCE, {4, 6, 0}, NO_FIELD},
  [PH_IN_TONE_LEVEL] = {"tone_level", "Tone level",
    "Peak of the test tone's ideal waveform",
    -120, 0, -12, PH_UNIT_DBFS, PH_SCALE_LINEAR, NULL,
    PH_GROUP_SOURCE, {5, 7, 0}, NO_FIELD},
  [PH_IN_TONE_DUTY] = {"tone_duty", "Tone duty",
    "The pulse's or the burst's share of its period",
    (float)PH_MIN_DUTY, (float)PH_MAX_DUTY, 0.5F,
    PH_UNIT_SHARE, PH_SCALE_LINEAR, NULL,
    PH_GROUP_SOURCE, {6, 8, 0}, NO_FIELD},
  [PH_IN_TONE_SHAPE] = {"tone_shape", "Tone shape",
    "One period of the polynomial wave, or the burst's envelope",
    0, PH_SHAPE_COUNT - 1, 0, PH_UNIT_NONE, PH_SCALE_CHOICE, shapes,
    PH_GROUP_SOURCE, {7, 9, 0}, NO_FIELD},
  [PH_IN_BURST_RATE] = {"burst_rate", "Burst rate",
    "Bursts a second",
    0.1F, 20, 2, PH_UNIT_HZ, PH_SCALE_LOG, NULL,
    PH_GROUP_SOURCE, {8, 10, 0}, NO_FIELD},
  EQ(pre, PRE_EQ, "Pre", 90, 93),
  [PH_IN_DRIVE] = {"drive", "Drive",
    "Gain before the limit and the curve",
    -48, 48, 0, PH_UNIT_DB, PH_SCALE_LINEAR, NULL,
    PH_GROUP_CURVE, {9, 11, 0}, PATH(drive_db)},
  [PH_IN_BIAS] = {"bias", "Bias",
    "Offset before the limit and the curve, which adds even harmonics",
    -4, 4, 0, PH_UNIT_NONE, PH_SCALE_LINEAR, NULL,
    PH_GROUP_CURVE, {86, 89, 0}, PATH(bias.fixed)},
  [PH_IN_BIAS_FOLLOW] = {"bias_follow", "Bias follow",
    "Adds this multiple of the driven signal's RMS level to the bias",
    -4, 4, 0, PH_UNIT_NONE, PH_SCALE_LINEAR, NULL,
    PH_GROUP_CURVE, {87, 90, 0}, PATH(bias.follow)},
  [PH_IN_BIAS_TIME] = {"bias_time", "Bias time",
    "Time constant with which the bias follows the level",
    0.1F, 1000, 30, PH_UNIT_MS, PH_SCALE_LOG, NULL,
    PH_GROUP_CURVE, {88, 91, 0}, PATH(bias.time_ms)},
  [PH_IN_OVERSAMPLING] = {"oversampling", "Oversampling",
    "8x keeps every curve, and the clipping at the limit, free of aliasing",
    1, 16, 8, PH_UNIT_NONE, PH_SCALE_CHOICE, factors,
    PH_GROUP_CURVE, {10, 12, 0}, PATH(oversampling)},
  [PH_IN_BASIS] = {"basis", "Basis",
    "Power: cn multiplies x^n. Chebyshev: cn is harmonic n at full scale",
    0, 1, 0, PH_UNIT_NONE, PH_SCALE_CHOICE, bases,
    PH_GROUP_CURVE, {11, 13, 0}, PATH(curve.basis)},
  COEFFICIENT(0, 0),  COEFFICIENT(1, 1),  COEFFICIENT(2, 0),
  COEFFICIENT(3, 0),  COEFFICIENT(4, 0),  COEFFICIENT(5, 0),
  COEFFICIENT(6, 0),  COEFFICIENT(7, 0),  COEFFICIENT(8, 0),
  COEFFICIENT(9, 0),  COEFFICIENT(10, 0), COEFFICIENT(11, 0),
  COEFFICIENT(12, 0), COEFFICIENT(13, 0), COEFFICIENT(14, 0),
  COEFFICIENT(15, 0), COEFFICIENT(16, 0),
  [PH_IN_CLEAN] = {"clean", "Clean",
    "Share of the input that joins the shaped signal before the post EQ",
    -1, 1, 0, PH_UNIT_SHARE, PH_SCALE_LINEAR, NULL,
    PH_GROUP_CURVE, {89, 92, 0}, PATH(clean)},
  EQ(post, POST_EQ, "Post", 111, 114),
  [PH_IN_FILTER] = {"filter", "Filter",
    "A Butterworth low-pass or a band-pass after the curve",
    0, 2, 0, PH_UNIT_NONE, PH_SCALE_CHOICE, filters,
    PH_GROUP_FILTER, {29, 31, 0}, PATH(filter.type)},
  [PH_IN_FILTER_FREQ] = {"filter_freq", "Filter frequency",
    "The low-pass cutoff or the band-pass centre",
    20, 20000, 997, PH_UNIT_HZ, PH_SCALE_LOG, NULL,
    PH_GROUP_FILTER, {30, 32, 0}, PATH(filter.freq_hz)},
  [PH_IN_FILTER_ORDER] = {"filter_order", "Filter order",
    "Order of the low-pass: 6 dB an octave each",
    1, PH_MAX_FILTER_ORDER, 2, PH_UNIT_NONE, PH_SCALE_INTEGER, NULL,
    PH_GROUP_FILTER, {31, 33, 0}, PATH(filter.order)},
  [PH_IN_FILTER_Q] = {"filter_q", "Filter Q",
    "The band-pass centre over its bandwidth",
    (float)PH_MIN_FILTER_Q, (float)PH_MAX_FILTER_Q, 1,
    PH_UNIT_NONE, PH_SCALE_LOG, NULL,
    PH_GROUP_FILTER, {32, 34, 0}, PATH(filter.q)},
  [PH_IN_DC_BLOCK] = {"dc_block", "DC block",
    "Removes the DC that even terms make, with a 5 Hz high-pass",
    0, 1, 1, PH_UNIT_NONE, PH_SCALE_TOGGLE, NULL,
    PH_GROUP_OUTPUT, {33, 35, 0}, PATH(dc_block)},
  [PH_IN_AUTO_GAIN] = {"auto_gain", "Auto gain",
    "Holds the shaped signal at the input's loudness",
    0, 1, 0, PH_UNIT_NONE, PH_SCALE_TOGGLE, NULL,
    PH_GROUP_OUTPUT, {83, 86, 0}, PATH(auto_gain)},
  [PH_IN_WET_GAIN] = {"wet_gain", "Wet gain",
    "Gain on the shaped signal alone, before the mix",
    -48, 48, 0, PH_UNIT_DB, PH_SCALE_LINEAR, NULL,
    PH_GROUP_OUTPUT, {84, 87, 0}, PATH(wet_gain_db)},
  [PH_IN_MIX] = {"mix", "Mix",
    "0 is the dry signal, 1 the shaped one",
    0, 1, 1, PH_UNIT_SHARE, PH_SCALE_LINEAR, NULL,
    PH_GROUP_OUTPUT, {34, 36, 0}, PATH(mix)},
  [PH_IN_GAIN] = {"gain", "Gain",
    "Gain after the mix",
    -48, 48, 0, PH_UNIT_DB, PH_SCALE_LINEAR, NULL,
    PH_GROUP_OUTPUT, {35, 37, 0}, PATH(gain_db)},
  [PH_IN_DELTA] = {"delta", "Delta",
    "Plays only what the distortion adds",
    0, 1, 0, PH_UNIT_NONE, PH_SCALE_TOGGLE, NULL,
    PH_GROUP_OUTPUT, {85, 88, 0}, PATH(delta)},
  [PH_IN_METER] = {"meter", "Meter",
    "Measures the output. Off saves CPU, and predicts for the tone settings",
    0, 1, 1, PH_UNIT_NONE, PH_SCALE_TOGGLE, NULL,
    PH_GROUP_ANALYSIS, {36, 38, 0}, NO_FIELD},
  [PH_IN_CHANNEL] = {"channel", "Channel",
    "The side that is analysed",
    0, 1, 0, PH_UNIT_NONE, PH_SCALE_CHOICE, channels,
    PH_GROUP_ANALYSIS, {0, 39, 0}, NO_FIELD},
  [PH_IN_FUNDAMENTAL] = {"fundamental", "Fundamental",
    "The tone's frequency, to within 1%; 0 takes the strongest component",
    0, 20000, 0, PH_UNIT_HZ, PH_SCALE_LINEAR, NULL,
    PH_GROUP_ANALYSIS, {0, 0, 2}, NO_FIELD},
};

// clang-format on

const PhControl*
ph_input_control(PhInput input)
{
  return &inputs[input];
}
