#include "core/measure/steady.h"

#include "core/math/sums.h"
#include "core/measure/average.h"
#include "core/measure/short_tone.h"
#include "core/measure/tone_joiner.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/// A frame of three hops holds four cycles of the lowest fundamental.
#define HOP_SECONDS 0.14
#define FRAME_HOPS 3U

/// A tone up to this long is measured in one frame. It is also how many of a
/// longer tone's samples are kept.
#define SHORT_TONE_HOPS 8U

/// Without a run, the search for short tones lags by this much, so that each
/// tone that it finds lies whole in the buffer.
#define LAG_HOPS (SHORT_TONE_HOPS + 2U)

/// The buffer is shifted when it is full, and keeps what that search needs.
#define BUFFER_HOPS 20U
#define KEPT_HOPS 14U

/// A long tone is measured ever more sparsely, to save time. Each time that its
/// run grows by this many frames, the step to the next grows by a frame's
/// length. Every sample is still checked for a break and a change of power.
#define FRAMES_BEFORE_SKIPPING 64U
#define MAX_SKIPPED_HOPS 24U
#define SKIPPING_POWER_TOLERANCE 0.02

/// In music and noise, this many frames are skipped after each that holds no
/// tone.
#define MAX_SKIPPED_HOPS_IN_MUSIC 6U

/// Frames that differ from their run in the harmonics alone are counted, and
/// the count decays by this factor in each hop. One change of the harmonics
/// reaches three frames, so a higher count shows that they keep changing.
#define WAVERING_DECAY 0.92
#define MIN_WAVERING 3.0

struct PhSteady {
  PhRecordingBuffer buffer;
  size_t hop;
  double hop_powers[FRAME_HOPS]; ///< Of the newest frame, in any order
  uint64_t searched;   ///< Every tone that starts before this has been found
  uint64_t last_break; ///< No frame that starts before this is measured

  PhFrameAverage run;
  PhSampleRange run_range; ///< From its first frame to its last, skipped or not
  double* run_samples;     ///< The start of its span
  size_t run_sample_count;
  unsigned skipped;      ///< Hops since a frame was measured
  double measured_power; ///< Of the last frame that was measured
  double wavering;       ///< See WAVERING_DECAY

  PhSteadyTone piece;
  PhToneJoiner joiner;
  PhToneChooser chooser;
  PhSteadyListener listener;
  void* context;
};

static size_t
hop_length(double rate_hz)
{
  return (size_t)lround(HOP_SECONDS * rate_hz);
}

size_t
ph_steady_max_samples(double rate_hz)
{
  return SHORT_TONE_HOPS * hop_length(rate_hz);
}

PhMeter*
ph_steady_meter_new(double rate_hz)
{
  return ph_meter_new(rate_hz, ph_steady_max_samples(rate_hz));
}

PhSteady*
ph_steady_new(PhMeter* meter, double rate_hz, const PhMeterOptions* options)
{
  const size_t hop = hop_length(rate_hz);
  const size_t kept = ph_steady_max_samples(rate_hz);
  PhSteady* const steady = calloc(1, sizeof *steady);
  double* const samples = calloc(BUFFER_HOPS * hop + 3U * kept, sizeof(double));
  if (!steady || !samples) {
    free(steady);
    free(samples);
    return NULL;
  }

  steady->buffer = (PhRecordingBuffer){.meter = meter,
                                       .max_frames = kept,
                                       .options = *options,
                                       .rate_hz = rate_hz,
                                       .samples = samples};
  steady->hop = hop;
  steady->run_samples = samples + BUFFER_HOPS * hop;
  steady->joiner.samples = steady->run_samples + kept;
  steady->chooser.samples = steady->joiner.samples + kept;
  steady->chooser.rate_hz = rate_hz;
  steady->chooser.named = options->freq_hz > 0.0;
  return steady;
}

void
ph_steady_free(PhSteady* steady)
{
  if (steady) {
    free(steady->buffer.samples);
    free(steady);
  }
}

void
ph_steady_listen(PhSteady* steady, PhSteadyListener listener, void* context)
{
  steady->listener = listener;
  steady->context = context;
}

/// Passes on the joiner's tone, which is complete.
static void
deliver_tone(PhSteady* steady)
{
  const PhSteadyTone* const tone = &steady->joiner.tone;
  if (tone->sample_count > 0U) {
    ph_chooser_add_tone(&steady->chooser, tone);
    if (steady->listener) {
      steady->listener(steady->context, tone);
    }
  }
}

