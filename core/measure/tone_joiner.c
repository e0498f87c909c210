#include "core/measure/tone_joiner.h"

#include <math.h>
#include <string.h>

/// A longer pause parts two tones, however alike they are.
#define MAX_GAP_SECONDS 0.35

/// A break is located to within this time.
#define BREAK_PRECISION_SECONDS 0.03

/// Two pieces this long are steps of their own if their figures differ. A
/// shorter one may be the end of a fade, or a moment of harmonics that waver.
#define LONG_SECONDS 0.5
#define LONG_LEVEL_TOLERANCE_DB 0.1
#define SHORT_LEVEL_TOLERANCE_DB 0.4

/// A piece's end lies within this time of the break that ended it.
#define BREAK_REACH_SECONDS 0.3

static bool
is_long(const PhSteadyTone* tone, double rate_hz)
{
  return (double)ph_range_length(tone->span) >= LONG_SECONDS * rate_hz;
}

bool
ph_joiner_accepts(const PhToneJoiner* joiner,
                  const PhSteadyTone* piece,
                  double rate_hz)
{
  const PhSteadyTone* const tone = &joiner->tone;
  if (tone->sample_count == 0U ||
      (double)piece->extent.start >
        fmax((double)tone->extent.end, (double)tone->stop) +
          MAX_GAP_SECONDS * rate_hz ||
      tone->buried != piece->buried) {
    return false;
  }
  const PhMeasurement* const a = &tone->measurement;
  const PhMeasurement* const b = &piece->measurement;
  return ph_same_frequency(a, b) &&
         (is_long(tone, rate_hz) && is_long(piece, rate_hz)
            ? ph_same_level(a, b, LONG_LEVEL_TOLERANCE_DB) &&
                ph_same_distortion(a, b)
            : ph_same_level(a, b, SHORT_LEVEL_TOLERANCE_DB));
}

/// Where the signal breaks near the end of `piece`; 0 if it does not.
static uint64_t
find_break(const PhSteadyTone* piece, const PhRecordingBuffer* buffer)
{
  const uint64_t reach = (uint64_t)(BREAK_REACH_SECONDS * buffer->rate_hz);
  const uint64_t end = piece->extent.end;
  const PhSampleRange near = ph_range_overlap(
    buffer->range,
    (PhSampleRange){end > piece->span.start + reach ? end - reach
                                                    : piece->span.start,
                    end + reach});
  const uint64_t found =
    ph_buffer_find_break(buffer, near, &piece->measurement);
  return found < near.end ? found : 0U;
}

static void
join(PhToneJoiner* joiner, const PhSteadyTone* piece, double rate_hz)
{
  PhSteadyTone* const tone = &joiner->tone;
  const double latest =
    (double)piece->span.start + BREAK_PRECISION_SECONDS * rate_hz;
  if (tone->stop > 0U && (double)tone->stop < latest && tone->breaks++ == 0) {
    tone->first_break = tone->stop;
  }

  if (ph_range_length(piece->span) > ph_range_length(tone->span)) {
    tone->measurement = piece->measurement;
    tone->span = piece->span;
    tone->sample_count = piece->sample_count;
    memcpy(joiner->samples, piece->samples,
           piece->sample_count * sizeof(double));
  }
  tone->extent.end = piece->extent.end;
  tone->wavers = tone->wavers || piece->wavers;
}

void
ph_joiner_add(PhToneJoiner* joiner,
              const PhSteadyTone* piece,
              const PhRecordingBuffer* buffer)
{
  if (ph_joiner_accepts(joiner, piece, buffer->rate_hz)) {
    join(joiner, piece, buffer->rate_hz);
  } else {
    ph_steady_tone_copy(&joiner->tone, joiner->samples, piece);
  }
  joiner->tone.stop = find_break(piece, buffer);
}
