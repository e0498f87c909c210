#include "core/measure/short_tone.h"

#include "core/math/constants.h"

#include <math.h>

/// The frames that locate a tone. One that holds too few cycles is doubled, up
/// to the last length, which holds four of the lowest fundamental.
#define FIRST_FRAME_SECONDS 0.05
#define LAST_FRAME_SECONDS 0.41

/// They need not fit every harmonic of a low tone, so their band is this wide.
#define LOCATING_BAND_HZ 5000.0

/// Anything is steady for a moment, so a tone must outlast the first frame, and
/// the part that is measured must last this long.
#define MIN_PART_SECONDS 0.025

/// One frame across two low tones can pass for a tone between them, so a tone
/// that fills only one may have no more than this share of its power in its
/// skirt.
#define MAX_LONE_SKIRT 1e-5

/// Over a shorter time than this, more flutter than this may be a sweep.
#define SWEEP_SECONDS 0.25
#define SWEEP_FLUTTER 5e-4

/// A note that dies away changes its level by more than this between its
/// halves.
#define LEVEL_TOLERANCE_DB 0.05

/// On its plateau, a tone comes back to this share of its peak within this
/// time, which is a period at 20 Hz.
#define PLATEAU_SHARE 0.93
#define PLATEAU_GAP_SECONDS 0.051

/// A range is tried whole, and then with ever more twelfths cut from each end.
#define TRIMS 5U
#define TRIM_DIVISOR 12U

/// An edge or a fade shows as noise, so a part is clean if it has no more than
/// this many times the least. Hum can hide a fade there, but not in the skirt.
#define MAX_NOISE_RATIO 3.0
#define MAX_SKIRT_RATIO 10.0

/// Real flutter is no more than this many times that of the next shorter part.
#define MAX_FLUTTER_RATIO 3.0

/// Under these shares of the tone's power, noise and skirt are only rounding.
#define NEGLIGIBLE_NOISE 1e-20
#define NEGLIGIBLE_SKIRT 1e-10

/// A candidate for the span that is measured. Its noise and its skirt are
/// shares of the tone's power.
typedef struct {
  PhSampleRange range;
  double noise; ///< Infinite unless the part is steady
  double skirt;
  double flutter;
} Part;

static uint64_t
samples_in(const PhRecordingBuffer* buffer, double seconds)
{
  return (uint64_t)lround(seconds * buffer->rate_hz);
}

/// The plateau is what lies between a tone's fades: the part around the middle
/// in which the signal keeps reaching its peak.
static PhSampleRange
find_plateau(const PhRecordingBuffer* buffer, PhSampleRange range)
{
  const double* const x = ph_buffer_at(buffer, range.start);
  const size_t length = (size_t)ph_range_length(range);
  double dc = 0.0;
  for (size_t i = 0; i < length; ++i) {
    dc += x[i] / (double)length;
  }
  size_t peak = length / 2U;
  for (size_t i = length / 3U; i < length - length / 3U; ++i) {
    peak = fabs(x[i] - dc) > fabs(x[peak] - dc) ? i : peak;
  }

  const double threshold = PLATEAU_SHARE * fabs(x[peak] - dc);
  const uint64_t gap = samples_in(buffer, PLATEAU_GAP_SECONDS);
  size_t first = peak;
  size_t last = peak;
  for (size_t i = peak; i-- > 0 && first - i <= gap;) {
    first = fabs(x[i] - dc) >= threshold ? i : first;
  }
  for (size_t i = peak; i < length && i - last <= gap; ++i) {
    last = fabs(x[i] - dc) >= threshold ? i : last;
  }
  return (PhSampleRange){range.start + first, range.start + last + 1U};
}

static Part
measure_part(const PhRecordingBuffer* buffer,
             PhSampleRange range,
             unsigned trim)
{
  const uint64_t cut = ph_range_length(range) * trim / TRIM_DIVISOR;
  Part part = {
    {range.start + cut, range.end - cut}, HUGE_VAL, HUGE_VAL, HUGE_VAL};
  if (ph_range_length(part.range) < samples_in(buffer, MIN_PART_SECONDS) &&
      ph_range_length(part.range) < ph_range_length(buffer->range)) {
    return part;
  }
  const PhMeasurement* const tone = ph_buffer_measure(buffer, part.range);
  if (tone->state == PH_TONE_STEADY) {
    const double power = ph_measurement_harmonic_power(tone, 1);
    part.noise = tone->noise_power / power;
    part.skirt = tone->skirt_power / power;
    part.flutter = tone->flutter;
  }
  return part;
}

/// Measures a range at each trim. The edge of a tone at another pitch passes
/// for flutter, so a part is ruled out if the next trim takes most of that
/// away.
static void
measure_parts(const PhRecordingBuffer* buffer,
              PhSampleRange range,
              Part parts[TRIMS])
{
  for (unsigned trim = 0; trim < TRIMS; ++trim) {
    parts[trim] = measure_part(buffer, range, trim);
    if (trim > 0U &&
        parts[trim - 1U].flutter > MAX_FLUTTER_RATIO * parts[trim].flutter) {
      parts[trim - 1U].noise = HUGE_VAL;
    }
  }
}

