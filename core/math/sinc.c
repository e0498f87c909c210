#include "core/math/sinc.h"

#include "core/math/constants.h"
#include "core/math/kaiser.h"
#include "core/math/sums.h"

#include <math.h>
#include <stddef.h>

/// The largest that leaves the passband flat to 0.45 of the sample rate.
#define KAISER_BETA 9.8

/// The taps before the sample at or below the position.
#define LEADING_TAPS (PH_SINC_TAPS / 2 - 1)

void
ph_sinc_init(PhSinc* sinc)
{
  const double scale = 1.0 / ph_kaiser_unscaled(0.0, KAISER_BETA);
  for (int phase = 0; phase <= PH_SINC_PHASES; ++phase) {
    for (int tap = 0; tap < PH_SINC_TAPS; ++tap) {
      const int whole = tap - LEADING_TAPS;
      const double x = whole - (double)phase / PH_SINC_PHASES;
      sinc->taps[phase][tap] =
        scale * ph_kaiser_unscaled(2.0 * x / PH_SINC_TAPS, KAISER_BETA) *
        (x == 0.0 ? 1.0 : sin(PH_PI * x) / (PH_PI * x));
    }
  }
}

double
ph_sinc_read(const PhSinc* sinc,
             const double* samples,
             size_t count,
             double position)
{
  const double whole = floor(position);
  const double phase = (position - whole) * PH_SINC_PHASES;
  const int lower = phase < PH_SINC_PHASES ? (int)phase : PH_SINC_PHASES - 1;
  const ptrdiff_t first = (ptrdiff_t)whole - LEADING_TAPS;

  double padded[PH_SINC_TAPS];
  const double* x = padded;
  if (first >= 0 && (size_t)first + PH_SINC_TAPS <= count) {
    x = samples + first;
  } else {
    for (ptrdiff_t tap = 0; tap < PH_SINC_TAPS; ++tap) {
      const ptrdiff_t n = first + tap;
      padded[tap] = n >= 0 && (size_t)n < count ? samples[n] : 0.0;
    }
  }

  const double below = ph_dot(sinc->taps[lower], x, PH_SINC_TAPS);
  return below + (phase - lower) *
                   (ph_dot(sinc->taps[lower + 1], x, PH_SINC_TAPS) - below);
}
