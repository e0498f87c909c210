#include "core/measure/steady.h"

#include "core/measure/average.h"
#include "core/measure/main_tone.h"
#include "core/measure/short_tone.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/// A frame of three hops holds four cycles of the lowest fundamental.
#define HOP_SECONDS 0.14
#define FRAME_HOPS 3U

/// The excerpt holds any tone that is too short to give a run of three frames.
#define EXCERPT_HOPS 8U

/// After this many like frames, frames are skipped while the power stays put.
#define CLOSE_WATCH_FRAMES 64U
#define MAX_STRIDE_HOPS 24U
#define MAX_UNSTEADY_STRIDE_HOPS 12U

/// The two edges of a tone can end this many runs by their harmonics alone.
#define EDGE_WAVERS 3U

struct PhSteady {
  PhMeter* meter;
  PhMeterOptions options;
  double rate_hz;
  size_t hop;

  double* recent; ///< The last EXCERPT_HOPS hops, the newest being filled
  size_t filled;
  uint64_t recent_start;
  double powers[EXCERPT_HOPS];

  double* excerpt; ///< The loudest that `recent` has been
  size_t excerpt_length;
  uint64_t excerpt_start;
  double excerpt_energy;

  unsigned streak;  ///< Frames in a row that were in the run, or not steady
  unsigned skipped; ///< Hops since a frame was measured
  unsigned wavers;  ///< Runs that were ended by their harmonics alone
  double measured_power;

  double* run_samples; ///< The start of the run's span
  size_t run_sample_count;
  double* best_samples; ///< The same for the result

  PhRun run;
  PhSpan frame;
  PhCensus census;
  PhSteadyResult result;
};

static size_t
hop_length(double rate_hz)
{
  return (size_t)lround(HOP_SECONDS * rate_hz);
}

PhMeter*
ph_steady_meter_new(double rate_hz)
{
  return ph_meter_new(rate_hz, EXCERPT_HOPS * hop_length(rate_hz));
}

PhSteady*
ph_steady_new(PhMeter* meter, double rate_hz, const PhMeterOptions* options)
{
  const size_t hop = hop_length(rate_hz);
  PhSteady* const steady = calloc(1, sizeof *steady);
  double* const samples = calloc(hop * EXCERPT_HOPS * 4, sizeof(double));
  if (!steady || !samples) {
    free(steady);
    free(samples);
    return NULL;
  }

  steady->meter = meter;
  steady->options = *options;
  steady->rate_hz = rate_hz;
  steady->hop = hop;
  steady->recent = samples;
  steady->excerpt = samples + hop * EXCERPT_HOPS;
  steady->run_samples = samples + hop * EXCERPT_HOPS * 2;
  steady->best_samples = samples + hop * EXCERPT_HOPS * 3;
  steady->result.samples = steady->best_samples;
  return steady;
}

void
ph_steady_free(PhSteady* steady)
{
  if (steady) {
    free(steady->recent);
    free(steady);
  }
}

/// Twice the variance, so that a full-scale sine has 1 whatever its DC.
static double
ac_power(const double* samples, size_t count)
{
  double sum = 0.0;
  double squares = 0.0;
  for (size_t i = 0; i < count; ++i) {
    const double x = samples[i] - samples[0];
    sum += x;
    squares += x * x;
  }
  return 2.0 * fmax(squares - sum * sum / (double)count, 0.0) / (double)count;
}

/// Whether two spans of one pitch would give figures that differ to a user.
static bool
differ(const PhMeasurement* a, const PhMeasurement* b)
{
  const double ratio = ph_tone_power(a) / ph_tone_power(b);
  const double floor =
    3.0 * sqrt(fmax(a->floor_power, b->floor_power)) / cabs(b->spectrum.h[1]);
  return ph_same_pitch(a->spectrum.freq_hz, b->spectrum.freq_hz) &&
         (fabs(ratio - 1.0) > 0.1 || fabs(a->spectrum.thd - b->spectrum.thd) >
                                       0.05 * b->spectrum.thd + floor + 1e-7);
}

static void
offer(PhSteady* steady, const PhSpan* span, const double* samples, size_t count)
{
  PhSteadyResult* const result = &steady->result;
  const PhMeasurement* const held = &result->span.measurement;
  const bool wins = ph_span_beats(span, &result->span);
  if (result->span.length > 0) {
    const bool new_pitch =
      wins && !ph_same_pitch(span->measurement.spectrum.freq_hz,
                             held->spectrum.freq_hz);
    result->varies =
      !new_pitch && (result->varies || differ(&span->measurement, held));
  }
  if (wins) {
    result->span = *span;
    result->sample_count = count;
    memcpy(steady->best_samples, samples, count * sizeof(double));
  }
}

static void
end_run(PhSteady* steady)
{
  PhRun* const run = &steady->run;
  if (run->frames == 0) {
    return;
  }

  const PhSpan* const span = ph_run_finish(run);
  const double samples = (double)(run->newest.start - run->start + steady->hop);
  ph_census_add_tone(&steady->census,
                     span ? &span->measurement : &run->newest.measurement,
                     samples / steady->rate_hz);
  if (span) {
    offer(steady, span, steady->run_samples, steady->run_sample_count);
  }
  ph_run_clear(run);
  steady->streak = 0;
}

static bool
may_skip(const PhSteady* steady, double power)
{
  const bool in_run = steady->run.frames > 0;
  const unsigned most = in_run ? MAX_STRIDE_HOPS : MAX_UNSTEADY_STRIDE_HOPS;
  const unsigned stride = FRAME_HOPS * (steady->streak / CLOSE_WATCH_FRAMES);
  const double before = steady->measured_power;
  return steady->skipped < (stride < most ? stride : most) &&
         (in_run ? fabs(power - before) <= 0.02 * before
                 : power <= 4.0 * before);
}

