// Up, limit, curve and down. Every frame gets the same operations in the same
// order, wherever it falls in a chunk.

#include "core/dsp/kernels/dither.h"
#include "core/dsp/kernels/vector.h"

INLINE size_t
whole_tiles(size_t frames)
{
  return (frames + TILE - 1U) / TILE * TILE;
}

INLINE void
clear_tiles(float* to, size_t frames)
{
  for (size_t n = 0; n < whole_tiles(frames); n += LANES) {
    store(to + n, (Floats){0.0F});
  }
}

/// A copy that the stores of a loop cannot change, and so stays in registers.
INLINE void
splat_taps(Floats* to, const PhTaps* taps, int pairs)
{
  UNROLL
  for (int m = 0; m < pairs; ++m) {
    to[m] = splat(taps->taps[m]);
  }
}

/**
   Interpolates a signal of `count` phases, `streams[p·stride]`, at frame `n`:
   result[p] lies halfway between its samples p + shift and p + shift + 1.
   With constant arguments this unrolls, and each vector is loaded once.
*/
INLINE void
interpolate(Floats* result,
            const Floats* taps,
            int pairs,
            const float* const* streams,
            int stride,
            int count,
            int shift,
            size_t n)
{
  Floats window[PH_MAX_FACTOR + 2 * PH_PAIRS_2];
  UNROLL
  for (int i = 0; i < count + 2 * pairs - 1; ++i) {
    const int ahead = PH_MAX_FACTOR * count; // Keeps the division positive
    const int sample = i + shift + 1 - pairs + ahead;
    const ptrdiff_t phase = sample % count;
    const int last = (count + pairs - 1 + shift) / count;
    window[i] = load_before(streams[phase * stride] + n + last,
                            last + PH_MAX_FACTOR - sample / count);
  }

  UNROLL
  for (int m = pairs - 1; m > 0; --m) {
    UNROLL
    for (int p = 0; p < count; ++p) {
      const Floats term =
        taps[m] * (window[p + pairs - 1 - m] + window[p + pairs + m]);
      result[p] = m == pairs - 1 ? term : result[p] + term;
    }
  }
  UNROLL
  for (int p = 0; p < count; ++p) {
    result[p] =
      add_pair(result[p], taps[0], window[p + pairs - 1], window[p + pairs]);
  }
}

/// Doubles `count` phases. Those that it has already are only read later.
INLINE void
short_up(PhShaper* shaper,
         const float** phases,
         int stage,
         int pairs,
         size_t frames)
{
  const int count = 1 << stage;
  const float* from[PH_MAX_FACTOR / 2];
  UNROLL
  for (int p = 0; p < count; ++p) {
    from[p] = phases[p] - ph_up_delay(pairs, count);
  }

  Floats taps[PH_PAIRS_2];
  splat_taps(taps, &shaper->design->halfway[stage], pairs);
  for (size_t n = 0; n < frames; n += LANES) {
    Floats halfway[PH_MAX_FACTOR / 2];
    interpolate(halfway, taps, pairs, from, 1, count, 0, n);
    UNROLL
    for (int p = 0; p < count; ++p) {
      store(ph_stream_now(&shaper->up[count + p]) + n, halfway[p]);
    }
  }

  UNROLL
  for (ptrdiff_t p = 0; p < count; ++p) {
    phases[2 * p] = from[p];
    phases[2 * p + 1] = ph_stream_now(&shaper->up[count + p]);
  }
}

/// Halves to `count` phases: the mean of each and its neighbours' estimate of
/// it.
INLINE void
short_down(PhShaper* shaper, int stage, int pairs, size_t frames)
{
  const int count = 1 << stage;
  const float* from[PH_MAX_FACTOR];
  UNROLL
  for (int p = 0; p < 2 * count; ++p) {
    from[p] =
      ph_stream_now(&shaper->down[2 * count + p]) - ph_down_delay(pairs, count);
  }

  Floats taps[PH_PAIRS_2];
  splat_taps(taps, &shaper->design->halfway[stage], pairs);
  for (size_t n = 0; n < frames; n += LANES) {
    Floats halfway[PH_MAX_FACTOR / 2];
    interpolate(halfway, taps, pairs, from + 1, 2, count, -1, n);
    UNROLL
    for (ptrdiff_t p = 0; p < count; ++p) {
      store(ph_stream_now(&shaper->down[count + p]) + n,
            0.5F * (load(from[2 * p] + n) + halfway[p]));
    }
  }
}

