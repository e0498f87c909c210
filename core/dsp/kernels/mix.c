// The two ends of a channel, which touch the host's buffers.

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

/// The DC block's low-pass. Both signals have a stride of history.
static void
pass_low(const PhDcTaps* design, const double* in, double* out, size_t frames)
{
  const PhDcTaps taps = *design; // The stores cannot change a copy
  alignas(PH_ALIGN) double room[PH_DC_STRIDE + PH_CHUNK];
  for (size_t n = 0; n < PH_DC_STRIDE + frames; n += WIDE_LANES) {
    store_wide(room + n, weigh(taps.near, in - PH_DC_STRIDE - 1 + n, 1));
  }

  const double* const sums = room + PH_DC_STRIDE;
  for (size_t n = 0; n < frames; n += WIDE_LANES) {
    store_wide(out + n, weigh(taps.far, sums + n, PH_DC_TAPS) +
                          taps.decay * load_wide(out - PH_DC_STRIDE + n));
  }
}

/// The gain of each signal in the output.
typedef struct {
  Doubles wet;
  Doubles low;
  Doubles dry;
  Doubles input;
} Shares;

INLINE Shares
shares_at(const PhMixerGains* gains, double dc_gain, size_t n)
{
  const Doubles wet = load_narrow(ph_ramp_values(&gains->wet, n));
  const Doubles block = load_narrow(ph_ramp_values(&gains->dc_block, n));
  return (Shares){wet * (1.0 + block * (dc_gain - 1.0)), -wet * block * dc_gain,
                  load_narrow(ph_ramp_values(&gains->dry, n)),
                  load_narrow(ph_ramp_values(&gains->bypass, n))};
}

void
KERNEL(mix)(PhMixer* mixer,
            const PhMixerGains* gains,
            float* out,
            size_t frames)
{
  double* const wet = ph_wide_stream_now(&mixer->wet);
  double* const lows = mixer->lows + PH_DC_STRIDE;
  float* const dry = ph_stream_now(&mixer->dry);
  float* const input = ph_stream_now(&mixer->input);
  pass_low(&mixer->dc_taps, wet, lows, frames);

  const size_t latency = mixer->latency;
  const uint32_t clock = mixer->clock;
  const bool moving = (gains->dc_block.mask | gains->wet.mask |
                       gains->dry.mask | gains->bypass.mask) != 0U;
  Shares shares;
  for (size_t n = 0; n < frames; n += WIDE_LANES) {
    if (n == 0U || moving) {
      shares = shares_at(gains, mixer->dc_gain, n);
    }
    const Doubles sum = shares.wet * load_wide(wet + n) +
                        shares.low * load_wide(lows + n) +
                        shares.dry * load_narrow(dry + n - latency) +
                        shares.input * load_narrow(input + n - latency);
    const Doubles rounded = round_unbiased(sum, clock + (uint32_t)n);
    if (n + WIDE_LANES <= frames) {
      store_narrow(out + n, rounded);
    } else {
      float last[WIDE_LANES];
      store_narrow(last, rounded);
      memcpy(out + n, last, (frames - n) * sizeof(float));
    }
  }

  mixer->clock += (uint32_t)frames;
  keep_wide_history(wet, PH_DC_STRIDE, frames);
  keep_wide_history(lows, PH_DC_STRIDE, frames);
  keep_history(dry, mixer->history, frames);
  keep_history(input, mixer->history, frames);
}