/// Copies the run's span for as long as its start is among the recent hops.
static void
keep_run_samples(PhSteady* steady)
{
  const PhSpan* const span = &steady->run.mean;
  if (steady->run.frames >= 3 && span->start >= steady->recent_start) {
    steady->run_sample_count = (size_t)span->length;
    memcpy(steady->run_samples,
           steady->recent + (span->start - steady->recent_start),
           steady->run_sample_count * sizeof(double));
  }
}

/// Measures the frame that ends with the newest hop, number `hops` in `recent`.
static void
take_frame(PhSteady* steady, size_t hops)
{
  double power = 0.0;
  for (size_t i = hops - FRAME_HOPS; i < hops; ++i) {
    power += steady->powers[i];
  }
  ++steady->skipped;
  if (may_skip(steady, power)) {
    return;
  }
  steady->skipped = 0;
  steady->measured_power = power;

  const size_t length = FRAME_HOPS * steady->hop;
  const size_t start = steady->filled - length;
  const double* const samples = steady->recent + start;
  const PhMeasurement* const tone =
    ph_meter_run(steady->meter, samples, length, &steady->options);
  const bool is_tone = tone->state == PH_TONE_STEADY;
  const PhRunMatch match = is_tone && steady->run.frames > 0
                             ? ph_run_match(&steady->run, tone)
                             : PH_RUN_OTHER_TONE;
  steady->wavers += match == PH_RUN_OTHER_HARMONICS;
  if (match != PH_RUN_SAME) {
    end_run(steady);
  }
  if (is_tone) {
    steady->streak = steady->run.frames > 0 ? steady->streak : 0;
    ph_span_set(&steady->frame, tone, samples, steady->recent_start + start,
                length);
    ph_run_add(&steady->run, &steady->frame);
    keep_run_samples(steady);
  }
  ++steady->streak;
}

/// Counts the newest hop, which is short at the end of the recording.
static void
count_hop(PhSteady* steady)
{
  const size_t newest = (steady->filled - 1) / steady->hop;
  const size_t length = steady->filled - newest * steady->hop;
  const double power = ac_power(steady->recent + newest * steady->hop, length);
  ph_census_add_sound(&steady->census, power, (double)length / steady->rate_hz);
  steady->powers[newest] = power * (double)length / (double)steady->hop;

  double energy = 0.0;
  for (size_t i = 0; i <= newest; ++i) {
    energy += steady->powers[i];
  }
  if (energy > steady->excerpt_energy || steady->recent_start == 0) {
    memcpy(steady->excerpt, steady->recent, steady->filled * sizeof(double));
    steady->excerpt_length = steady->filled;
    steady->excerpt_start = steady->recent_start;
    steady->excerpt_energy = energy;
  }
}

static void
end_hop(PhSteady* steady)
{
  const size_t hops = steady->filled / steady->hop;
  count_hop(steady);
  if (hops >= FRAME_HOPS) {
    take_frame(steady, hops);
  }
  if (hops == EXCERPT_HOPS) {
    steady->filled -= steady->hop;
    steady->recent_start += steady->hop;
    memmove(steady->recent, steady->recent + steady->hop,
            steady->filled * sizeof(double));
    memmove(steady->powers, steady->powers + 1, (hops - 1) * sizeof(double));
  }
}

void
ph_steady_feed(PhSteady* steady,
               const double* samples,
               size_t count,
               size_t stride)
{
  for (size_t done = 0; done < count;) {
    const size_t room = steady->hop - steady->filled % steady->hop;
    const size_t part = count - done < room ? count - done : room;
    double* const to = steady->recent + steady->filled;
    for (size_t i = 0; i < part; ++i) {
      to[i] = samples[(done + i) * stride];
    }
    steady->filled += part;
    done += part;
    if (part == room) {
      end_hop(steady);
    }
  }
}

/// Looks for a tone that is too short for the runs to have done it justice.
static PhToneState
search_excerpt(PhSteady* steady)
{
  const PhSpan* const best = &steady->result.span;
  const double excerpt_power = steady->excerpt_energy / EXCERPT_HOPS;
  if (best->length >= steady->excerpt_length && best->length > 0 &&
      excerpt_power < 2.0 * ph_tone_power(&best->measurement)) {
    return PH_TONE_STEADY;
  }

  const PhExcerpt excerpt = {steady->meter, &steady->options, steady->rate_hz,
                             steady->excerpt, steady->excerpt_length};
  const PhToneState state = ph_excerpt_search(&excerpt, &steady->frame);
  if (state == PH_TONE_STEADY) {
    const double* const samples = steady->excerpt + steady->frame.start;
    steady->frame.start += steady->excerpt_start;
    offer(steady, &steady->frame, samples, (size_t)steady->frame.length);
  }
  return state;
}

const PhSteadyResult*
ph_steady_finish(PhSteady* steady)
{
  if (steady->filled % steady->hop != 0) {
    count_hop(steady);
  }
  end_run(steady);

  PhSteadyResult* const result = &steady->result;
  const PhToneState state = search_excerpt(steady);
  if (result->span.length > 0) {
    result->wavers =
      steady->wavers > EDGE_WAVERS &&
      steady->hop * FRAME_HOPS * steady->wavers > result->span.length;
    ph_census_judge(&steady->census, steady->rate_hz,
                    steady->options.freq_hz > 0.0, result);
  } else if (state == PH_TONE_SILENT) {
    result->verdict = PH_STEADY_SILENT;
  } else {
    const bool whole = steady->recent_start == 0;
    result->verdict = state == PH_TONE_TOO_SHORT && whole ? PH_STEADY_TOO_SHORT
                                                          : PH_STEADY_NONE;
  }
  return result;
}
