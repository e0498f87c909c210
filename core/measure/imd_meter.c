#include "core/measure/imd_meter.h"

#include "core/math/constants.h"
#include "core/math/line_search.h"
#include "core/measure/component.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/// Every test signal repeats in this time, so a steady one's blocks are equal.
#define BLOCK_SECONDS 0.05
#define STEADY_DB 0.2

/// Frames are long enough to part lines 20 Hz apart, and short enough to follow
/// a wandering clock.
#define FRAME_BLOCKS 6U
#define HOP_BLOCKS 2U

/// Noise is read this far to each side of a line: between SMPTE's sidebands.
#define NOISE_OFFSET_HZ 30.0

struct PhImdMeter {
  PhImdTest test;
  double rate_hz;
  size_t block;     ///< In frames
  size_t capacity;  ///< Of `run` and `kept`, in frames
  double* run;      ///< The current stretch of equal blocks
  double* kept;     ///< The best span so far
  double* windowed; ///< One frame
  size_t window_frames;
  size_t filled;
  size_t in_block;  ///< How many of those are in the newest block
  double run_start; ///< In frames
  double run_power; ///< Of the run's first block
  bool done;
  PhImdMeasurement best;
};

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

  meter->test = test;
  meter->rate_hz = rate_hz;
  meter->block = (size_t)lround(BLOCK_SECONDS * rate_hz);
  meter->capacity =
    meter->block * (size_t)lround(PH_IMD_MAX_SECONDS / BLOCK_SECONDS);
  meter->run = calloc(2 * meter->capacity + FRAME_BLOCKS * meter->block,
                      sizeof *meter->run);
  if (!meter->run) {
    free(meter);
    return NULL;
  }
  meter->kept = meter->run + meter->capacity;
  meter->windowed = meter->kept + meter->capacity;
  return meter;
}

void
ph_imd_meter_free(PhImdMeter* meter)
{
  if (meter) {
    free(meter->run);
    free(meter);
  }
}

static double
power_at(const PhImdMeter* meter, double freq_hz)
{
  return ph_norm(ph_component(meter->windowed, meter->window_frames,
                              freq_hz / meter->rate_hz));
}

static double
high_tone_loss(void* context, double clock)
{
  const PhImdMeter* const meter = context;
  return -power_at(meter, clock * ph_imd_spec(meter->test)->freq_hz[1]);
}

/// Mean powers over the frames of a span.
typedef struct {
  double lines[PH_IMD_MAX_LINES];
  double noise[PH_IMD_MAX_LINES];
  double clock;
} Sums;

static void
add_frame(PhImdMeter* meter, const double* samples, double weight, Sums* sums)
{
  ph_component_window(meter->windowed, samples, meter->window_frames);
  const double reach = 1e-6 * PH_IMD_MAX_CLOCK_PPM;
  const double clock =
    ph_search_scan(high_tone_loss, meter, 1.0 - reach, 1.0 + reach, 8, 1e-8);
  sums->clock += weight * clock;

  const PhImdSpec* const spec = ph_imd_spec(meter->test);
  for (int i = 0; i < spec->line_count; ++i) {
    const double freq_hz = clock * ph_imd_line_hz(spec, spec->lines[i]);
    sums->lines[i] += weight * power_at(meter, freq_hz);
    sums->noise[i] += 0.5 * weight *
                      (power_at(meter, freq_hz - NOISE_OFFSET_HZ) +
                       power_at(meter, freq_hz + NOISE_OFFSET_HZ));
  }
}

/// Measures the run's first `frames`, and keeps the result if it is the best.
static void
measure_run(PhImdMeter* meter, size_t frames)
{
  // The block at either end may hold the last of a fade.
  const size_t blocks = frames / meter->block;
  const size_t trim = blocks >= FRAME_BLOCKS + 2U ? 1U : 0U;
  const size_t used = blocks - 2U * trim;
  if (used + 1U < FRAME_BLOCKS || used * meter->block <= meter->best.frames ||
      meter->run_power < 1e-20) {
    return;
  }

  const double* const span = meter->run + trim * meter->block;
  const size_t frame_blocks = used < FRAME_BLOCKS ? used : FRAME_BLOCKS;
  const size_t count = (used - frame_blocks) / HOP_BLOCKS + 1U;
  meter->window_frames = frame_blocks * meter->block;
  Sums sums = {{0.0}, {0.0}, 0.0};
  for (size_t i = 0; i < count; ++i) {
    add_frame(meter, span + i * HOP_BLOCKS * meter->block, 1.0 / (double)count,
              &sums);
  }

  // Both tones stand clear of the noise, and were found inside the search.
  const double clock_ppm = 1e6 * (sums.clock - 1.0);
  bool found = fabs(clock_ppm) < PH_IMD_MAX_CLOCK_PPM - 0.1;
  for (int i = 0; i < 2; ++i) {
    found = found && sums.lines[i] > 100.0 * sums.noise[i] &&
            sums.lines[i] > 1e-10 * meter->run_power;
  }
  if (!found) {
    return;
  }

  PhImdMeasurement* const best = &meter->best;
  PhImd noise = {0};
  for (int i = 0; i < PH_IMD_MAX_LINES; ++i) {
    best->imd.amplitudes[i] = sqrt(sums.lines[i]);
    noise.amplitudes[i] = sqrt(i < 2 ? sums.lines[i] : sums.noise[i]);
  }
  ph_imd_update(&best->imd, meter->test);
  ph_imd_update(&noise, meter->test);
  best->floor = noise.total;
  best->clock_ppm = clock_ppm;
  best->frames = used * meter->block;
  best->samples = memcpy(meter->kept, span, best->frames * sizeof *span);
  best->start_seconds =
    (meter->run_start + (double)(trim * meter->block)) / meter->rate_hz;
  best->seconds = (double)best->frames / meter->rate_hz;
  meter->done = frames == meter->capacity;
}

static double
variance(const double* samples, size_t frames)
{
  double sum = 0.0;
  double squares = 0.0;
  for (size_t i = 0; i < frames; ++i) {
    sum += samples[i];
    squares += samples[i] * samples[i];
  }
  return (squares - sum * sum / (double)frames) / (double)frames;
}

/// Ends the run if its newest block differs from its first, or if it is full.
static void
end_block(PhImdMeter* meter)
{
  const size_t before = meter->filled - meter->block;
  const double power = variance(meter->run + before, meter->block);
  if (before == 0) {
    meter->run_power = power;
  } else if (!(fabs(10.0 * log10(power / meter->run_power)) <= STEADY_DB)) {
    measure_run(meter, before);
    memcpy(meter->run, meter->run + before, meter->block * sizeof *meter->run);
    meter->run_start += (double)before;
    meter->run_power = power;
    meter->filled = meter->block;
  } else if (meter->filled == meter->capacity) {
    measure_run(meter, meter->filled);
    meter->run_start += (double)meter->filled;
    meter->filled = 0;
  }
}

bool
ph_imd_meter_feed(PhImdMeter* meter, const double* samples, size_t frames)
{
  for (size_t i = 0; i < frames && !meter->done; ++i) {
    meter->run[meter->filled++] = samples[i];
    if (++meter->in_block == meter->block) {
      meter->in_block = 0;
      end_block(meter);
    }
  }
  return !meter->done;
}

const PhImdMeasurement*
ph_imd_meter_finish(PhImdMeter* meter)
{
  measure_run(meter, meter->filled);
  return meter->best.frames > 0 ? &meter->best : NULL;
}
