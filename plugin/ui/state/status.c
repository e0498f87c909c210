#include "plugin/ui/state/status.h"

#include "core/math/spectrum.h"
#include "plugin/ui/state/bands.h"
#include "plugin/ui/state/readings.h"

#include <math.h>
#include <stddef.h>

/// A larger difference between predicted and measured THD gets an explanation.
#define NOTABLE_DIFFERENCE_DB 0.5

static double
port(const PhState* state, PhOutput output)
{
  return ph_state_output(state, output, 0);
}

static bool
plays(const PhSettings* settings, PhWave wave)
{
  return settings->enabled && settings->use_tone && settings->tone.wave == wave;
}

static PhStatus
status_of(PhInk ink, const char* headline, const char* detail)
{
  return (PhStatus){ink, headline, ph_words("%s", detail)};
}

static PhStatus
unlocked_status(const PhState* state, const PhSettings* settings)
{
  if (ph_state_settling(state)) {
    return status_of(PH_INK_MEASURED, "Measuring…",
                     "The meter starts afresh after a change.");
  }
  if (!ph_state_predicts(state)) {
    return status_of(PH_INK_GREY, "No steady tone",
                     "Play a test tone through the device.");
  }
  if (settings->use_tone) {
    return status_of(PH_INK_GREY, "No steady tone",
                     "The meter finds no fundamental in the output.");
  }
  if (!ph_has_signal(state)) {
    return status_of(PH_INK_GREY, "No signal",
                     "Play the track, or choose a source on the page Test "
                     "tone. The bars show what a sine would get.");
  }
  return status_of(
    PH_INK_GREEN, "Playing",
    ph_poly_degree(&settings->path.curve) < 2
      ? "The curve is straight, so nothing distorts under the limit. Pull its "
        "end down, raise a bar, click the formula, or load a preset."
      : "Turn Drive, drag the curve or a bar, or click the formula. Hold Shift "
        "for fine steps; double-click to reset.");
}

static PhStatus
locked_status(const PhState* state, const PhSettings* settings)
{
  const double top_hz = ph_band_top_hz(state->rate_hz);
  const PhLabel top = ph_format_unit(ph_format_digits(top_hz / 1e3, 4), "kHz");
  PhStatus status = {PH_INK_GREEN,
                     settings->use_tone ? "Test tone" : "Steady tone",
                     ph_words("THD is predicted from the settings alone, and "
                              "measured from the output alone.")};
  if (ph_no_harmonic_in_band(state, port(state, PH_OUT_MEAS_FREQ))) {
    status = (PhStatus){PH_INK_MEASURED, "THD undefined",
                        ph_words("No harmonic of this tone lies in the band, "
                                 "which ends at %s. Use a lower tone.",
                                 top.text)};
  } else if (!ph_reading(state, PH_OUT_MEAS_THD_DB).known) {
    status =
      status_of(PH_INK_MEASURED, "THD undefined",
                "The output has no fundamental to compare its harmonics with.");
  } else if (!ph_state_predicts(state)) {
    status.detail = ph_words("THD counts every harmonic up to %s.", top.text);
  } else if (ph_under_precision_floor(state)) {
    status.detail =
      ph_words("Both figures are under %s dB, the floor of single "
               "precision, so their difference means nothing.",
               ph_format_fixed(PH_PRECISION_FLOOR_DB, 0).text);
  } else if (!settings->use_tone &&
             ph_reading(state, PH_OUT_DIFFERENCE_DB).known &&
             fabs(port(state, PH_OUT_DIFFERENCE_DB)) > NOTABLE_DIFFERENCE_DB) {
    status.detail =
      ph_words("The prediction is for a pure sine. The measurement "
               "also has the input's own harmonics and noise.");
  } else if (settings->use_tone && settings->tone.wave != PH_WAVE_SINE) {
    status.detail = ph_words("Ideal THD counts every harmonic; the other two "
                             "stop at %s, where the band ends.",
                             top.text);
  }
  return status;
}

static PhStatus
meter_status(const PhState* state, const PhSettings* settings)
{
  if (plays(settings, PH_WAVE_BURST)) {
    return status_of(PH_INK_PREDICTED, "Burst",
                     "It is predicted as a steady sine at the burst's peak "
                     "level. Measuring THD needs a steady tone.");
  }
  if (!settings->meter) {
    return status_of(PH_INK_GREY, "Meter off",
                     "Nothing is measured. The prediction is for the test "
                     "tone's settings.");
  }
  return ph_state_locked(state) ? locked_status(state, settings)
                                : unlocked_status(state, settings);
}

PhStatus
ph_status(const PhState* state)
{
  const PhSettings settings = ph_state_settings(state);
  if (!settings.enabled) {
    return status_of(PH_INK_GREY, "Bypassed",
                     "The input passes through unchanged.");
  }
  if (settings.path.delta) {
    return status_of(PH_INK_PURPLE, "Delta",
                     "The output is only what the distortion adds. Switch "
                     "Delta off to hear the track again.");
  }

  // Clipping is a normal use of Drive, so it gives way to any other news.
  const PhStatus status = meter_status(state, &settings);
  return status.ink == PH_INK_GREEN && port(state, PH_OUT_OVER) > 0.0
           ? status_of(PH_INK_MEASURED, "Past the limit",
                       "The driven signal passes ±1, and is clipped before the "
                       "curve. Lower Drive for the curve's sound alone.")
           : status;
}

static const char*
unless(bool in_use, const char* reason)
{
  return in_use ? NULL : reason;
}

static const char*
mode_reason(const PhSettings* settings, PhInput input)
{
  const PhFilterType filter = settings->path.filter.type;
  const bool burst = plays(settings, PH_WAVE_BURST);
  switch (input) {
  case PH_IN_TONE_DUTY:
    return unless(burst || plays(settings, PH_WAVE_PULSE),
                  "Only for Pulse and Burst");
  case PH_IN_TONE_SHAPE:
    return unless(burst || plays(settings, PH_WAVE_POLY),
                  "Only for Polynomial and Burst");
  case PH_IN_BURST_RATE:
    return unless(burst, "Only for Burst");
  case PH_IN_BIAS_TIME:
    return unless(settings->path.bias.follow != 0.0, "Follow is 0");
  case PH_IN_FILTER_FREQ:
    return unless(filter != PH_FILTER_OFF, "The filter is off");
  case PH_IN_FILTER_ORDER:
    return unless(filter == PH_FILTER_LOWPASS, "Only for the low-pass");
  case PH_IN_FILTER_Q:
    return unless(filter == PH_FILTER_BANDPASS, "Only for the band-pass");
  case PH_IN_CHANNEL:
    return unless(settings->meter, "The meter is off");
  default:
    return NULL;
  }
}

const char*
ph_idle_reason(const PhState* state, PhInput input)
{
  const PhSettings settings = ph_state_settings(state);
  const int band = ph_band_of(input);
  if (ph_path_has(input) && !settings.enabled) {
    return "The plugin is bypassed";
  }
  if (ph_path_has(input) && settings.path.mix <= 0.0 && input != PH_IN_MIX &&
      input != PH_IN_GAIN && input != PH_IN_DELTA) {
    return "Mix is 0";
  }
  if (band >= 0 && input != ph_band(band).amount) {
    return unless(ph_band_is_active(state, band), "The band is flat");
  }
  return mode_reason(&settings, input);
}
