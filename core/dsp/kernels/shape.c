// Up, limit, curve and down. Every frame gets the same operations in the same
// order, wherever it falls in a chunk.

#include "core/dsp/kernels/vector.h"

#define TILE (VECTORS * LANES)

/// Adds tap m times (left[-m] + right[m]), small taps first for less rounding.
INLINE void
add_pairs(Floats sums[VECTORS],
          const PhTaps* taps,
          int m,
          const float* left,
          const float* right)
{
  UNROLL
  for (size_t v = 0; v < VECTORS; ++v) {
    sums[v] += taps->taps[m] *
               (load(left + v * LANES - m) + load(right + v * LANES + m));
  }
}

INLINE void
store_tile(float* to, const Floats tile[VECTORS])
{
  UNROLL
  for (size_t v = 0; v < VECTORS; ++v) {
    store(to + v * LANES, tile[v]);
  }
}

/// out[n] is the signal halfway between in[n] and in[n + 1].
static void
first_up(const PhTaps* taps, const float* in, float* out, size_t frames)
{
  for (size_t n = 0; n < frames; n += TILE) {
    Floats sums[VECTORS] = {{0.0F}};
    for (int m = taps->pairs - 1; m >= 0; --m) {
      add_pairs(sums, taps, m, in + n, in + n + 1);
    }
    store_tile(out + n, sums);
  }
}

static void
last_down(const PhOversampling* design,
          const PhGlide* offset,
          const float* whole,
          const float* half,
          float* out,
          size_t frames)
{
  for (size_t n = 0; n < frames; n += TILE) {
    // A constant added to a finished float would be rounded with a bias that
    // follows the signal's size, and so make a second harmonic at -155 dB.
    Floats sums[2][VECTORS] = {{{0.0F}}};
    UNROLL
    for (size_t v = 0; v < VECTORS; ++v) {
      sums[0][v] = load(ph_glide_values(offset, n) + v * LANES);
    }
    for (int m = design->half.pairs - 1; m >= 0; --m) {
      add_pairs(sums[0], &design->whole, m, whole + n, whole + n);
      add_pairs(sums[1], &design->half, m, half + n - 1, half + n);
    }
    UNROLL
    for (size_t v = 0; v < VECTORS; ++v) {
      store(out + n + v * LANES, sums[0][v] + sums[1][v]);
    }
  }
}

