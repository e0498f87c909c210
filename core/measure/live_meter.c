#include "core/measure/live_meter.h"

#include "core/dsp/allocate.h"
#include "core/math/constants.h"
#include "core/math/sums.h"
#include "core/measure/cos4_window.h"

#include <math.h>
#include <stdlib.h>

// The budget of work for each sample (see work.h) rises through a frame. Most
// tones are done while it is low, and a 20 Hz tone is still done in time.
#define FIRST_BUDGET 60.0
#define BUDGET_RISE 2000.0
#define LAST_BUDGET 600.0

/// Work is done at least this often, so readings do not wait on a long block.
#define MAX_STRIDE 256U

/// Two frames show the same tone if their levels are this close, and the second
/// has no more than this many times the noise of the first.
#define LEVEL_TOLERANCE_DB 0.1
#define MAX_NOISE_RISE 10.0

/// Noise under these shares of the tone's power comes and goes by itself: that
/// of rounding, and what the correction of flutter leaves.
#define ROUNDING_NOISE 1e-13
#define FLUTTER_NOISE 1e-6

/// A named frequency that moves by more than this share is searched for afresh.
#define MAX_NAMED_DRIFT 1e-3

/// Until the meter is locked, a frame is searched for a tone only if its level
/// is this close to that of half a frame earlier. That of music seldom is.
#define STEADY_LEVEL_DB 0.25

/// The sums that give the power under a window.
typedef struct {
  double samples;
  double squares;
} WindowSums;

struct PhLiveMeter {
  PhMeter* meter;
  double rate_hz;
  size_t frames;
  double* buffers[2]; ///< One is filled while the other is measured
  size_t filled;
  size_t wait; ///< Samples that are still to be ignored

  double* window;
  WindowSums frame_sums;
  WindowSums earlier_sums; ///< For a window from mid-frame to mid-frame
  double earlier_power;    ///< Under the last such window
  bool first_frame;        ///< No frame has ended since the restart
  bool just_failed;        ///< The last frame was searched, and held no tone

  bool busy; ///< A frame is being measured
  double budget;
  double named_hz; ///< The `freq_hz` option of the last frame

  bool steady;        ///< The last frame held a tone
  bool locked;        ///< The one before it held the same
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
  meter->frames =
    2U * (size_t)(0.5 * PH_LIVE_FRAME_SECONDS *
                  ph_clamp(rate_hz, PH_MIN_RATE_HZ, PH_MAX_RATE_HZ));
  meter->meter = ph_meter_new(rate_hz, meter->frames);
  meter->buffers[0] = ph_allocate(meter->frames * sizeof(double));
  meter->buffers[1] = ph_allocate(meter->frames * sizeof(double));
  meter->window = ph_allocate(meter->frames * sizeof(double));
  if (!meter->meter || !meter->buffers[0] || !meter->buffers[1] ||
      !meter->window) {
    ph_live_meter_free(meter);
    return NULL;
  }
  ph_cos4_fill(meter->window, meter->frames, ph_kernels(0));
  ph_live_meter_restart(meter, 0.0);
  return meter;
}

void
ph_live_meter_free(PhLiveMeter* meter)
{
  if (meter) {
    ph_meter_free(meter->meter);
    free(meter->buffers[0]);
    free(meter->buffers[1]);
    free(meter->window);
    free(meter);
  }
}

void
ph_live_meter_restart(PhLiveMeter* meter, double wait_seconds)
{
  meter->wait = (size_t)(wait_seconds * meter->rate_hz);
  meter->filled = 0U;
  meter->frame_sums = meter->earlier_sums = (WindowSums){0.0, 0.0};
  meter->first_frame = true;
  meter->busy = meter->steady = meter->locked = meter->just_failed = false;
}