static void
deliver_piece(PhSteady* steady)
{
  steady->piece.wavers = steady->wavering > MIN_WAVERING;
  steady->piece.buried =
    ph_is_buried(&steady->piece.measurement, steady->chooser.named);
  if (!ph_joiner_accepts(&steady->joiner, &steady->piece,
                         steady->buffer.rate_hz)) {
    deliver_tone(steady);
  }
  ph_joiner_add(&steady->joiner, &steady->piece, &steady->buffer);
}

/// Delivers the short tones that start before `latest_start` and end by `end`.
static void
search_gap(PhSteady* steady, uint64_t latest_start, uint64_t end)
{
  PhSampleRange gap = {steady->searched, end};
  while (
    ph_short_tone_find(&steady->buffer, &gap, latest_start, &steady->piece)) {
    deliver_piece(steady);
  }
  steady->searched = gap.start;
}

/// Measures a short run again in one frame. Returns whether that uses more of
/// it.
static bool
remeasure_short_run(PhSteady* steady)
{
  const PhRecordingBuffer* const buffer = &steady->buffer;
  const PhSampleRange range = ph_range_overlap(
    buffer->range, (PhSampleRange){steady->run_range.start,
                                   steady->run_range.end + steady->hop});
  return ph_range_length(steady->run_range) < buffer->max_frames &&
         ph_short_tone_measure(buffer, range, &steady->piece) &&
         ph_range_length(steady->piece.span) >
           ph_range_length(steady->run.span);
}

static void
end_run(PhSteady* steady)
{
  PhFrameAverage* const run = &steady->run;
  if (run->frames >= PH_AVERAGE_MIN_FRAMES) {
    ph_average_finish(run);
    if (!remeasure_short_run(steady)) {
      steady->piece = (PhSteadyTone){.measurement = run->mean,
                                     .span = run->span,
                                     .samples = steady->run_samples,
                                     .sample_count = steady->run_sample_count};
    }

    // The outer thirds of the edge frames are left to the search for short
    // tones.
    steady->piece.extent =
      (PhSampleRange){steady->run_range.start + steady->hop,
                      steady->run_range.end - steady->hop};
    steady->searched = steady->piece.extent.end;
    deliver_piece(steady);
  }
  run->frames = 0;
}

static void
extend_run(PhSteady* steady, const PhMeasurement* tone, PhSampleRange frame)
{
  PhFrameAverage* const run = &steady->run;
  ph_average_add(run, tone, frame);
  steady->run_range.start =
    run->frames == 1 ? frame.start : steady->run_range.start;
  steady->run_range.end = frame.end;
  steady->buffer.flutter = ph_average_so_far(run)->flutter;
  if (run->frames == PH_AVERAGE_MIN_FRAMES) {
    search_gap(steady, run->span.start, run->span.start);
  }
  if (run->frames >= PH_AVERAGE_MIN_FRAMES &&
      ph_range_length(run->span) <= steady->buffer.max_frames) {
    steady->run_sample_count = (size_t)ph_range_length(run->span);
    memcpy(steady->run_samples, ph_buffer_at(&steady->buffer, run->span.start),
           steady->run_sample_count * sizeof(double));
  }
}

/// Looks for a break in a frame that starts as `tone`, and notes its place.
static bool
finds_break(PhSteady* steady, PhSampleRange frame, const PhMeasurement* tone)
{
  const uint64_t found = ph_buffer_find_break(&steady->buffer, frame, tone);
  if (found < frame.end) {
    steady->last_break = found;
  }
  return found < frame.end;
}

/// Whether only a long tone could matter at this power, as in music.
static bool
is_music(const PhSteady* steady, double power)
{
  return !steady->listener && ph_chooser_is_music(&steady->chooser, power);
}

static bool
may_skip(const PhSteady* steady, double power)
{
  if (steady->run.frames == 0) {
    return steady->skipped < MAX_SKIPPED_HOPS_IN_MUSIC &&
           is_music(steady, power);
  }
  const unsigned stride =
    FRAME_HOPS * ((unsigned)steady->run.frames / FRAMES_BEFORE_SKIPPING);
  return steady->skipped + 1U <
           (stride < MAX_SKIPPED_HOPS ? stride : MAX_SKIPPED_HOPS) &&
         fabs(power - steady->measured_power) <=
           SKIPPING_POWER_TOLERANCE * steady->measured_power;
}

