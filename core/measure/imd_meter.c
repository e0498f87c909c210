#include "core/measure/imd_meter.h"

#include "core/math/constants.h"
#include "core/measure/component.h"
#include "core/measure/steady.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/// The shortest span that is measured. It still resolves each line from the
/// frequencies at which its noise is read.
#define MIN_SPAN_SECONDS 0.25

/// Noise is read at these distances from a line: between SMPTE's sidebands.
#define NOISE_READINGS 8
static const double noise_offsets_hz[NOISE_READINGS] = {
  -36.0, -32.0, -28.0, -24.0, 24.0, 28.0, 32.0, 36.0};

/// Each tone has this many times the power of its noise, and this share of the
/// other tone's.
#define MIN_TIMES_NOISE 100.0
#define MIN_SHARE_OF_OTHER 1e-10

struct PhImdMeter {
  PhImdTest test;
  double rate_hz;
  PhMeter* tone_meter;
  PhMeterOptions options; ///< For the low tone alone
  PhSteady* finder;
  double* windowed;
  double* kept;         ///< The samples of `best`
  uint64_t best_length; ///< Of the tone that it came from
  PhImdMeasurement best;
};

/// Reads the test's lines and their noise, both as amplitudes.
static void
read_lines(const PhImdMeter* meter,
           size_t frames,
           double clock,
           PhImd* lines,
           PhImd* noise)
{
  const PhImdSpec* const spec = ph_imd_spec(meter->test);
  for (int i = 0; i < spec->line_count; ++i) {
    const double freq_hz = clock * ph_imd_line_hz(spec, spec->lines[i]);
    double power = 0.0;
    for (int j = 0; j < NOISE_READINGS; ++j) {
      power +=
        ph_norm(ph_component(meter->windowed, frames,
                             (freq_hz + noise_offsets_hz[j]) / meter->rate_hz));
    }
    lines->amplitudes[i] =
      cabs(ph_component(meter->windowed, frames, freq_hz / meter->rate_hz));
    noise->amplitudes[i] = sqrt(power / NOISE_READINGS);
  }
}

static bool
has_both_tones(const PhImd* lines, const PhImd* noise)
{
  bool found = true;
  for (int i = 0; i < 2; ++i) {
    found =
      found &&
      lines->amplitudes[i] > sqrt(MIN_TIMES_NOISE) * noise->amplitudes[i] &&
      lines->amplitudes[i] >
        sqrt(MIN_SHARE_OF_OTHER) * lines->amplitudes[1 - i];
  }
  return found;
}

/// Measures a stretch where the low tone is steady, if it is the longest so
/// far.
static void
take_span(PhImdMeter* meter,
          PhSampleRange span,
          const double* samples,
          size_t frames)
{
  if ((double)frames < MIN_SPAN_SECONDS * meter->rate_hz ||
      ph_range_length(span) <= meter->best_length) {
    return;
  }

  // The low tone gives the recording's speed, and takes out its flutter.
  const PhMeasurement* const low =
    ph_meter_run(meter->tone_meter, samples, frames, &meter->options);
  if (low->state != PH_TONE_STEADY) {
    return;
  }
  const double clock = low->spectrum.freq_hz / meter->options.freq_hz;
  PhImd lines = {0};
  PhImd noise = {0};
  ph_component_window(meter->windowed, ph_meter_samples(meter->tone_meter),
                      frames);
  read_lines(meter, frames, clock, &lines, &noise);
  if (!has_both_tones(&lines, &noise)) {
    return;
  }

  noise.amplitudes[0] = lines.amplitudes[0];
  noise.amplitudes[1] = lines.amplitudes[1];
  ph_imd_update(&lines, meter->test);
  ph_imd_update(&noise, meter->test);
  meter->best_length = ph_range_length(span);
  meter->best = (PhImdMeasurement){
    .imd = lines,
    .floor = noise.total,
    .clock_ppm = 1e6 * (clock - 1.0),
    .start_seconds = (double)span.start / meter->rate_hz,
    .seconds = (double)frames / meter->rate_hz,
    .samples = memcpy(meter->kept, samples, frames * sizeof(double)),
    .frames = frames};
}

static void
take_tone(void* context, const PhSteadyTone* tone)
{
  take_span(context, tone->span, tone->samples, tone->sample_count);
}

PhImdMeter*
ph_imd_meter_new(PhImdTest test, double rate_hz)
{
  if (!(rate_hz >= ph_imd_min_rate_hz(test) && rate_hz <= PH_MAX_RATE_HZ)) {
    return NULL;
  }
  PhImdMeter* const meter = calloc(1, sizeof *meter);
  if (!meter) {
    return NULL;
  }

  // The band ends between the two tones, so that the high one is not noise.
  const double low_hz = ph_imd_spec(test)->freq_hz[0];
  const double high_hz = ph_imd_spec(test)->freq_hz[1];
  const size_t max_frames = ph_steady_max_samples(rate_hz);
  meter->test = test;
  meter->rate_hz = rate_hz;
  meter->options =
    (PhMeterOptions){.freq_hz = low_hz, .bandwidth_hz = sqrt(low_hz * high_hz)};
  meter->tone_meter = ph_steady_meter_new(rate_hz);
  meter->finder = ph_steady_new(meter->tone_meter, rate_hz, &meter->options);
  meter->windowed = calloc(2U * max_frames, sizeof(double));
  if (!meter->tone_meter || !meter->finder || !meter->windowed) {
    ph_imd_meter_free(meter);
    return NULL;
  }
  meter->kept = meter->windowed + max_frames;
  ph_steady_listen(meter->finder, take_tone, meter);
  return meter;
}

void
ph_imd_meter_free(PhImdMeter* meter)
{
  if (meter) {
    ph_steady_free(meter->finder);
    ph_meter_free(meter->tone_meter);
    free(meter->windowed);
    free(meter);
  }
}

void
ph_imd_meter_feed(PhImdMeter* meter, const double* samples, size_t frames)
{
  ph_steady_feed(meter->finder, samples, frames, 1U);
}

const PhImdMeasurement*
ph_imd_meter_run(PhImdMeter* meter, const double* samples, size_t frames)
{
  ph_imd_meter_feed(meter, samples, frames);
  if (!ph_imd_meter_finish(meter) &&
      frames <= ph_steady_max_samples(meter->rate_hz)) {
    // The finder's short frames cannot tell a weak 60 Hz tone from 50 Hz hum.
    take_span(meter, (PhSampleRange){0U, frames}, samples, frames);
  }
  return meter->best.frames > 0U ? &meter->best : NULL;
}

const PhImdMeasurement*
ph_imd_meter_finish(PhImdMeter* meter)
{
  ph_steady_finish(meter->finder);
  return meter->best.frames > 0U ? &meter->best : NULL;
}
