#include "plugin/ui/state/readings.h"

#include "core/controls/control_text.h"
#include "core/math/constants.h"
#include "core/math/spectrum.h"
#include "core/text/unicode.h"

#include <math.h>
#include <stddef.h>

/// A signal that peaks under this is silence.
#define SILENCE_DB (-120.0)

static double
port(const PhState* state, PhOutput output)
{
  return ph_state_output(state, output, 0);
}

bool
ph_under_precision_floor(const PhState* state)
{
  return port(state, PH_OUT_PRED_THD_DB) < PH_PRECISION_FLOOR_DB &&
         port(state, PH_OUT_MEAS_THD_DB) < PH_PRECISION_FLOOR_DB;
}

bool
ph_no_harmonic_in_band(const PhState* state, double freq_hz)
{
  return freq_hz > 0.0 &&
         ph_band_count(freq_hz, ph_band_top_hz(state->rate_hz)) < 2;
}

bool
ph_has_signal(const PhState* state)
{
  return port(state, PH_OUT_IN_LEVEL) > SILENCE_DB;
}

PhOutput
ph_figure_output(const PhState* state, PhOutput output)
{
  return output == PH_OUT_MEAS_THD_DB && ph_state_predicts(state) &&
             !ph_state_locked(state)
           ? PH_OUT_DISTORTION_DB
           : output;
}

static PhLabel
label_of(const char* text)
{
  PhLabel label;
  ph_text_clean(label.text, sizeof(label.text), text);
  return label;
}

static PhReading
unknown(const char* text)
{
  return (PhReading){.text = label_of(text)};
}

static PhReading
undefined(const char* reason)
{
  return (PhReading){.text = {"undefined"}, .reason = reason};
}

/// Trailing zeros are kept, so that the figure holds still.
static PhLabel
percent_text(double percent, int digits)
{
  if (percent < 1.001 * 100.0 * ph_from_db(PH_FLOOR_DB)) {
    return (PhLabel){"0 %"};
  }
  if (percent < 1e-4) {
    return (PhLabel){"< 0.0001 %"};
  }

  // The factor counts a figure that rounds up to a power of ten as that power.
  const double magnitude =
    floor(log10(percent * (1.0 + 0.5 * pow(0.1, digits))));
  const double decimals = ph_clamp(digits - 1 - magnitude, 0.0, digits + 1);
  return ph_format_unit(ph_format_fixed(percent, (int)decimals), "%");
}

static PhReading
ratio_reading(double ratio_db, int decimals)
{
  return (PhReading){
    true,
    ratio_db <= PH_FLOOR_DB
      ? (PhLabel){"< " PH_MINUS "200 dB"}
      : ph_format_unit(ph_format_fixed(ratio_db, decimals), "dB"),
    percent_text(100.0 * ph_from_db(ratio_db), decimals + 2), NULL};
}

/// A port shows an undefined figure as the top of its range.
static bool
is_undefined(PhOutput output, double value)
{
  return value >= (double)ph_output_control(output)->max;
}

static PhReading
thd_reading(const PhState* state, PhOutput output, double value, double freq_hz)
{
  if (output != PH_OUT_MEAS_THDN_DB && ph_no_harmonic_in_band(state, freq_hz)) {
    return undefined("no harmonic in the band");
  }
  return is_undefined(output, value) ? undefined("no fundamental")
                                     : ratio_reading(value, 2);
}

static PhReading
difference_reading(const PhState* state)
{
  const double difference_db = port(state, PH_OUT_DIFFERENCE_DB);
  if (is_undefined(PH_OUT_PRED_THD_DB, port(state, PH_OUT_PRED_THD_DB)) ||
      is_undefined(PH_OUT_MEAS_THD_DB, port(state, PH_OUT_MEAS_THD_DB))) {
    return undefined(NULL);
  }
  if (ph_under_precision_floor(state)) {
    return unknown("under the floor");
  }

  const PhLabel size =
    ph_format_fixed(difference_db, fabs(difference_db) < 10.0 ? 3 : 1);
  return (PhReading){
    .known = true,
    .text = label_of(
      ph_words("%s%s dB", difference_db >= 0.0005 ? "+" : "", size.text).text)};
}

static PhReading
predicted_reading(const PhState* state, PhOutput output)
{
  const double value = ph_state_predicted(state, output, 0);
  const double freq_hz = ph_state_predicted(state, PH_OUT_PRED_FREQ, 0);
  if (freq_hz <= 0.0) {
    return unknown("not running");
  }
  if (output == PH_OUT_PRED_THD_DB) {
    return thd_reading(state, output, value, freq_hz);
  }
  return is_undefined(output, value)
           ? undefined(NULL)
           : (PhReading){.known = true, .text = percent_text(value, 4)};
}

