// The two ends of a channel, which touch the host's buffers.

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

/// High-passes the wet chunk. The recursion and the difference are in double.
static void
block_dc(PhMixer* mixer, float* blocked, size_t frames)
{
  float* const wet = ph_stream_now(&mixer->wet);
  for (size_t n = 0; n < frames; n += TILE) {
    Floats sums[VECTORS] = {{0.0F}};
    UNROLL
    for (size_t k = 0; k < PH_DC_STRIDE; ++k) {
      UNROLL
      for (size_t v = 0; v < VECTORS; ++v) {
        sums[v] +=
          mixer->dc_taps[k] * load_before(wet + n + v * LANES, (int)k + 1);
      }
    }
    store_tile(blocked + n, sums);
  }

  float noise[PH_CHUNK];
  for (size_t n = 0; n < frames; n += LANES) {
    store(noise + n, dither(load(wet + n), mixer->clock + (uint32_t)n));
  }
  mixer->clock += (uint32_t)frames;

  const double decay = mixer->dc_decay;
  const double gain = mixer->dc_gain;
  for (size_t n = 0; n < frames; ++n) {
    const double low = decay * mixer->lows[n] + (double)blocked[n];
    mixer->lows[n + PH_DC_STRIDE] = low;
    blocked[n] = (float)(gain * ((double)wet[n] - low) + (double)noise[n]);
  }
  UNROLL
  for (size_t k = 0; k < PH_DC_STRIDE; k += WIDE_LANES) {
    store_wide(mixer->lows + k, load_wide(mixer->lows + k + frames));
  }
}

void
KERNEL(mix)(PhMixer* mixer,
            const PhMixerGains* gains,
            float* out,
            size_t frames)
{
  float blocked[PH_CHUNK];
  block_dc(mixer, blocked, frames);

  float* const wet = ph_stream_now(&mixer->wet);
  float* const dry = ph_stream_now(&mixer->dry);
  float* const input = ph_stream_now(&mixer->input);
  for (size_t n = 0; n < frames; n += LANES) {
    const Floats x = load(wet + n);
    const Floats block = load(ph_glide_values(&gains->dc_block, n));
    const Floats sum =
      load(ph_glide_values(&gains->wet, n)) *
        (block * load(blocked + n) + (1.0F - block) * x) +
      load(ph_glide_values(&gains->dry, n)) * load(dry + n - mixer->latency) +
      load(ph_glide_values(&gains->bypass, n)) *
        load(input + n - mixer->latency);
    if (n + LANES <= frames) {
      store(out + n, sum);
    } else {
      memcpy(out + n, &sum, (frames - n) * sizeof(float));
    }
  }

  keep_history(wet, PH_DC_STRIDE, frames);
  keep_history(dry, mixer->history, frames);
  keep_history(input, mixer->history, frames);
}
