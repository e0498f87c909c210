#include "core/dsp/kernels/crossings.h"

#include <math.h>

/// Samples under this cannot stray as far as the limit, by flag_intervals().
#define SAFE_LEVEL (0.66F * CLIP_LEVEL)

// An error in a cut moves the integral only by its square, so straight lines
// between eight points find the cuts well enough.
void
KERNEL(find_cuts)(const Octet* terms, Cuts* cuts)
{
  const float steps = PH_OCTET - 1;
  Octet times;
  for (int i = 0; i < PH_OCTET; ++i) {
    times.lanes[i] = (float)i / steps - 0.5F;
  }

  // A peak can graze the limit between two points, so one is moved onto it.
  if (fabsf(terms->lanes[1]) < fabsf(terms->lanes[2])) {
    const float peak = -0.5F * terms->lanes[1] / terms->lanes[2];
    times.lanes[1 + (int)((peak + 0.5F) * (steps - 1.0F))] = peak;
  }

  // The three levels divide the values into zones, numbered from 0 to 3.
  Octet values;
  int32_t zones[PH_OCTET];
  EACH_PART (part) {
    const Floats x = polynomial_at(terms, times.parts[part]);
    const Mask zone = -((x >= -CLIP_LEVEL) + (x > 0.0F) + (x > CLIP_LEVEL));
    values.parts[part] = x;
    memcpy(zones + part * LANES, &zone, sizeof zone);
  }
  unsigned changes = 0U;
  UNROLL
  for (int i = 0; i + 1 < PH_OCTET; ++i) {
    changes |= (unsigned)(zones[i] != zones[i + 1]) << i;
  }

  cuts->times[0] = -0.5F;
  cuts->count = 1;
  cuts->clips = false;
  for (; changes != 0U; changes &= changes - 1U) {
    const int i = __builtin_ctz(changes);
    const float pace = (times.lanes[i + 1] - times.lanes[i]) /
                       (values.lanes[i + 1] - values.lanes[i]);
    const int rising = zones[i + 1] > zones[i];
    for (int zone = zones[i]; zone != zones[i + 1]; zone += 2 * rising - 1) {
      const int side = zone + rising - 2;
      const float distance = (float)side * CLIP_LEVEL - values.lanes[i];
      cuts->times[cuts->count++] = times.lanes[i] + pace * distance;
      cuts->clips |= side != 0;
    }
  }
  cuts->times[cuts->count++] = 0.5F;
}

/// Whether x(t) crosses the limit in interval `k`.
static bool
crosses(const Upsampled* x, int k)
{
  if (side_of(sample_at(x, k)) != side_of(sample_at(x, k + 1))) {
    return true;
  }

  float window[2 * PH_MAX_REACH] = {0.0F};
  gather_windows(x, window, k, 1);
  const Octet terms =
    combine(x->tables->polynomial, window, 2 * x->tables->reach);
  Cuts cuts;
  KERNEL(find_cuts)(&terms, &cuts);
  return cuts.clips;
}

/**
   For a vector of frames, a bit for each interval in which x(t) may cross the
   limit. `peaks` gets each frame's largest magnitude. With a constant `stages`,
   this unrolls.

   Between two samples, x(t) strays from a straight line by about an eighth of
   their second difference. Twice that is allowed for.
*/
INLINE Mask
flag_intervals(const Upsampled* x, int stages, int frame, Floats* peaks)
{
  const int factor = 1 << stages;
  Floats samples[PH_MAX_FACTOR + 3];
  Floats sizes[2] = {{0.0F}}; // Of the samples around the frame, and in it
  UNROLL
  for (int k = -1; k <= factor + 1; ++k) {
    samples[k + 1] = load(x->phases[k & (factor - 1)] + frame + (k >> stages));
    Floats* const size = &sizes[k >= 0 && k < factor];
    *size = MAX_REALS(*size, magnitude(samples[k + 1]));
  }

  *peaks = sizes[1];
  Mask flags = {0};
  if (!any(MAX_REALS(sizes[0], sizes[1]) >= SAFE_LEVEL)) {
    return flags;
  }
  UNROLL
  for (int k = 0; k < factor; ++k) {
    // All of these are twice their true size.
    const Floats* const s = samples + k + 1;
    const Floats middle = s[0] + s[1];
    const Floats stray = 0.25F * magnitude(s[-1] + s[2] - middle);
    const Floats to_limit = magnitude(magnitude(middle) - 2.0F * CLIP_LEVEL);
    const int bit = 1 << k;
    flags |= (to_limit <= magnitude(s[0] - s[1]) + stray) & bit;
  }
  return flags;
}

/// How many of a vector of frames are in the chunk and over the limit.
INLINE size_t
count_over(const Upsampled* x, int frame, Floats peaks)
{
  size_t count = 0U;
  const Mask over = peaks > (float)PH_OVER_LEVEL;
  for (int lane = 0; lane < (int)LANES && any(over); ++lane) {
    count +=
      over[lane] && frame + lane >= 0 && frame + lane < x->samples >> x->stages;
  }
  return count;
}

int
KERNEL(find_crossings)(const Upsampled* x,
                       int16_t list[MAX_CROSSINGS],
                       size_t* over)
{
  const int factor = 1 << x->stages;
  const int last = x->samples + PH_RUN_MARGIN;
  int count = 0;
  for (int frame = (-PH_RUN_MARGIN - 1) >> x->stages; frame * factor <= last;
       frame += (int)LANES) {
    Mask flags = {0};
    Floats peaks = {0.0F};
    UNROLL
    for (int stages = 1; stages <= PH_MAX_STAGES; ++stages) {
      if (stages == x->stages) {
        flags = flag_intervals(x, stages, frame, &peaks);
      }
    }
    *over += count_over(x, frame, peaks);
    if (!any(flags)) {
      continue;
    }

    for (int lane = 0; lane < (int)LANES; ++lane) {
      for (int bits = flags[lane]; bits != 0; bits &= bits - 1) {
        const int k = (frame + lane) * factor + __builtin_ctz((unsigned)bits);
        if (k <= last && crosses(x, k)) {
          list[count++] = (int16_t)k;
        }
      }
    }
  }
  return count;
}
