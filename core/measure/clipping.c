#include "core/measure/clipping.h"

#include <math.h>

/// The lowest level that can be full scale: 8-bit audio ends at 127/128.
#define LOWEST_RAIL 0.992

/// The top of a 16-bit file, less its dither.
#define FULL_SCALE 0.9999

/// A tone that measures this much cannot have fitted between the rails.
#define OVER_FULL_SCALE 1.001

/// Rounding gives a clean, low sine flat tops too, but it reaches them in steps
/// of no more than this many units of the last place.
#define ROUNDING_STEPS 8.0

static bool
is_eight_bit(double sample)
{
  return 128.0 * sample == rint(128.0 * sample);
}

/// Whether `x[2]` is a sharp corner that starts three equal samples at the
/// rail.
static bool
starts_flat_top(const double* x)
{
  if (fabs(x[2]) < LOWEST_RAIL || x[3] != x[2] || x[4] != x[2] ||
      x[1] == x[2]) {
    return false;
  }
  const double scale =
    is_eight_bit(x[0]) && is_eight_bit(x[1]) ? 128.0 : 32768.0;
  return scale * fmax(fabs(x[1] - x[0]), fabs(x[2] - x[1])) > ROUNDING_STEPS;
}

bool
ph_is_clipped(const double* samples, size_t count, double tone_peak)
{
  double peak = 0.0;
  bool flat = false;
  for (size_t i = 0; i < count; ++i) {
    const double size = fabs(samples[i]);
    peak = size > peak ? size : peak;
    flat = flat || (i + 4U < count && starts_flat_top(samples + i));
  }

  // A float file that passes ±1 was not clipped there.
  return peak <= 1.0 &&
         (flat || (peak >= FULL_SCALE && tone_peak > OVER_FULL_SCALE));
}