/// Whether the two halves have one level, where they can be measured.
static bool
holds_level(const PhRecordingBuffer* buffer,
            PhSampleRange range,
            PhMeasurement* scratch)
{
  const uint64_t middle = range.start + ph_range_length(range) / 2U;
  *scratch = *ph_buffer_measure(buffer, (PhSampleRange){range.start, middle});
  const PhMeasurement* const second =
    ph_buffer_measure(buffer, (PhSampleRange){middle, range.end});
  return scratch->state != PH_TONE_STEADY || second->state != PH_TONE_STEADY ||
         ph_same_level(scratch, second, LEVEL_TOLERANCE_DB);
}

bool
ph_short_tone_measure(const PhRecordingBuffer* buffer,
                      PhSampleRange range,
                      PhSteadyTone* tone)
{
  Part parts[2U * TRIMS];
  measure_parts(buffer, range, parts);
  measure_parts(buffer, find_plateau(buffer, range), parts + TRIMS);
  const Part* cleanest = parts;
  for (unsigned i = 1; i < 2U * TRIMS; ++i) {
    cleanest = parts[i].noise < cleanest->noise ? &parts[i] : cleanest;
  }

  PhSampleRange span = {0U, 0U};
  for (unsigned i = 0; i < 2U * TRIMS && isfinite(cleanest->noise); ++i) {
    if (parts[i].noise <=
          MAX_NOISE_RATIO * cleanest->noise + NEGLIGIBLE_NOISE &&
        parts[i].skirt <=
          MAX_SKIRT_RATIO * cleanest->skirt + NEGLIGIBLE_SKIRT &&
        ph_range_length(parts[i].range) > ph_range_length(span) &&
        holds_level(buffer, parts[i].range, &tone->measurement)) {
      span = parts[i].range;
    }
  }
  if (ph_range_length(span) == 0U) {
    return false;
  }

  *tone = (PhSteadyTone){.measurement = *ph_buffer_measure(buffer, span),
                         .span = span,
                         .extent = span,
                         .samples = ph_buffer_at(buffer, span.start),
                         .sample_count = (size_t)ph_range_length(span)};
  return tone->measurement.flutter < SWEEP_FLUTTER ||
         ph_range_length(range) >= samples_in(buffer, SWEEP_SECONDS);
}

/// Measures from `frame->start` for as long as four cycles take, and sets the
/// end.
static const PhMeasurement*
measure_shortest(const PhRecordingBuffer* buffer,
                 PhSampleRange* frame,
                 uint64_t limit)
{
  for (uint64_t length = samples_in(buffer, FIRST_FRAME_SECONDS);;
       length *= 2U) {
    frame->end = frame->start + length;
    const PhMeasurement* const tone = ph_buffer_measure(buffer, *frame);
    if (tone->state != PH_TONE_TOO_SHORT || frame->end + length > limit ||
        2U * length > samples_in(buffer, LAST_FRAME_SECONDS)) {
      return tone;
    }
  }
}

/// Where the tone of the `first` frame ends, as later frames of its length
/// show.
static uint64_t
follow_tone(const PhRecordingBuffer* buffer,
            PhSampleRange first,
            const PhMeasurement* tone,
            uint64_t step,
            uint64_t limit)
{
  PhSampleRange frame = {first.start + step, first.end + step};
  for (; frame.end <= limit; frame.start += step, frame.end += step) {
    const PhMeasurement* const next = ph_buffer_measure(buffer, frame);
    if (next->state != PH_TONE_STEADY || !ph_same_frequency(tone, next) ||
        !ph_same_level(tone, next, LEVEL_TOLERANCE_DB)) {
      break;
    }
  }
  return ph_buffer_find_break(
    buffer, (PhSampleRange){first.start, frame.end - step}, tone);
}

bool
ph_short_tone_find(const PhRecordingBuffer* buffer,
                   PhSampleRange* range,
                   uint64_t latest_start,
                   PhSteadyTone* tone)
{
  PhRecordingBuffer narrow = *buffer;
  narrow.options.bandwidth_hz =
    fmin(buffer->options.highpass_hz + LOCATING_BAND_HZ,
         ph_meter_band_top_hz(&buffer->options, buffer->rate_hz));

  const uint64_t shortest = samples_in(buffer, FIRST_FRAME_SECONDS);
  while (range->start < latest_start && range->start + shortest <= range->end) {
    const uint64_t reach = range->start + buffer->max_frames - 2U * shortest;
    const uint64_t limit = reach < range->end ? reach : range->end;
    PhSampleRange found = {range->start, 0U};
    const PhMeasurement* const first = measure_shortest(&narrow, &found, limit);
    const uint64_t length = ph_range_length(found);
    const uint64_t step = length > shortest ? length / 4U : length / 2U;
    range->start += step;
    if (first->state != PH_TONE_STEADY) {
      continue;
    }

    tone->measurement = *first;
    found.end = follow_tone(&narrow, found, &tone->measurement, step, limit);
    if (ph_range_length(found) > shortest) {
      // The frames place the tone's ends only to within a step.
      range->start = found.end - step;

      // A low tone has few cycles to spare, so its ends are looked for further
      // out.
      const uint64_t margin = length > shortest ? step : 0U;
      const PhSampleRange around = ph_range_overlap(
        (PhSampleRange){buffer->range.start, limit},
        (PhSampleRange){found.start > margin ? found.start - margin : 0U,
                        found.end + margin});
      if (ph_short_tone_measure(buffer, around, tone) &&
          (ph_range_length(found) > length ||
           tone->measurement.skirt_power <
             MAX_LONE_SKIRT *
               ph_measurement_harmonic_power(&tone->measurement, 1))) {
        tone->extent = found;
        return true;
      }
    }
  }
  return false;
}
