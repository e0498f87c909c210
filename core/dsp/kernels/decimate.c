// Decimation: each stage low-passes the signal and keeps every other sample.

#include "core/dsp/kernels/filters.h"
#include "core/dsp/kernels/stages.h"

/// The first stage to run waits until the antialiasing is done with a sample.
INLINE int
stage_delay(const PhShaper* shaper, int stage)
{
  return ph_down_delay(stage, shaper->design->down[stage].pairs) +
         (stage == shaper->stages - 1 ? shaper->antialias->lag : 0);
}

/**
   A half-band filter gives the mean of each even sample and of its value as
   interpolated from the odd ones. With a constant `stage`, this unrolls.
*/
INLINE void
run_short_stage(PhShaper* shaper, int stage, size_t frames)
{
  const int count = 1 << stage;
  const int pairs = ph_down_pairs(stage);
  const int delay = stage_delay(shaper, stage);
  const float* even[PH_MAX_FACTOR / 2];
  const float* odd[PH_MAX_FACTOR / 2];
  UNROLL
  for (int p = 0; p < count; ++p) {
    even[p] = ph_stream_now(&shaper->down[2 * count + 2 * p]) - delay;
    odd[p] = ph_stream_now(&shaper->down[2 * count + 2 * p + 1]) - delay;
  }

  Floats taps[PH_MAX_SHORT_PAIRS];
  splat_taps(taps, &shaper->design->down[stage], pairs);
  for (size_t n = 0; n < frames; n += LANES) {
    Floats halfway[PH_MAX_FACTOR / 2];
    interpolate(halfway, taps, pairs, odd, count, -1, n);
    UNROLL
    for (int p = 0; p < count; ++p) {
      store(ph_stream_now(&shaper->down[count + p]) + n,
            0.5F * (load(even[p] + n) + halfway[p]));
    }
  }
}

/// The two phases are filtered apart, so that neither sum's small taps are
/// rounded against the other's large ones.
static void
run_long_stage(PhShaper* shaper, double* out, size_t frames)
{
  const PhOversampling* const design = shaper->design;
  const size_t delay = shaper->padding + (size_t)stage_delay(shaper, 0);
  const float* const whole = ph_stream_now(&shaper->down[2]) - delay;
  const float* const half = ph_stream_now(&shaper->down[3]) - delay;

  alignas(PH_ALIGN) float wholes[PH_CHUNK];
  alignas(PH_ALIGN) float halves[PH_CHUNK];
  KERNEL(fold)(&design->down_whole, whole, whole, wholes, frames);
  KERNEL(fold)(&design->down[0], half - 1, half, halves, frames);
  for (size_t n = 0; n < frames; n += WIDE_LANES) {
    store_wide(out + n, load_narrow(wholes + n) + load_narrow(halves + n));
  }
}

void
KERNEL(decimate)(PhShaper* shaper, double* out, size_t frames)
{
  UNROLL
  for (int stage = PH_MAX_STAGES - 1; stage > 0; --stage) {
    if (stage < shaper->stages) {
      run_short_stage(shaper, stage, frames);
    }
  }
  run_long_stage(shaper, out, frames);
}