/// Takes the frame that ends with the newest hop.
static void
take_frame(PhSteady* steady)
{
  PhFrameAverage* const run = &steady->run;
  const uint64_t end = steady->buffer.range.end;
  const PhSampleRange frame = {end - FRAME_HOPS * steady->hop, end};
  if (frame.start < steady->last_break ||
      (run->frames > 0 && finds_break(steady, frame, ph_average_so_far(run)))) {
    end_run(steady);
    return;
  }

  double power = 0.0;
  for (size_t i = 0; i < FRAME_HOPS; ++i) {
    power += steady->hop_powers[i] / FRAME_HOPS;
  }
  if (may_skip(steady, power)) {
    ++steady->skipped;
    steady->run_range.end = end;
    return;
  }
  steady->skipped = 0U;
  steady->measured_power = power;

  const PhMeasurement* tone = ph_buffer_measure(&steady->buffer, frame);
  const bool is_tone = tone->state == PH_TONE_STEADY;
  const PhRunMatch match = run->frames > 0 && is_tone
                             ? ph_average_match(run, tone)
                             : PH_RUN_OTHER_TONE;
  steady->wavering += match == PH_RUN_OTHER_HARMONICS;
  if (match != PH_RUN_SAME) {
    // Ending a run can use the meter, so the frame is then measured again.
    const bool uses_meter = run->frames >= PH_AVERAGE_MIN_FRAMES;
    end_run(steady);
    tone = uses_meter ? ph_buffer_measure(&steady->buffer, frame) : tone;
  }
  if (is_tone && (run->frames > 0 || !finds_break(steady, frame, tone))) {
    extend_run(steady, tone, frame);
  }
}

/// Counts the last `count` samples as a hop, which is short at the recording's
/// end.
static void
count_hop(PhSteady* steady, size_t count)
{
  const uint64_t start = steady->buffer.range.end - count;
  const double power = ph_ac_power(ph_buffer_at(&steady->buffer, start), count);
  steady->hop_powers[start / steady->hop % FRAME_HOPS] = power;
  ph_chooser_add_sound(&steady->chooser, power,
                       (double)count / steady->buffer.rate_hz);
}

static void
end_hop(PhSteady* steady)
{
  PhRecordingBuffer* const buffer = &steady->buffer;
  const size_t hop = steady->hop;
  const uint64_t end = buffer->range.end;
  count_hop(steady, hop);
  steady->wavering *= WAVERING_DECAY;
  if (end >= FRAME_HOPS * hop) {
    take_frame(steady);
  }
  if (steady->run.frames < PH_AVERAGE_MIN_FRAMES && end > LAG_HOPS * hop &&
      steady->searched < end - LAG_HOPS * hop) {
    const uint64_t latest_start = end - LAG_HOPS * hop;
    const double power =
      ph_ac_power(ph_buffer_at(buffer, latest_start - hop), 2U * hop);
    if (is_music(steady, power)) {
      steady->searched = latest_start;
    }
    search_gap(steady, latest_start, end);
  }
  if (ph_range_length(buffer->range) == BUFFER_HOPS * hop) {
    memmove(buffer->samples, ph_buffer_at(buffer, end - KEPT_HOPS * hop),
            KEPT_HOPS * hop * sizeof(double));
    buffer->range.start = end - KEPT_HOPS * hop;
  }
}

void
ph_steady_feed(PhSteady* steady,
               const double* samples,
               size_t count,
               size_t stride)
{
  PhRecordingBuffer* const buffer = &steady->buffer;
  for (size_t done = 0; done < count;) {
    const size_t room = steady->hop - (size_t)(buffer->range.end % steady->hop);
    const size_t part = count - done < room ? count - done : room;
    double* const to = ph_buffer_at(buffer, buffer->range.end);
    for (size_t i = 0; i < part; ++i) {
      to[i] = samples[(done + i) * stride];
    }
    buffer->range.end += part;
    done += part;
    if (part == room) {
      end_hop(steady);
    }
  }
}

const PhMainTone*
ph_steady_finish(PhSteady* steady)
{
  const PhSampleRange rest = steady->buffer.range;
  if (rest.end % steady->hop != 0U) {
    count_hop(steady, (size_t)(rest.end % steady->hop));
  }
  end_run(steady);
  search_gap(steady, rest.end, rest.end);

  // A short recording may hold no more than the four cycles that the meter
  // needs.
  bool too_short = false;
  if (steady->joiner.tone.sample_count == 0U &&
      rest.end <= steady->buffer.max_frames) {
    too_short =
      ph_buffer_measure(&steady->buffer, rest)->state == PH_TONE_TOO_SHORT;
    if (!too_short &&
        ph_short_tone_measure(&steady->buffer, rest, &steady->piece) &&
        ph_range_length(steady->piece.span) > rest.end / 2U) {
      deliver_piece(steady);
    }
  }
  deliver_tone(steady);

  PhMainTone* const result = &steady->chooser.result;
  ph_chooser_finish(&steady->chooser);
  result->status = too_short ? PH_STEADY_TOO_SHORT : result->status;
  return result;
}