/// A change at a frame's edge hardly moves its level, but it shows as noise.
static bool
same_tone(const PhMeasurement* before, const PhMeasurement* after)
{
  const bool flutter = before->flutter > 0.0 || after->flutter > 0.0;
  const double floor = (flutter ? FLUTTER_NOISE : ROUNDING_NOISE) *
                       ph_measurement_harmonic_power(after, 1);
  return ph_same_frequency(before, after) &&
         ph_same_level(before, after, LEVEL_TOLERANCE_DB) &&
         after->noise_power < MAX_NOISE_RISE * before->noise_power + floor;
}

static void
take_result(PhLiveMeter* meter, const PhMeasurement* result)
{
  const bool steady = result->state == PH_TONE_STEADY;
  meter->just_failed = !steady && !meter->locked;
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
  if (meter->locked && fabs(options->freq_hz - meter->named_hz) <=
                         MAX_NAMED_DRIFT * meter->named_hz) {
    chosen.follow_anchor = meter->last.anchor;
    chosen.follow_hz = meter->last.spectrum.freq_hz;
  }

  double* const full = meter->buffers[0];
  meter->buffers[0] = meter->buffers[1];
  meter->buffers[1] = full;
  ph_meter_start(meter->meter, full, meter->frames, &chosen);
  meter->named_hz = options->freq_hz;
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

/// Returns the power, without the DC, under a whole window, and clears its
/// sums.
static double
take_power(const PhLiveMeter* meter, WindowSums* sums)
{
  const double weight = PH_COS4_MEAN * (double)meter->frames;
  const double mean = sums->samples / weight;
  const double power = sums->squares / weight - mean * mean;
  *sums = (WindowSums){0.0, 0.0};
  return power;
}

/// Takes up to MAX_STRIDE samples, which lie in one half of the frame.
static void
collect(PhLiveMeter* meter, const float* samples, size_t count)
{
  double* const to = meter->buffers[0] + meter->filled;
  double squares[MAX_STRIDE];
  for (size_t i = 0; i < count; ++i) {
    to[i] = (double)samples[i];
    squares[i] = to[i] * to[i];
  }

  const size_t half = meter->frames / 2U;
  const double* const window = meter->window + meter->filled;
  const double* const earlier =
    meter->filled < half ? window + half : window - half;
  meter->frame_sums.samples += ph_dot(window, to, count);
  meter->frame_sums.squares += ph_dot(window, squares, count);
  meter->earlier_sums.samples += ph_dot(earlier, to, count);
  meter->earlier_sums.squares += ph_dot(earlier, squares, count);

  meter->filled += count;
  if (meter->filled == half) {
    meter->earlier_power = take_power(meter, &meter->earlier_sums);
  }
}

/**
   Whether a frame of this power is worth its search, which costs far more than
   the audio path does. A named tone may lie under louder sound, so any frame
   may hold one. Sound that keeps its level and is no tone, such as noise, is
   searched in every other frame.
*/
static bool
may_hold_tone(const PhLiveMeter* meter,
              double power,
              const PhMeterOptions* options)
{
  return meter->locked || options->freq_hz > 0.0 || meter->first_frame ||
         (!meter->just_failed &&
          fabs(10.0 * log10(power / meter->earlier_power)) < STEADY_LEVEL_DB);
}

/// Starts or skips a full frame's measurement. Returns true if it is skipped.
static bool
end_frame(PhLiveMeter* meter, const PhMeterOptions* options)
{
  const double power = take_power(meter, &meter->frame_sums);
  const bool skipped = !meter->busy && !may_hold_tone(meter, power, options);
  if (skipped) {
    meter->steady = meter->just_failed = false;
  } else if (!meter->busy) { // Otherwise this frame is dropped
    start_frame(meter, options);
  }
  meter->first_frame = false;
  meter->filled = 0U;
  return skipped;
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
    const size_t half = meter->frames / 2U;
    const size_t room = half - meter->filled % half;
    size_t count = frames - at < room ? frames - at : room;
    count = count < MAX_STRIDE ? count : MAX_STRIDE;
    collect(meter, samples + at, count);
    at += count;

    ended |= meter->busy && work(meter, count);
    ended |= meter->filled == meter->frames && end_frame(meter, options);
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
