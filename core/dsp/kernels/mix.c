// The short loops around the shaper: the host's buffers, gains and the DC
// block.

#include "core/dsp/kernels/dither.h"
#include "core/dsp/kernels/vector.h"
#include "core/dsp/path.h"

#include <math.h>

void
KERNEL(sanitize)(const float* in, float* out, size_t frames)
{
  size_t n = 0;
  for (; n + LANES <= frames; n += LANES) {
    const Floats x = load(in + n);
    store(out + n, choose(magnitude(x) <= PH_MAX_SAMPLE, x, (Floats){0.0F}));
  }
  for (; n < frames; ++n) {
    out[n] = fabsf(in[n]) <= PH_MAX_SAMPLE ? in[n] : 0.0F;
  }
}

void
KERNEL(widen)(const float* in, const PhRamp* gain, double* out, size_t frames)
{
  const size_t mask = gain->mask;
  for (size_t n = 0; n < frames; n += WIDE_LANES) {
    store_wide(out + n,
               load_narrow(in + n) * load_narrow(gain->values + (n & mask)));
  }
}

void
KERNEL(add)(const float* in, const PhRamp* gain, double* sum, size_t frames)
{
  const size_t mask = gain->mask;
  const size_t count = ph_ramp_is_zero(gain) ? 0U : frames;
  for (size_t n = 0; n < count; n += WIDE_LANES) {
    store_wide(sum + n,
               load_wide(sum + n) +
                 load_narrow(in + n) * load_narrow(gain->values + (n & mask)));
  }
}

void
KERNEL(scale)(const PhRamp* gain, double* x, size_t frames)
{
  const size_t mask = gain->mask;
  const size_t count = mask == 0U && gain->values[0] == 1.0F ? 0U : frames;
  for (size_t n = 0; n < count; n += WIDE_LANES) {
    store_wide(x + n,
               load_wide(x + n) * load_narrow(gain->values + (n & mask)));
  }
}

void
KERNEL(narrow)(const double* in, uint32_t clock, float* out, size_t frames)
{
  for (size_t n = 0; n < frames; n += WIDE_LANES) {
    const Doubles rounded =
      round_unbiased(load_wide(in + n), clock + (uint32_t)n);
    if (n + WIDE_LANES <= frames) {
      store_narrow(out + n, rounded);
    } else {
      float last[WIDE_LANES];
      store_narrow(last, rounded);
      memcpy(out + n, last, (frames - n) * sizeof(float));
    }
  }
}

/// Σ taps[k]·from[-step·k]
INLINE Doubles
weigh(const double taps[PH_DC_TAPS], const double* from, ptrdiff_t step)
{
  Doubles sum = taps[0] * load_wide(from);
  UNROLL
  for (ptrdiff_t k = 1; k < PH_DC_TAPS; ++k) {
    sum += taps[k] * load_wide(from - step * k);
  }
  return sum;
}

void
KERNEL(block_dc)(PhDcBlock* block, double* x, size_t frames)
{
  double* const in = block->in + (size_t)2 * PH_DC_STRIDE;
  double* const low = block->low + PH_DC_STRIDE;
  memcpy(in, x, frames * sizeof *in);

  // Copies stay in registers, as the stores cannot change them.
  const PhDcTaps taps = block->taps;
  const double gain = block->gain;
  alignas(PH_ALIGN) double room[PH_DC_STRIDE + PH_CHUNK];
  for (size_t n = 0; n < PH_DC_STRIDE + frames; n += WIDE_LANES) {
    store_wide(room + n, weigh(taps.near, in - PH_DC_STRIDE - 1 + n, 1));
  }

  const double* const sums = room + PH_DC_STRIDE;
  for (size_t n = 0; n < frames; n += WIDE_LANES) {
    const Doubles passed = weigh(taps.far, sums + n, PH_DC_TAPS) +
                           taps.decay * load_wide(low - PH_DC_STRIDE + n);
    store_wide(low + n, passed);
    store_wide(x + n, gain * (load_wide(in + n) - passed));
  }
  keep_wide_history(in, PH_DC_STRIDE, frames);
  keep_wide_history(low, PH_DC_STRIDE, frames);
}

PhSummary
KERNEL(summarise)(const double* x, size_t frames)
{
  Doubles sums = {0.0};
  Doubles squares = {0.0};
  Doubles peaks = {0.0};
  for (size_t n = 0; n < frames; n += WIDE_LANES) {
    Doubles v = load_wide(x + n);
    for (size_t lane = frames - n; lane < WIDE_LANES; ++lane) {
      v[lane] = 0.0;
    }
    sums += v;
    squares += v * v;
    peaks =
      (Doubles)choose((Mask)(v * v > peaks), (Floats)(v * v), (Floats)peaks);
  }

  PhSummary summary = {0.0, 0.0, 0.0};
  for (size_t lane = 0; lane < WIDE_LANES; ++lane) {
    summary.sum += sums[lane];
    summary.squares += squares[lane];
    summary.peak_square =
      peaks[lane] > summary.peak_square ? peaks[lane] : summary.peak_square;
  }
  return summary;
}