/**
   Interpolates a signal of `count` phases, `streams[p·stride]`, at frame `n`:
   result[p] lies halfway between its samples p + shift and p + shift + 1.
   With constant arguments this unrolls, and each vector is loaded once.
*/
INLINE void
interpolate(Floats* result,
            const float* taps,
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
    window[i] =
      load(streams[phase * stride] + n + sample / count - PH_MAX_FACTOR);
  }

  UNROLL
  for (int p = 0; p < count; ++p) {
    result[p] = (Floats){0.0F};
    UNROLL
    for (int m = pairs - 1; m >= 0; --m) {
      result[p] +=
        taps[m] * (window[p + pairs - 1 - m] + window[p + pairs + m]);
    }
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

  for (size_t n = 0; n < frames; n += LANES) {
    Floats halfway[PH_MAX_FACTOR / 2];
    interpolate(halfway, shaper->design->halfway[stage].taps, pairs, from, 1,
                count, 0, n);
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

  for (size_t n = 0; n < frames; n += LANES) {
    Floats halfway[PH_MAX_FACTOR / 2];
    interpolate(halfway, shaper->design->halfway[stage].taps, pairs, from + 1,
                2, count, -1, n);
    UNROLL
    for (ptrdiff_t p = 0; p < count; ++p) {
      store(ph_stream_now(&shaper->down[count + p]) + n,
            0.5F * (load(from[2 * p] + n) + halfway[p]));
    }
  }
}

/// Limits a tile, raises `peak` to its magnitudes, and applies Clenshaw's rule.
INLINE void
curve_tile(const PhShaperCurve* curve,
           const float* in,
           float* out,
           size_t n,
           Floats peak[VECTORS])
{
  Floats twice[VECTORS];
  Floats newer[VECTORS];
  Floats older[VECTORS];
  UNROLL
  for (size_t v = 0; v < VECTORS; ++v) {
    const Floats x = load(in + n + v * LANES);
    peak[v] = VECTOR_MAX(peak[v], magnitude(x));
    twice[v] = VECTOR_MIN(VECTOR_MAX(x + x, splat(-2.0F)), splat(2.0F));
    newer[v] = older[v] = (Floats){0.0F};
  }

  // Two steps a pass, so that the sums swap roles without a copy.
  for (int k = curve->terms / 2 * 2; k > 0; k -= 2) {
    const float* const even = ph_glide_values(&curve->quotient[k], n);
    const float* const odd = ph_glide_values(&curve->quotient[k - 1], n);
    UNROLL
    for (size_t v = 0; v < VECTORS; ++v) {
      older[v] = twice[v] * newer[v] + (load(even + v * LANES) - older[v]);
      newer[v] = twice[v] * older[v] + (load(odd + v * LANES) - newer[v]);
    }
  }

  const float* const constant = ph_glide_values(&curve->quotient[0], n);
  UNROLL
  for (size_t v = 0; v < VECTORS; ++v) {
    const Floats x = 0.5F * twice[v];
    store(out + n + v * LANES,
          x * (x * newer[v] + (load(constant + v * LANES) - older[v])));
  }
}

static size_t
apply_curve(PhShaper* shaper,
            const PhShaperCurve* curve,
            const float* const* phases,
            size_t frames)
{
  const int count = 1 << shaper->stages;
  float peaks[PH_CHUNK];
  for (size_t n = 0; n < frames; n += TILE) {
    Floats peak[VECTORS] = {{0.0F}};
    for (int p = 0; p < count; ++p) {
      curve_tile(curve, phases[p], ph_stream_now(&shaper->down[count + p]), n,
                 peak);
    }
    store_tile(peaks + n, peak);
  }

  unsigned over = 0U;
  for (size_t n = 0; n < frames; ++n) {
    over += peaks[n] > PH_OVER_LEVEL;
  }
  return over;
}

static void
go_up(PhShaper* shaper, const float** phases, size_t frames)
{
  const PhTaps* const first = &shaper->design->halfway[0];
  phases[0] -= first->pairs;
  phases[1] = ph_stream_now(&shaper->up[1]);
  first_up(first, phases[0], ph_stream_now(&shaper->up[1]), frames);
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
come_down(PhShaper* shaper, const PhGlide* offset, float* out, size_t frames)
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
  last_down(shaper->design, offset, ph_stream_now(&shaper->down[2]) - delay,
            ph_stream_now(&shaper->down[3]) - delay, out, frames);
}

static void
keep_histories(PhShaper* shaper, size_t frames)
{
  const int count = 1 << shaper->stages;
  keep_history(ph_stream_now(&shaper->up[0]), shaper->in_history, frames);
  for (int i = 1; i < count; ++i) {
    keep_history(ph_stream_now(&shaper->up[i]), PH_SHORT_HISTORY, frames);
  }
  for (int i = count > 1 ? 2 : 1; i < 2 * count && i < 4; ++i) {
    keep_history(ph_stream_now(&shaper->down[i]), shaper->out_history, frames);
  }
  for (int i = 4; i < 2 * count; ++i) {
    keep_history(ph_stream_now(&shaper->down[i]), PH_SHORT_HISTORY, frames);
  }
}

size_t
KERNEL(shape)(PhShaper* shaper,
              const PhGlide* drive,
              const PhShaperCurve* curve,
              const float* in,
              float* out,
              size_t frames)
{
  for (size_t n = 0; n < frames; n += LANES) {
    store(ph_stream_now(&shaper->up[0]) + n,
          load(in + n) * load(ph_glide_values(drive, n)));
  }

  const float* phases[PH_MAX_FACTOR] = {ph_stream_now(&shaper->up[0])};
  if (shaper->stages > 0) {
    go_up(shaper, phases, frames);
  }
  const size_t over = apply_curve(shaper, curve, phases, frames);
  if (shaper->stages > 0) {
    come_down(shaper, &curve->offset, out, frames);
  } else {
    const float* const shaped = ph_stream_now(&shaper->down[1]) - shaper->slack;
    for (size_t n = 0; n < frames; n += LANES) {
      store(out + n,
            load(shaped + n) + load(ph_glide_values(&curve->offset, n)));
    }
  }
  keep_histories(shaper, frames);
  return over;
}