static void
go_up(PhShaper* shaper, const float** phases, size_t frames)
{
  const PhTaps* const first = &shaper->design->halfway[0];
  phases[0] -= first->pairs;
  float* const halfway = ph_stream_now(&shaper->up[1]);
  phases[1] = halfway;
  clear_tiles(halfway, frames);
  KERNEL(add_folded)(first, phases[0], phases[0] + 1, halfway, frames);
  if (shaper->stages > 1) {
    short_up(shaper, phases, 1, PH_PAIRS_2, frames);
  }
  if (shaper->stages > 2) {
    short_up(shaper, phases, 2, PH_PAIRS_3, frames);
  }
  if (shaper->stages > 3) {
    short_up(shaper, phases, 3, PH_PAIRS_4, frames);
  }
}

static void
come_down(PhShaper* shaper, const PhRamp* offset, double* out, size_t frames)
{
  if (shaper->stages > 3) {
    short_down(shaper, 3, PH_PAIRS_4, frames);
  }
  if (shaper->stages > 2) {
    short_down(shaper, 2, PH_PAIRS_3, frames);
  }
  if (shaper->stages > 1) {
    short_down(shaper, 1, PH_PAIRS_2, frames);
  }
  const size_t delay = shaper->slack + (size_t)shaper->design->half.pairs - 1U;
  const float* const whole = ph_stream_now(&shaper->down[2]) - delay;
  const float* const half = ph_stream_now(&shaper->down[3]) - delay;

  // Two sums, so that neither filter's small taps meet the other's large ones.
  alignas(PH_ALIGN) float halves[PH_CHUNK];
  alignas(PH_ALIGN) float wholes[PH_CHUNK];
  clear_tiles(halves, frames);
  clear_tiles(wholes, frames);
  KERNEL(add_folded)(&shaper->design->half, half - 1, half, halves, frames);
  KERNEL(add_folded)(&shaper->design->whole, whole, whole, wholes, frames);

  alignas(PH_ALIGN) float drifts[PH_CHUNK];
  fill_drift(drifts, shaper->clock - (uint32_t)shaper->design->latency, frames);
  for (size_t n = 0; n < frames; n += WIDE_LANES) {
    const Doubles y = load_narrow(halves + n) + load_narrow(wholes + n);
    store_wide(out + n, y - y * load_narrow(drifts + n) +
                          load_narrow(ph_ramp_values(offset, n)));
  }
}

/// What takes the place of the way down, without oversampling.
static void
delay(PhShaper* shaper, const PhRamp* offset, double* out, size_t frames)
{
  const float* const shaped = ph_stream_now(&shaper->down[1]) - shaper->slack;
  for (size_t n = 0; n < frames; n += WIDE_LANES) {
    store_wide(out + n, load_narrow(shaped + n) +
                          load_narrow(ph_ramp_values(offset, n)));
  }
}

/// Goes up, limits and shapes, in single precision.
static size_t
shape_gentle(PhShaper* shaper,
             const PhShaperCurve* curve,
             const double* in,
             size_t frames)
{
  float* const driven = ph_stream_now(&shaper->up[0]);
  alignas(PH_ALIGN) float drifts[PH_CHUNK];
  fill_drift(drifts, shaper->clock, frames);
  for (size_t n = 0; n < frames; n += WIDE_LANES) {
    const Doubles x = load_wide(in + n);
    store_narrow(driven + n, x + x * load_narrow(drifts + n));
  }

  const float* phases[PH_MAX_FACTOR] = {driven};
  go_up(shaper, phases, frames);
  const size_t over = KERNEL(apply_curve)(shaper, curve, phases, frames);

  for (int i = 0; i < 1 << shaper->stages; ++i) {
    keep_history(ph_stream_now(&shaper->up[i]), ph_shaper_up_history(shaper, i),
                 frames);
  }
  return over;
}

static void
keep_down_histories(PhShaper* shaper, size_t frames)
{
  const int count = 1 << shaper->stages;
  for (int i = count > 1 ? 2 : 1; i < 2 * count && i < 4; ++i) {
    keep_history(ph_stream_now(&shaper->down[i]), shaper->out_history, frames);
  }
  for (int i = 4; i < 2 * count; ++i) {
    keep_history(ph_stream_now(&shaper->down[i]), PH_SHORT_HISTORY, frames);
  }
}

size_t
KERNEL(shape)(PhShaper* shaper,
              const PhShaperCurve* curve,
              const double* in,
              double* out,
              size_t frames)
{
  const bool wide = curve->steep || shaper->stages == 0;
  if (shaper->wide != wide) {
    ph_shaper_set_wide(shaper, wide);
  }
  const size_t over = wide ? KERNEL(shape_steep)(shaper, curve, in, frames)
                           : shape_gentle(shaper, curve, in, frames);
  if (shaper->stages > 0) {
    come_down(shaper, &curve->offset, out, frames);
  } else {
    delay(shaper, &curve->offset, out, frames);
  }
  keep_down_histories(shaper, frames);
  shaper->clock += (uint32_t)frames;
  return over;
}
