#include "core/engine/monitor.h"

#include "core/dsp/allocate.h"
#include "core/dsp/generator.h"
#include "core/engine/readings.h"
#include "core/math/constants.h"
#include "core/measure/live_meter.h"
#include "core/predict/predictor.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/// The meter waits this long after a change, for ramps and fades to end.
#define SETTLE_SECONDS 0.11

/// An input that peaks under -120 dBFS is silence.
#define SILENCE 1e-6F

/// The predictor's budget for each frame (see work.h).
#define BUDGET 300.0

/// What it may spend in its first block: enough for a sine inside the limit.
#define INITIAL_BUDGET 40000.0

/// Under automation, predictions start no closer together than this.
#define PREDICTION_SECONDS 0.025

/// With no steady tone, the prediction only follows the input's peak. It then
/// spends this for each frame on average, but is renewed in this time at least.
#define BACKGROUND_BUDGET 8.0
#define BACKGROUND_SECONDS 4.0

struct PhMonitor {
  double rate_hz;
  float* outputs;
  PhLiveMeter* in_meter;
  PhLiveMeter* out_meter;
  PhPredictor* predictor;

  bool just_reset; ///< No settings have come since the reset
  PhSettings settings;
  float peaks[2]; ///< Of the input, in this meter frame and the last

  bool needs_prediction; ///< The tone or path has changed since the last began
  bool predicting;
  double amplitude; ///< Of the tone that is being predicted
  double budget;
  double debt; ///< The last prediction's work, less the background budget since
  size_t hold_off;         ///< Frames until another prediction may start
  bool prediction_current; ///< The one on the outputs is for these settings
  bool next_prediction_current; ///< The same for the one under way
};

PhMonitor*
ph_monitor_new(double rate_hz, float outputs[PH_OUTPUT_COUNT])
{
  PhMonitor* const monitor = ph_allocate(sizeof *monitor);
  if (!monitor) {
    return NULL;
  }

  monitor->rate_hz = rate_hz;
  monitor->outputs = outputs;
  monitor->in_meter = ph_live_meter_new(rate_hz);
  monitor->out_meter = ph_live_meter_new(rate_hz);
  monitor->predictor = ph_predictor_new(rate_hz);
  if (!monitor->in_meter || !monitor->out_meter || !monitor->predictor) {
    ph_monitor_free(monitor);
    return NULL;
  }
  return monitor;
}

void
ph_monitor_free(PhMonitor* monitor)
{
  if (monitor) {
    ph_live_meter_free(monitor->in_meter);
    ph_live_meter_free(monitor->out_meter);
    ph_predictor_free(monitor->predictor);
    free(monitor);
  }
}

void
ph_monitor_reset(PhMonitor* monitor)
{
  monitor->just_reset = true;
  monitor->predicting = false;
  monitor->hold_off = 0U;
}

static void
show_measured(PhMonitor* monitor)
{
  ph_readings_set_measured(monitor->outputs,
                           ph_live_meter_reading(monitor->out_meter));
}

/// The settings as they are heard. In bypass that is the dry input.
static PhSettings
audible_settings(const PhSettings* settings)
{
  PhSettings heard = *settings;
  if (!settings->enabled) {
    heard.use_tone = false;
    heard.path = ph_path_default();
    heard.path.mix = 0.0;
  }
  return heard;
}

void
ph_monitor_set(PhMonitor* monitor, const PhSettings* settings)
{
  const PhSettings* const old = &monitor->settings;
  const PhSettings next = audible_settings(settings);
  const bool new_input =
    monitor->just_reset || next.use_tone != old->use_tone ||
    next.meter != old->meter || next.channel != old->channel;
  const bool new_tone = !ph_tone_same_form(&next.tone, &old->tone) ||
                        next.tone.amplitude != old->tone.amplitude ||
                        next.tone.phase_rad != old->tone.phase_rad;
  const bool new_output = new_input || (next.use_tone && new_tone) ||
                          !ph_path_equal(&next.path, &old->path);
  if (new_input) {
    ph_live_meter_restart(monitor->in_meter, 0.0);
    monitor->peaks[0] = monitor->peaks[1] = 0.0F;
  }
  if (new_output) {
    ph_live_meter_restart(monitor->out_meter, SETTLE_SECONDS);
    if (monitor->outputs[PH_OUT_LOCKED] > 0.0F) {
      show_measured(monitor);
    }
    monitor->prediction_current = monitor->next_prediction_current = false;
  }
  monitor->needs_prediction |= new_output || new_tone;
  monitor->settings = next;
  monitor->just_reset = false;
}

