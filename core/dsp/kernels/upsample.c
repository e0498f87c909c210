// Upsampling: each stage doubles the rate with a half-band filter, which keeps
// the samples that there are and interpolates one between each two.

#include "core/dsp/kernels/filters.h"
#include "core/dsp/kernels/stages.h"

INLINE const PhTaps*
stage_taps(const PhShaper* shaper, int stage)
{
  return &shaper->design->BY_PRECISION(up, wide_up)[stage];
}

/// With a constant `stage`, this unrolls.
INLINE void
run_short_stage(PhShaper* shaper, int stage, size_t frames)
{
  const int count = 1 << stage;
  const Real* kept[PH_MAX_FACTOR / 2];
  UNROLL
  for (int p = 0; p < count; ++p) {
    kept[p] = up_phase(shaper, shaper->phases[2 * count + 2 * p]);
  }

  const int pairs = ph_up_pairs(stage, PH_KERNEL_WIDE);
  Reals taps[PH_MAX_SHORT_PAIRS];
  splat_taps(taps, stage_taps(shaper, stage), pairs);
  for (size_t n = 0; n < frames; n += REAL_LANES) {
    Reals halfway[PH_MAX_FACTOR / 2];
    interpolate(halfway, taps, pairs, kept, count, 0, n);
    UNROLL
    for (int p = 0; p < count; ++p) {
      store_reals(up_stream(shaper, count + p) + n, halfway[p]);
    }
  }
}

void
REAL_KERNEL(upsample)(PhShaper* shaper, size_t frames)
{
  const Real* const kept = up_phase(shaper, shaper->phases[2]);
  Real* const halfway = up_stream(shaper, 1);
  REAL_KERNEL(fold)(stage_taps(shaper, 0), kept, kept + 1, halfway, frames);
  UNROLL
  for (int stage = 1; stage < PH_MAX_STAGES; ++stage) {
    if (stage < shaper->stages) {
      run_short_stage(shaper, stage, frames);
    }
  }
}
