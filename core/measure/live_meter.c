#include "core/measure/live_meter.h"

#include "core/dsp/memory.h"
#include "core/math/constants.h"

#include <math.h>
#include <stdlib.h>

// The budget of work for each sample (see work.h) rises through a frame. Most
// tones are done while it is low, and a 20 Hz tone is still done in time.
#define FIRST_BUDGET 60.0
#define BUDGET_RISE 2000.0
#define LAST_BUDGET 600.0

/// Work is done at least this often, so readings do not wait on a long block.
#define MAX_STRIDE 256U

struct PhLiveMeter {
  PhMeter* meter;
  double rate_hz;
  size_t frames;
  double* buffers[2]; ///< One is filled while the other is measured
  size_t filled;
  size_t wait;

  bool busy;
  double budget;
  double given_hz; ///< The `freq_hz` option of the last frame

  bool steady;
  bool locked;
  PhMeasurement last; ///< Set if `steady`
};

PhLiveMeter*
ph_live_meter_new(double rate_hz)
{
  PhLiveMeter* const meter = ph_allocate(sizeof *meter);
  if (!meter) {
    return NULL;
  }

  meter->rate_hz = rate_hz;
  meter->frames = (size_t)(PH_LIVE_FRAME_SECONDS *
                           ph_clamp(rate_hz, PH_MIN_RATE_HZ, PH_MAX_RATE_HZ));
  meter->meter = ph_meter_new(rate_hz, meter->frames);
  meter->buffers[0] = ph_allocate(meter->frames * sizeof(double));
  meter->buffers[1] = ph_allocate(meter->frames * sizeof(double));
  if (!meter->meter || !meter->buffers[0] || !meter->buffers[1]) {
    ph_live_meter_free(meter);
    return NULL;
  }
  return meter;
}

void
ph_live_meter_free(PhLiveMeter* meter)
{
  if (meter) {
    ph_meter_free(meter->meter);
    free(meter->buffers[0]);
    free(meter->buffers[1]);
    free(meter);
  }
}

void
ph_live_meter_restart(PhLiveMeter* meter, double wait_seconds)
{
  meter->wait = (size_t)(wait_seconds * meter->rate_hz);
  meter->filled = 0U;
  meter->busy = meter->steady = meter->locked = false;
}

static double
tone_power(const PhMeasurement* measurement)
{
  double power = 0.0;
  for (int k = 1; k <= measurement->spectrum.count; ++k) {
    power += ph_norm(measurement->spectrum.h[k]);
  }
  return power;
}

/// A change at a frame's edge hardly moves its level, but it shows as noise.
static bool
same_tone(const PhMeasurement* before, const PhMeasurement* after)
{
  const double power = tone_power(after);
  return fabs(after->spectrum.freq_hz / before->spectrum.freq_hz - 1.0) <
           1e-3 &&
         fabs(power / tone_power(before) - 1.0) < 0.023 &&
         after->noise_power < 10.0 * before->noise_power + 1e-13 * power;
}

static void
take_result(PhLiveMeter* meter, const PhMeasurement* result)
{
  const bool steady = result->state == PH_TONE_STEADY;
  meter->locked = steady && meter->steady && same_tone(&meter->last, result);
  meter->steady = steady;
  meter->busy = false;
  if (steady) {
    meter->last = *result;
  }
}

static void
start_frame(PhLiveMeter* meter, const PhMeterOptions* options)
{
  PhMeterOptions chosen = *options;
  if (meter->locked &&
      fabs(options->freq_hz - meter->given_hz) <= 1e-3 * meter->given_hz) {
    chosen.follow_anchor = meter->last.anchor;
    chosen.follow_hz = meter->last.spectrum.freq_hz;
  }

  double* const full = meter->buffers[0];
  meter->buffers[0] = meter->buffers[1];
  meter->buffers[1] = full;
  ph_meter_start(meter->meter, full, meter->frames, &chosen);
  meter->given_hz = options->freq_hz;
  meter->budget = 0.0;
  meter->busy = true;
}

/// Spends the budget of `frames` samples; returns true if the frame is done.
static bool
work(PhLiveMeter* meter, size_t frames)
{
  const double progress = (double)meter->filled / (double)meter->frames;
  meter->budget +=
    (double)frames * fmin(FIRST_BUDGET + BUDGET_RISE * progress, LAST_BUDGET);
  const PhMeasurement* const result =
    ph_meter_step(meter->meter, &meter->budget);
  if (result) {
    take_result(meter, result);
  }
  return result != NULL;
}

bool
ph_live_meter_feed(PhLiveMeter* meter,
                   const float* samples,
                   size_t frames,
                   const PhMeterOptions* options)
{
  size_t at = meter->wait < frames ? meter->wait : frames;
  meter->wait -= at;

  bool ended = false;
  while (at < frames) {
    const size_t room = meter->frames - meter->filled;
    size_t count = frames - at < room ? frames - at : room;
    count = count < MAX_STRIDE ? count : MAX_STRIDE;
    double* const to = meter->buffers[0] + meter->filled;
    for (size_t i = 0; i < count; ++i) {
      to[i] = (double)samples[at + i];
    }
    at += count;
    meter->filled += count;

    ended |= meter->busy && work(meter, count);
    if (meter->filled == meter->frames) {
      if (!meter->busy) { // Otherwise this frame is dropped
        start_frame(meter, options);
      }
      meter->filled = 0U;
    }
  }
  return ended;
}

const PhMeasurement*
ph_live_meter_reading(const PhLiveMeter* meter)
{
  return meter->locked ? &meter->last : NULL;
}

const PhMeasurement*
ph_live_meter_candidate(const PhLiveMeter* meter)
{
  return meter->steady ? &meter->last : NULL;
}
