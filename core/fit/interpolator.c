#include "core/fit/interpolator.h"

#include "core/fit/lanes.h"
#include "core/math/constants.h"
#include "core/math/kaiser.h"
#include "core/math/sums.h"

#include <math.h>

void
ph_interpolator_init(PhInterpolator* filter,
                     double cutoff,
                     int reach,
                     double beta)
{
  filter->taps = 2 * reach;
  for (int row = 0; row < PH_INTERPOLATOR_PHASES + 3; ++row) {
    for (int i = 0; i < filter->taps; ++i) {
      const double time =
        (row - 1.0) / PH_INTERPOLATOR_PHASES + (reach - 1 - i);
      const double sinc = time == 0.0
                            ? 2.0 * cutoff
                            : sin(PH_TAU * cutoff * time) / (PH_PI * time);

      // The window is lowered to end at zero, or a tap would jump as it left.
      const double edge = ph_kaiser(1.0 - 1e-12, beta);
      filter->table[row][i] =
        sinc * fmax(ph_kaiser(time / reach, beta) - edge, 0.0) / (1.0 - edge);
    }
  }
}

// Cubic Lagrange interpolation between the table's rows.
__attribute__((always_inline)) static inline void
blend_rows(const PhInterpolator* filter, double fraction, double* restrict taps)
{
  const double place = fraction * PH_INTERPOLATOR_PHASES;
  const int row =
    place < PH_INTERPOLATOR_PHASES ? (int)place : PH_INTERPOLATOR_PHASES - 1;
  const double t = place - row;
  const double inner = 0.5 * (t + 1.0) * (t - 2.0);
  const double outer = t * (t - 1.0) / 6.0;
  for (int i = 0; i < filter->taps; ++i) {
    taps[i] = outer * (2.0 - t) * filter->table[row][i] +
              inner * (t - 1.0) * filter->table[row + 1][i] -
              inner * t * filter->table[row + 2][i] +
              outer * (t + 1.0) * filter->table[row + 3][i];
  }
}

void
ph_interpolator_taps(const PhInterpolator* filter,
                     double fraction,
                     double* taps)
{
  blend_rows(filter, fraction, taps);
}

PH_VECTORISED static void
read_delayed(const PhInterpolator* filter,
             const PhStretch* wet,
             const PhDelay* delay,
             long first,
             int stride,
             int count,
             double* samples)
{
  double taps[PH_MAX_TAPS] = {0.0};
  for (int i = 0; i < count; ++i) {
    const long frame = first + (long)i * stride;
    const double late = ph_delay_at(delay, frame);
    const double whole = floor(late);
    if (i == 0 || delay->drift != 0.0) {
      blend_rows(filter, late - whole, taps);
    }
    samples[i] = ph_dot(
      taps, ph_stretch_at(wet, frame + (long)whole + 1 - filter->taps / 2),
      (size_t)filter->taps);
  }
}

void
ph_interpolator_read(const PhInterpolator* filter,
                     const PhStretch* wet,
                     const PhDelay* delay,
                     long first,
                     int stride,
                     int count,
                     double* samples)
{
  read_delayed(filter, wet, delay, first, stride, count, samples);
}
