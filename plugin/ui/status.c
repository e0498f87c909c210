#include "plugin/ui/status.h"

#include "core/chart/text.h"
#include "core/math/constants.h"
#include "core/math/spectrum.h"
#include "plugin/ui/values.h"

#include <math.h>

/// Under this THD, the rounding of single-precision audio is what is measured.
#define PRECISION_FLOOR_DB (-120.0)

static double
reading(const PhModel* model, PhOutput output)
{
  return ph_model_output(model, output, 0);
}

static bool
lacks_fundamental(const PhModel* model, PhOutput thd_db)
{
  return model->outputs[thd_db] >= ph_output_control(thd_db)->max;
}

static bool
under_floor(const PhModel* model)
{
  return reading(model, PH_OUT_PRED_THD_DB) < PRECISION_FLOOR_DB &&
         reading(model, PH_OUT_MEAS_THD_DB) < PRECISION_FLOOR_DB;
}

static bool
plays(const PhSettings* settings, PhWave wave)
{
  return settings->enabled && settings->use_tone && settings->tone.wave == wave;
}

static PhStatus
unlocked_status(const PhModel* model, const PhSettings* settings)
{
  if (ph_model_settling(model)) {
    return (PhStatus){
      PH_INK_MEASURED, "Measuring…",
      ph_words("The meter starts afresh after a change, and takes a moment.")};
  }

  PhStatus status = {PH_INK_FAINT, "No steady tone", {""}};
  if (!ph_model_predicts(model)) {
    status.detail = ph_words("Play a test tone through the device.");
  } else if (settings->use_tone) {
    status.detail = ph_words("The meter finds no fundamental in the output.");
  } else {
    status.detail =
      ph_words("Predicting for a sine at %s dBFS. To measure, "
               "play a steady tone or set Source to Sine.",
               ph_format_fixed(reading(model, PH_OUT_PRED_LEVEL), 1).text);
  }
  return status;
}

static PhWords
locked_detail(const PhModel* model, const PhSettings* settings)
{
  const double top_hz = ph_band_top_hz(model->rate_hz);
  const PhLabel top = ph_format_unit(ph_format_digits(top_hz / 1e3, 4), "kHz");
  if (ph_band_count(reading(model, PH_OUT_MEAS_FREQ), top_hz) < 2) {
    return ph_words("No harmonic fits in the band, which ends at %s.",
                    top.text);
  }
  if (!ph_model_predicts(model)) {
    return ph_words("THD counts every harmonic up to %s.", top.text);
  }
  if (under_floor(model)) {
    return ph_words("Both figures are under " PH_MINUS "120 dB, the floor of "
                    "single precision, so their difference means nothing.");
  }
  if (!settings->use_tone && fabs(reading(model, PH_OUT_DIFFERENCE_DB)) > 0.5) {
    return ph_words("The prediction is for a pure sine. The measurement also "
                    "has the input's own harmonics and noise.");
  }
  if (settings->use_tone && settings->tone.wave != PH_WAVE_SINE &&
      settings->path.filter.type == PH_FILTER_OFF &&
      reading(model, PH_OUT_IDEAL_THD) >
        1.001 * reading(model, PH_OUT_PRED_THD)) {
    return ph_words("Ideal THD counts every harmonic; the other two stop at "
                    "%s, where the band ends.",
                    top.text);
  }
  return ph_words("Predicted from the settings alone; measured from the output "
                  "alone.");
}

PhStatus
ph_status(const PhModel* model)
{
  const PhSettings settings = ph_model_settings(model);
  if (!settings.enabled) {
    return (PhStatus){PH_INK_FAINT, "Bypassed",
                      ph_words("The input passes through unchanged.")};
  }

  PhStatus status;
  if (plays(&settings, PH_WAVE_BURST)) {
    status = (PhStatus){PH_INK_PREDICTED, "Burst",
                        ph_words("Predicted as a steady sine at the burst's "
                                 "peak level. The meter needs a steady tone.")};
  } else if (!settings.meter) {
    status = (PhStatus){PH_INK_FAINT, "Meter off",
                        ph_words("Predicting for the tone settings.")};
  } else if (ph_model_locked(model)) {
    status =
      (PhStatus){PH_INK_GREEN, "Steady tone", locked_detail(model, &settings)};
  } else {
    status = unlocked_status(model, &settings);
  }

  if (reading(model, PH_OUT_OVER) > 0.0) {
    if (status.ink == PH_INK_GREEN) {
      status.detail = ph_words("The driven signal passes ±1 and is clipped "
                               "before the curve. Lower Drive or the level.");
    } else {
      status.detail =
        ph_words("%s%s %s", status.headline,
                 status.ink == PH_INK_MEASURED ? "" : ".", status.detail.text);
    }
    status.ink = PH_INK_RED;
    status.headline = "Past the limit";
  }
  return status;
}