/// The larger of `peak` and the samples' magnitudes. Positive floats are in the
/// order of their bits, and compilers vectorise a comparison of integers.
static float
raise_peak(float peak, const float* samples, size_t frames)
{
  int32_t most = 0;
  memcpy(&most, &peak, sizeof most);
  for (size_t i = 0; i < frames; ++i) {
    int32_t bits = 0;
    memcpy(&bits, &samples[i], sizeof bits);
    bits &= INT32_MAX;
    most = bits > most ? bits : most;
  }
  memcpy(&peak, &most, sizeof peak);
  return peak;
}

static void
measure(PhMonitor* monitor, const float* in, const float* out, size_t frames)
{
  PhMeterOptions options = {0};
  if (monitor->settings.use_tone) {
    options.freq_hz = monitor->settings.tone.freq_hz;
    options.exact = true;
  } else {
    monitor->peaks[0] = raise_peak(monitor->peaks[0], in, frames);
    const bool ended =
      ph_live_meter_feed(monitor->in_meter, in, frames, &options);
    const PhMeasurement* const input =
      ph_live_meter_candidate(monitor->in_meter);
    if (ended) {
      monitor->peaks[1] = monitor->peaks[0];
      monitor->peaks[0] = 0.0F;
      monitor->needs_prediction |= input || monitor->debt <= 0.0;
    }

    // The output's strongest component need not be its fundamental, so the
    // meter runs only while the input can say which that is.
    if (!input) {
      ph_live_meter_restart(monitor->out_meter, 0.0);
      if (ended) {
        show_measured(monitor);
      }
      return;
    }
    options.freq_hz = input->spectrum.freq_hz;
  }

  if (ph_live_meter_feed(monitor->out_meter, out, frames, &options)) {
    show_measured(monitor);
  }
}

static PhTone
tone_to_predict(const PhMonitor* monitor)
{
  PhTone tone = monitor->settings.tone;
  if (!monitor->settings.use_tone) {
    const PhMeasurement* const input =
      ph_live_meter_candidate(monitor->in_meter);
    const float peak = fmaxf(monitor->peaks[0], monitor->peaks[1]);
    tone.wave = PH_WAVE_SINE;
    if (input) {
      tone.freq_hz = input->spectrum.freq_hz;
      tone.amplitude = cabs(input->spectrum.h[1]);
      tone.phase_rad = input->phase_rad;
    } else if (peak > SILENCE) {
      tone.amplitude = (double)peak;
    }
    tone.freq_hz =
      fmin(tone.freq_hz, ph_tone_max_freq_hz(tone.wave, monitor->rate_hz));
  }
  return tone;
}

static void
predict(PhMonitor* monitor, size_t frames)
{
  monitor->hold_off -= frames < monitor->hold_off ? frames : monitor->hold_off;
  monitor->debt -= BACKGROUND_BUDGET * (double)frames;
  if (monitor->needs_prediction && !monitor->predicting &&
      monitor->hold_off == 0U) {
    const PhTone tone = tone_to_predict(monitor);
    ph_predictor_start(monitor->predictor, &tone, &monitor->settings.path);
    monitor->amplitude = tone.amplitude;
    monitor->budget = INITIAL_BUDGET;
    monitor->debt = 0.0;
    monitor->hold_off = (size_t)(PREDICTION_SECONDS * monitor->rate_hz);
    monitor->predicting = monitor->next_prediction_current = true;
    monitor->needs_prediction = false;
  }

  if (monitor->predicting) {
    monitor->budget += BUDGET * (double)frames;
    const double allowed = monitor->budget;
    const PhPrediction* const prediction =
      ph_predictor_step(monitor->predictor, &monitor->budget);
    monitor->debt =
      fmin(monitor->debt + allowed - monitor->budget,
           BACKGROUND_BUDGET * BACKGROUND_SECONDS * monitor->rate_hz);
    if (prediction) {
      ph_readings_set_predicted(monitor->outputs, prediction,
                                monitor->amplitude);
      monitor->predicting = false;
      monitor->prediction_current = monitor->next_prediction_current;
    }
  }
}

void
ph_monitor_run(PhMonitor* monitor,
               const float* in,
               const float* out,
               size_t frames)
{
  if (monitor->settings.meter && frames > 0U) {
    measure(monitor, in, out, frames);
  }
  predict(monitor, frames);

  ph_readings_set_difference(monitor->outputs, monitor->prediction_current);
}
