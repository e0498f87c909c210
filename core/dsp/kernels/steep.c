// Up, limit and curve in double precision, for 1x and for steep curves. A steep
// curve magnifies every error before it, and the input's own rounding leaves
// room for no other. Every frame gets the same operations in the same order.

#define ESTRIN_WIDE

#include "core/dsp/kernels/dither.h"
#include "core/dsp/kernels/estrin.h"
#include "core/dsp/kernels/vector.h"

/// Vectors of doubles in a tile.
#define WIDE_VECTORS (TILE / WIDE_LANES)

/// out[n] = Σ taps[m]·(after[-1 - m][n] + after[m][n])
static void
interpolate(const PhTaps* taps,
            const double* const* after,
            double* out,
            size_t frames)
{
  for (size_t n = 0; n < frames; n += TILE) {
    Doubles sums[WIDE_VECTORS] = {{0.0}};
    for (int m = 0; m < taps->pairs; ++m) {
      const double* const left = after[-1 - m] + n;
      const double* const right = after[m] + n;
      UNROLL
      for (size_t v = 0; v < WIDE_VECTORS; ++v) {
        sums[v] += taps->wide[m] * (load_wide(left + v * WIDE_LANES) +
                                    load_wide(right + v * WIDE_LANES));
      }
    }
    UNROLL
    for (size_t v = 0; v < WIDE_VECTORS; ++v) {
      store_wide(out + n + v * WIDE_LANES, sums[v]);
    }
  }
}

/// Doubles the phases.
static void
go_up(PhShaper* shaper, const double** phases, int stage, size_t frames)
{
  const PhTaps* const taps = &shaper->design->steep[stage];
  const int count = 1 << stage;
  const ptrdiff_t delay = ph_up_delay(taps->pairs, count);

  // The streams that hold the signal's samples, in order of time.
  const double* window[2 * PH_MAX_PAIRS + PH_MAX_FACTOR];
  for (int i = 0; i < count * (2 * delay + 1); ++i) {
    window[i] = phases[i & (count - 1)] + (i >> stage) - 2 * delay;
  }

  const double* const* const now = window + count * delay;
  for (ptrdiff_t p = 0; p < count; ++p) {
    double* const halfway = ph_wide_stream_now(&shaper->wide_up[count + p]);
    interpolate(taps, now + p + 1, halfway, frames);
    phases[2 * p] = now[p];
    phases[2 * p + 1] = halfway;
  }
}

/// A ramp's values, with the digits of its target that a float lacks.
INLINE Doubles
load_ramp(const PhRamp* ramp, size_t frame)
{
  return load_narrow(ph_ramp_values(ramp, frame)) +
         (ramp->target - (double)(float)ramp->target);
}

/// With a constant `count` of terms, this unrolls.
INLINE size_t
shape_phases(PhShaper* shaper,
             const PhShaperCurve* curve,
             int count,
             const double* const* in,
             size_t frames)
{
  const int phases = 1 << shaper->stages;
  PhStream* const out = &shaper->down[phases];
  const uint32_t clock = shaper->clock - shaper->up_delay;
  alignas(PH_ALIGN) float drifts[PH_CHUNK];
  fill_drift(drifts, clock, frames);

  const Doubles one = 1.0 + (Doubles){0.0};
  Doubles terms[PH_MAX_DEGREE];
  alignas(PH_ALIGN) double peaks[PH_CHUNK];
  for (size_t n = 0; n < frames; n += WIDE_LANES) {
    if (n == 0U || curve->moving) {
      UNROLL
      for (int k = 0; k < count; ++k) {
        terms[k] = load_ramp(&curve->terms[k], n);
      }
    }

    const Doubles gain = 1.0 + load_narrow(drifts + n);
    Doubles peak = {0.0};
    for (int p = 0; p < phases; ++p) {
      const Doubles sample = load_wide(in[p] + n);
      const Doubles x = WIDE_MIN(WIDE_MAX(sample, -one), one);
      const Doubles y = x * evaluate(terms[0], terms, count, x);
      store_narrow(ph_stream_now(&out[p]) + n,
                   phases > 1 ? y * gain
                              : round_unbiased(y, clock + (uint32_t)n));
      peak = WIDE_MAX(peak, sample * sample);
    }
    store_wide(peaks + n, peak);
  }

  size_t over = 0U;
  for (size_t n = 0; n < frames; ++n) {
    over += peaks[n] > (double)(PH_OVER_LEVEL * PH_OVER_LEVEL);
  }
  return over;
}

size_t
KERNEL(shape_steep)(PhShaper* shaper,
                    const PhShaperCurve* curve,
                    const double* in,
                    size_t frames)
{
  double* const driven = ph_wide_stream_now(&shaper->wide_up[0]);
  for (size_t n = 0; n < frames; n += WIDE_LANES) {
    store_wide(driven + n, load_wide(in + n));
  }

  const double* phases[PH_MAX_FACTOR] = {driven};
  for (int stage = 0; stage < shaper->stages; ++stage) {
    go_up(shaper, phases, stage, frames);
  }

  const size_t over =
    curve->count <= 8
      ? shape_phases(shaper, curve, 8, phases, frames)
      : shape_phases(shaper, curve, PH_MAX_DEGREE, phases, frames);

  for (int i = 0; i < 1 << shaper->stages; ++i) {
    keep_wide_history(ph_wide_stream_now(&shaper->wide_up[i]),
                      ph_shaper_up_history(shaper, i), frames);
  }
  return over;
}