static const char*
idle_tone_reason(const PhSettings* settings, PhInput input)
{
  const bool burst = plays(settings, PH_WAVE_BURST);
  switch (input) {
  case PH_IN_TONE_FREQ:
  case PH_IN_TONE_LEVEL:
    return settings->use_tone ? NULL
                              : "With Source on Input, it only sets what is "
                                "predicted in silence";
  case PH_IN_TONE_DUTY:
    return burst || plays(settings, PH_WAVE_PULSE) ? NULL
                                                   : "Only for Pulse and Burst";
  case PH_IN_TONE_SHAPE:
    return burst || plays(settings, PH_WAVE_POLY)
             ? NULL
             : "Only for Polynomial and Burst";
  case PH_IN_BURST_RATE:
    return burst ? NULL : "Only for Burst";
  default:
    return NULL;
  }
}

const char*
ph_idle_reason(const PhModel* model, PhInput input)
{
  const PhSettings settings = ph_model_settings(model);
  const PhFilterType filter = settings.path.filter.type;
  if (input == PH_IN_CHANNEL) {
    return settings.meter ? NULL : "The meter is off";
  }
  if (input == PH_IN_ENABLED || input >= PH_IN_METER) {
    return NULL;
  }
  if (!settings.enabled) {
    return "The plugin is bypassed";
  }
  if (input >= PH_IN_DRIVE && input < PH_IN_MIX && settings.path.mix <= 0.0) {
    return "Mix is 0";
  }

  switch (input) {
  case PH_IN_FILTER_FREQ:
    return filter != PH_FILTER_OFF ? NULL : "The filter is off";
  case PH_IN_FILTER_ORDER:
    return filter == PH_FILTER_LOWPASS ? NULL : "Only for the low-pass";
  case PH_IN_FILTER_Q:
    return filter == PH_FILTER_BANDPASS ? NULL : "Only for the band-pass";
  default:
    return idle_tone_reason(&settings, input);
  }
}

PhWords
ph_signal_text(const PhModel* model)
{
  if (!ph_model_predicts(model) ||
      !ph_reading_known(model, PH_OUT_PRED_THD_DB)) {
    return (PhWords){""};
  }

  const PhSettings settings = ph_model_settings(model);
  const bool sine = !settings.enabled || !settings.use_tone ||
                    settings.tone.wave == PH_WAVE_BURST;
  const PhLabel wave =
    ph_control_text(PH_IN_SOURCE, sine ? 1.0F : model->inputs[PH_IN_SOURCE]);
  return ph_words("%s, %s Hz at %s dBFS", wave.text,
                  ph_format_digits(reading(model, PH_OUT_PRED_FREQ), 5).text,
                  ph_format_fixed(reading(model, PH_OUT_PRED_LEVEL), 1).text);
}

bool
ph_reading_known(const PhModel* model, PhOutput output)
{
  if (output == PH_OUT_PRED_THD_DB || output == PH_OUT_IDEAL_THD) {
    return reading(model, PH_OUT_PRED_FREQ) > 0.0;
  }
  return ph_model_locked(model);
}

// Four significant digits, with zeros kept so that the figure holds still.
static PhLabel
percent_text(double percent)
{
  if (percent >= 0.999 * (double)ph_output_control(PH_OUT_IDEAL_THD)->max) {
    return (PhLabel){"no H1"};
  }
  if (percent < 1.001 * 100.0 * ph_from_db(PH_FLOOR_DB)) {
    return (PhLabel){"0 %"};
  }
  if (percent < 1e-4) {
    return (PhLabel){"< 0.0001 %"};
  }
  const double decimals = ph_clamp(3.0 - floor(log10(percent * 1.00005)), 0, 5);
  return ph_format_unit(ph_format_fixed(percent, (int)decimals), "%");
}

static PhLabel
difference_text(const PhModel* model)
{
  const double difference = reading(model, PH_OUT_DIFFERENCE_DB);
  if (lacks_fundamental(model, PH_OUT_PRED_THD_DB) ||
      lacks_fundamental(model, PH_OUT_MEAS_THD_DB)) {
    return (PhLabel){PH_DASH};
  }
  if (under_floor(model)) {
    return (PhLabel){"under the floor"};
  }

  PhLabel label = {""};
  const PhLabel size =
    ph_format_fixed(difference, fabs(difference) < 10.0 ? 3 : 1);
  ph_text_clean(
    label.text, sizeof(label.text),
    ph_words("%s%s dB", difference >= 0.0005 ? "+" : "", size.text).text);
  return label;
}

PhLabel
ph_reading_text(const PhModel* model, PhOutput output)
{
  const PhControl* const control = ph_output_control(output);
  const double value = reading(model, output);
  if (!ph_reading_known(model, output)) {
    return (PhLabel){PH_DASH};
  }
  if (output == PH_OUT_DIFFERENCE_DB) {
    return difference_text(model);
  }
  if (control->unit == PH_UNIT_HZ) {
    return ph_format_unit(ph_format_fixed(value, 2), "Hz");
  }
  if (control->unit == PH_UNIT_PERCENT) {
    return percent_text(value);
  }
  if (lacks_fundamental(model, output)) {
    return (PhLabel){PH_DASH};
  }
  return value <= PH_FLOOR_DB ? (PhLabel){"< " PH_MINUS "200 dB"}
                              : ph_format_unit(ph_format_fixed(value, 2), "dB");
}

PhLabel
ph_reading_percent(const PhModel* model, PhOutput output)
{
  return percent_text(100.0 * ph_from_db(reading(model, output)));
}
