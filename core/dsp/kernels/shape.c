// Joins the stages of the shaper, as shaper.h draws them. Every frame gets the
// same operations in the same order, wherever it falls in a chunk.

#include "core/dsp/kernels/dither.h"
#include "core/dsp/kernels/stages.h"

#include <math.h>

static void
narrow(const double* from, float* to, size_t frames)
{
  for (size_t n = 0; n < frames; n += WIDE_LANES) {
    store_narrow(to + n, load_wide(from + n));
  }
}

/// A signal is dithered where it enters single precision.
static void
narrow_dithered(const double* from, float* to, uint32_t clock, size_t frames)
{
  for (size_t n = 0; n < frames; n += WIDE_LANES) {
    store_narrow(to + n, dither(load_wide(from + n), clock + (uint32_t)n));
  }
}

/// Starts double precision from the past of the single-precision streams.
static void
widen_histories(PhShaper* shaper)
{
  for (int i = 0; i < 1 << shaper->stages; ++i) {
    const size_t first = PH_HISTORY - ph_shaper_up_history(shaper, i);
    for (size_t n = first; n < PH_HISTORY; ++n) {
      shaper->wide_up[i].frames[n] = (double)shaper->up[i].frames[n];
    }
  }
}

/// Upsamples and applies the curve, in single precision.
static void
shape_narrow(PhShaper* shaper,
             const PhShaperCurve* curve,
             const double* in,
             size_t frames)
{
  narrow_dithered(in, up_stream(shaper, 0), shaper->clock, frames);
  KERNEL(upsample)(shaper, frames);

  const int factor = 1 << shaper->stages;
  for (int p = 0; p < factor; ++p) {
    float* const shaped = ph_stream_now(&shaper->down[factor + p]);
    KERNEL(apply_curve)
    (curve, up_phase(shaper, shaper->curve_phases[p]), shaped, frames);
  }
}

/// The same in double precision. At 1x the result is left in `out`, which is
/// otherwise scratch space.
static void
shape_wide(PhShaper* shaper,
           const PhShaperCurve* curve,
           const double* in,
           double* out,
           size_t frames)
{
  const int factor = 1 << shaper->stages;
  memcpy(ph_wide_stream_now(&shaper->wide_up[0]), in, frames * sizeof *in);
  if (factor > 1) {
    KERNEL(wide_upsample)(shaper, frames);
  }

  for (int p = 0; p < factor; ++p) {
    const PhPhase phase = shaper->curve_phases[p];
    const double* const x =
      ph_wide_stream_now(&shaper->wide_up[phase.stream]) - phase.delay;
    KERNEL(wide_apply_curve)(curve, x, out, frames);
    narrow_dithered(out, ph_stream_now(&shaper->down[factor + p]),
                    shaper->clock, frames);
  }

  for (int i = 0; i < factor; ++i) {
    double* const now = ph_wide_stream_now(&shaper->wide_up[i]);
    narrow(now, up_stream(shaper, i), frames);
    keep_wide_history(now, ph_shaper_up_history(shaper, i), frames);
  }
}

/// How many frames are over the limit at 1x.
static size_t
count_over(PhShaper* shaper, size_t frames)
{
  const float* const x = up_phase(shaper, shaper->curve_phases[0]);
  unsigned over = 0U;
  for (size_t n = 0; n < frames; ++n) {
    over += fabsf(x[n]) > (float)PH_OVER_LEVEL;
  }
  return over;
}

static void
keep_histories(PhShaper* shaper, size_t frames)
{
  for (int i = 0; i < 1 << shaper->stages; ++i) {
    keep_history(up_stream(shaper, i), ph_shaper_up_history(shaper, i), frames);
  }
  for (int i = 2; i < 2 << shaper->stages; ++i) {
    keep_history(ph_stream_now(&shaper->down[i]),
                 ph_shaper_down_history(shaper, i), frames);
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
  if (wide && !shaper->wide) {
    widen_histories(shaper);
  }
  shaper->wide = wide;

  if (wide) {
    shape_wide(shaper, curve, in, out, frames);
  } else {
    shape_narrow(shaper, curve, in, frames);
  }
  size_t over = 0U;
  if (shaper->stages > 0) {
    over = KERNEL(antialias)(shaper, curve, frames);
    KERNEL(decimate)(shaper, out, frames);
  } else {
    over = count_over(shaper, frames);
  }

  // Adding f(0) after the filters makes it exact from the first frame.
  for (size_t n = 0; n < frames; n += WIDE_LANES) {
    store_wide(out + n, load_wide(out + n) +
                          load_narrow(ph_ramp_values(&curve->offset, n)));
  }

  keep_histories(shaper, frames);
  shaper->clock += (uint32_t)frames;
  return over;
}