static PhReading
measured_reading(const PhState* state, PhOutput output)
{
  const double freq_hz = port(state, PH_OUT_MEAS_FREQ);
  if (!ph_state_locked(state)) {
    return unknown(ph_state_settling(state) ? "measuring…" : "no steady tone");
  }
  if (output == PH_OUT_MEAS_FREQ) {
    return (PhReading){
      .known = true, .text = ph_format_unit(ph_format_fixed(freq_hz, 2), "Hz")};
  }
  return output == PH_OUT_DIFFERENCE_DB
           ? difference_reading(state)
           : thd_reading(state, output, port(state, output), freq_hz);
}

PhReading
ph_reading(const PhState* state, PhOutput output)
{
  const double value = port(state, output);
  if (output == PH_OUT_PRED_THD_DB || output == PH_OUT_IDEAL_THD) {
    return predicted_reading(state, output);
  }
  if (state->inputs[PH_IN_METER] == 0.0F && output != PH_OUT_AUTO_GAIN_DB) {
    return unknown("meter off");
  }

  switch (output) {
  case PH_OUT_MEAS_THD_DB:
  case PH_OUT_MEAS_THDN_DB:
  case PH_OUT_MEAS_FREQ:
  case PH_OUT_DIFFERENCE_DB:
    return measured_reading(state, output);
  case PH_OUT_DISTORTION_DB:
    if (!ph_has_signal(state)) {
      return unknown("no signal");
    }
    return value < PH_DISTORTION_FLOOR_DB
             ? (PhReading){true, {"< " PH_MINUS "80 dB"}, {"< 0.01 %"}, NULL}
             : ratio_reading(value, 1);
  default:
    break;
  }

  const PhUnit unit = ph_output_control(output)->unit;
  if (unit == PH_UNIT_DBFS && value <= SILENCE_DB) {
    return unknown("silent");
  }
  return (PhReading){
    .known = true,
    .text = ph_format_unit(ph_format_fixed(value, 1), ph_unit_text(unit))};
}

/// A polynomial wave may keep to one side of zero.
static PhSwing
unit_swing(const PhSettings* settings)
{
  if (!settings->use_tone || settings->tone.wave != PH_WAVE_POLY) {
    return (PhSwing){-1.0, 1.0};
  }

  const PhPoly* const shape = &settings->tone.shape;
  const double scale = 1.0 / ph_poly_peak(shape);
  PhSwing swing = {HUGE_VAL, -HUGE_VAL};
  for (int i = -32; i <= 32; ++i) {
    swing.low = fmin(swing.low, scale * ph_poly_eval(shape, i / 32.0));
    swing.high = fmax(swing.high, scale * ph_poly_eval(shape, i / 32.0));
  }
  return swing;
}

/// The sine that, with its bias, would peak where the signal does. The end of
/// the swing that is further from zero is then exact for any signal.
static PhBiasedSine
sine_with_peak(const PhBiasSpec* bias, double peak)
{
  const double follow = bias->follow * sqrt(0.5);
  double amplitude = HUGE_VAL;
  for (int side = -1; side <= 1; side += 2) {
    if (1.0 + side * follow > 0.0) {
      amplitude =
        fmin(amplitude, (peak - side * bias->fixed) / (1.0 + side * follow));
    }
  }
  amplitude = fmax(amplitude, 0.0);
  return (PhBiasedSine){amplitude, bias->fixed + follow * amplitude};
}

PhSwing
ph_signal_swing(const PhState* state)
{
  const PhSettings settings = ph_state_settings(state);
  const PhReference reference = ph_state_reference(state);
  const PhBiasedSine sine =
    ph_has_signal(state)
      ? sine_with_peak(&settings.path.bias,
                       ph_from_db(port(state, PH_OUT_DRIVEN_LEVEL)))
      : ph_predictor_sine(state->predictor, &settings.path,
                          ph_from_db(reference.level_db), reference.freq_hz);
  const PhSwing unit = unit_swing(&settings);
  return (PhSwing){sine.offset + sine.amplitude * unit.low,
                   sine.offset + sine.amplitude * unit.high};
}

PhWords
ph_signal_text(const PhState* state)
{
  if (port(state, PH_OUT_PRED_FREQ) <= 0.0) {
    return (PhWords){""};
  }

  const PhSettings settings = ph_state_settings(state);
  const bool sine = !settings.enabled || !settings.use_tone ||
                    settings.tone.wave == PH_WAVE_BURST;
  const PhLabel wave =
    ph_control_text(PH_IN_SOURCE, sine ? 1.0F : state->inputs[PH_IN_SOURCE]);
  return ph_words("%s, %s Hz at %s dBFS", wave.text,
                  ph_format_digits(port(state, PH_OUT_PRED_FREQ), 5).text,
                  ph_format_fixed(port(state, PH_OUT_PRED_LEVEL), 1).text);
}
