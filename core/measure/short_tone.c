#include "core/measure/short_tone.h"

#include "core/math/constants.h"
#include "core/measure/average.h"

#include <math.h>

/// Anything is steady for a moment, so a part is at least this long.
#define MIN_SECONDS 0.025

/// A tone comes back to its peak within this time: a period at 20 Hz.
#define GAP_SECONDS 0.051

#define TRIMS 5
#define MAX_PARTS (1 + 2 * TRIMS)

typedef struct {
  size_t start;
  size_t length;
  double noise; ///< Relative to the fundamental; infinite unless it is steady
  double skirt; ///< The part of that which lies close beside the tone
} Part;

static const PhMeasurement*
measure(const PhExcerpt* excerpt, size_t start, size_t length)
{
  return ph_meter_run(excerpt->meter, excerpt->samples + start, length,
                      excerpt->options);
}

/// The stretch around the peak in which the signal keeps reaching `share` of
/// it.
static Part
loud_part(const PhExcerpt* excerpt, double share)
{
  const double* const x = excerpt->samples;
  double dc = 0.0;
  for (size_t i = 0; i < excerpt->length; ++i) {
    dc += x[i] / (double)excerpt->length;
  }
  size_t peak = 0;
  for (size_t i = 0; i < excerpt->length; ++i) {
    peak = fabs(x[i] - dc) > fabs(x[peak] - dc) ? i : peak;
  }

  const double threshold = share * fabs(x[peak] - dc);
  const size_t gap = (size_t)(GAP_SECONDS * excerpt->rate_hz);
  size_t first = peak;
  size_t last = peak;
  for (size_t i = peak; i-- > 0 && first - i <= gap;) {
    first = fabs(x[i] - dc) >= threshold ? i : first;
  }
  for (size_t i = peak; i < excerpt->length && i - last <= gap; ++i) {
    last = fabs(x[i] - dc) >= threshold ? i : last;
  }
  return (Part){first, last + 1 - first, HUGE_VAL, HUGE_VAL};
}

/// The whole, then the loud part and the plateau, each cut shorter in steps.
static int
list_parts(const PhExcerpt* excerpt, Part* parts)
{
  const Part found[] = {loud_part(excerpt, 0.3), loud_part(excerpt, 0.93)};
  int count = 0;
  parts[count++] = (Part){0, excerpt->length, HUGE_VAL, HUGE_VAL};
  for (int i = 0; i < 2; ++i) {
    for (size_t trim = 0; trim < TRIMS; ++trim) {
      const size_t cut = found[i].length * trim / 12;
      const Part part = {found[i].start + cut, found[i].length - 2 * cut,
                         HUGE_VAL, HUGE_VAL};
      if ((double)part.length >= MIN_SECONDS * excerpt->rate_hz) {
        parts[count++] = part;
      }
    }
  }
  return count;
}

/// Whether the two halves have one level, as those of a dying note do not.
static bool
holds_level(const PhExcerpt* excerpt, const Part* part, PhMeasurement* scratch)
{
  const size_t half = part->length / 2;
  *scratch = *measure(excerpt, part->start, half);
  const PhMeasurement* const second =
    measure(excerpt, part->start + half, half);
  return scratch->state != PH_TONE_STEADY || second->state != PH_TONE_STEADY ||
         ph_same_level(scratch, second, 0.05);
}

PhToneState
ph_excerpt_search(const PhExcerpt* excerpt, PhSpan* span)
{
  if (excerpt->length < PH_METER_MIN_FRAMES) {
    return PH_TONE_TOO_SHORT;
  }

  Part parts[MAX_PARTS];
  const int count = list_parts(excerpt, parts);
  PhToneState whole = PH_TONE_UNSTEADY;
  double least = HUGE_VAL;
  double least_skirt = HUGE_VAL;
  for (int i = 0; i < count; ++i) {
    const PhMeasurement* const tone =
      measure(excerpt, parts[i].start, parts[i].length);
    if (tone->state == PH_TONE_STEADY) {
      parts[i].noise = tone->noise_power / ph_norm(tone->spectrum.h[1]);
      parts[i].skirt = tone->skirt_power / ph_tone_power(tone);
      least_skirt = parts[i].noise < least ? parts[i].skirt : least_skirt;
      least = fmin(least, parts[i].noise);
    } else if (i == 0) {
      whole = tone->state;
    }
  }

  // An edge or a fade shows as noise, so take the longest part with no more
  // than its share. Under -200 dB, noise is only rounding. Hum can hide a
  // fade in the noise, but not in the skirt.
  const Part* best = NULL;
  for (const Part* part = parts; part < parts + count; ++part) {
    if (isfinite(part->noise) && part->noise <= 3.0 * least + 1e-20 &&
        part->skirt <= 10.0 * least_skirt + 1e-10 &&
        (!best || part->length > best->length) &&
        holds_level(excerpt, part, &span->measurement)) {
      best = part;
    }
  }
  if (!best) {
    return whole;
  }
  ph_span_set(span, measure(excerpt, best->start, best->length),
              excerpt->samples + best->start, best->start, best->length);
  return PH_TONE_STEADY;
}
