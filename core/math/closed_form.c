#include "core/math/closed_form.h"

#include "core/math/constants.h"
#include "core/math/spectrum.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>

/// A closed form is used only while cancellation leaves it ten digits.
#define MAX_ERROR 1e-10

/// A filter this near the fundamental is tuned to it, to a float's precision.
#define TUNED 1e-7

// Harmonic k has the power sₖ/k², or sₖ/k⁴ for the triangle, where sₖ is 1 for
// the saw and sin²(πμk) for the rest (equations 5 to 8).
typedef struct {
  bool saw;
  bool triangle;
  double duty;
} Series;

/// A sum, and the size of what was added: their ratio is the cancellation.
typedef struct {
  double complex value;
  double size;
} Sum;

/// Σ sₖ/k² (equations 15 and 16).
static double
square_sum(const Series* series)
{
  return PH_PI * PH_PI *
         (series->saw ? 1.0 / 6.0 : 0.5 * series->duty * (1.0 - series->duty));
}

/// The power of all harmonics (equations 11 to 17).
static double
total_power(const Series* series)
{
  return series->triangle ? pow(PH_PI, 4.0) / 96.0 : square_sum(series);
}

/**
   Σ sₖ/(k² - z²) from the residues at ±z (equations 44 and 49), for z above
   the real axis. Written in exp(2πiz), it cannot overflow.
*/
static Sum
residue_sum(const Series* series, double complex z)
{
  const double complex angle = ph_complex(0.0, PH_TAU) * z;
  const double complex turn = cexp(angle);
  const double complex scale =
    ph_complex(0.0, -0.5 * PH_PI) / (z * (turn - 1.0));
  const double sensitivity =
    1.0 + (1.0 + cabs(angle)) * cabs(turn / (turn - 1.0));
  if (series->saw) {
    const double complex pole = scale * (turn + 1.0);
    return (Sum){0.5 / (z * z) + pole,
                 0.5 / ph_norm(z) + sensitivity * cabs(pole)};
  }
  return (Sum){0.5 * scale * (cexp(angle * series->duty) - 1.0) *
                 (cexp(angle * (1.0 - series->duty)) - 1.0),
               2.0 * sensitivity * cabs(scale)};
}

/// Adds the power of all harmonics, weighted by weight/(1 - k²/z²).
static void
add_pole(Sum* sum,
         const Series* series,
         double complex weight,
         double complex z)
{
  const Sum residues = residue_sum(series, z);
  Sum term = {square_sum(series) - residues.value,
              square_sum(series) + residues.size};
  if (series->triangle) {
    term.value = total_power(series) + term.value / (z * z);
    term.size = total_power(series) + term.size / ph_norm(z);
  }
  sum->value += weight * term.value;
  sum->size += cabs(weight) * term.size;
}

/// The power of all harmonics after a filter at `ratio` times the fundamental.
static Sum
filtered_power(const Series* series, const PhFilterSpec* filter, double ratio)
{
  Sum sum = {0.0, 0.0};
  if (filter->type == PH_FILTER_LOWPASS) {
    // The poles of equation 30; with a ratio of 1 this is equation 32 or 38.
    for (int j = 0; j < filter->order; ++j) {
      add_pole(&sum, series, 1.0 / filter->order,
               ratio * ph_cis(PH_PI * (j + 0.5) / filter->order));
    }
  } else if (filter->type == PH_FILTER_BANDPASS) {
    // The poles of equation 24. They meet at Q = 0.5, and are imaginary below.
    const double complex damping = ph_complex(0.0, 0.5 / filter->q);
    const double complex spread = csqrt(1.0 + damping * damping);
    const double complex weight = damping / spread;
    add_pole(&sum, series, weight, ratio * (damping + spread));
    add_pole(&sum, series, -weight, ratio * (damping - spread));
  } else {
    sum = (Sum){total_power(series), 0.0};
  }
  return sum;
}

double
ph_closed_form_thd(const PhTone* tone, const PhFilterSpec* filter)
{
  const Series series = {tone->wave == PH_WAVE_SAW,
                         tone->wave == PH_WAVE_TRIANGLE,
                         tone->wave == PH_WAVE_PULSE ? tone->duty : 0.5};
  if (!series.saw && !series.triangle && tone->wave != PH_WAVE_SQUARE &&
      tone->wave != PH_WAVE_PULSE) {
    return (double)NAN;
  }

  const double ratio = filter->freq_hz / tone->freq_hz;
  const double first = (series.saw ? 1.0 : pow(sin(PH_PI * series.duty), 2.0)) *
                       ph_analog_power(filter, 1.0 / ratio);
  const Sum total = filtered_power(&series, filter, ratio);
  const double rest = creal(total.value) - first;
  return total.size * DBL_EPSILON < MAX_ERROR * rest ? ph_thd(sqrt(first), rest)
                                                     : (double)NAN;
}

/// ζ(s) - 1, with the tail by the Euler-Maclaurin formula.
static double
zeta_minus_one(double s)
{
  const int last = 64;
  double sum = pow(last, -s) * (last / (s - 1.0) + 0.5 + s / (12.0 * last));
  for (int n = last - 1; n > 1; --n) {
    sum += pow(n, -s);
  }
  return sum;
}

double
ph_approximate_thd(const PhTone* tone,
                   const PhFilterSpec* filter,
                   int* equation)
{
  const bool square = tone->wave == PH_WAVE_SQUARE ||
                      (tone->wave == PH_WAVE_PULSE && tone->duty == 0.5);
  const bool tuned = fabs(filter->freq_hz / tone->freq_hz - 1.0) < TUNED;
  if (tuned && square && filter->type == PH_FILTER_BANDPASS &&
      filter->q > sqrt(0.5)) {
    *equation = 22;
    return sqrt(PH_PI * PH_PI / 3.0 - 3.0) / (4.0 * filter->q);
  }
  if (tuned && tone->wave == PH_WAVE_SAW && filter->type == PH_FILTER_LOWPASS) {
    *equation = 29;
    return sqrt(2.0 * zeta_minus_one(2.0 * filter->order + 2.0));
  }
  *equation = 0;
  return (double)NAN;
}
