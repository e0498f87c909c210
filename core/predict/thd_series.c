#include "core/predict/thd_series.h"

#include "core/math/constants.h"

#include <math.h>

/// The relative rounding error of the power that the series starts from.
#define ROUNDING 1e-14

typedef struct {
  double least;
  double most;
} Range;

void
ph_thd_series_start(PhThdSeries* series, const PhPath* path, double power)
{
  *series = (PhThdSeries){
    .filter = &path->filter, .remaining = power, .noise = ROUNDING * power};
  for (int b = 0; b < PH_EQ_BANDS; ++b) {
    if (!ph_eq_band_is_flat(&path->post.bands[b])) {
      series->bands[series->band_count++] =
        ph_eq_band_analog((PhEqBandId)b, &path->post.bands[b]);
    }
  }
}

/// The squared magnitude of c[0] + c[1]·s + c[2]·s², as a quadratic in ω².
static void
square(const double c[3], double result[3])
{
  result[0] = c[0] * c[0];
  result[1] = c[1] * c[1] - 2.0 * c[0] * c[2];
  result[2] = c[2] * c[2];
}

/// A band's range of power gain from `freq_hz` up. Its extremes are at that
/// frequency, at infinity, or at one of its two turning points.
static Range
band_range(const PhBiquad* band, double freq_hz)
{
  double n[3];
  double d[3];
  square(band->n, n);
  square(band->d, d);
  const double first = ph_norm(ph_biquad_response(band, freq_hz));
  const double last = d[2] > 0.0 ? n[2] / d[2] : n[1] / d[1];
  Range range = {fmin(first, last), fmax(first, last)};

  // The slope is zero where a·u² + 2b·u + c is, for u = ω². A root that does
  // not exist comes out as NaN or infinity.
  const double a = n[2] * d[1] - n[1] * d[2];
  const double b = n[2] * d[0] - n[0] * d[2];
  const double c = n[1] * d[0] - n[0] * d[1];
  const double q = -b - copysign(sqrt(b * b - a * c), b);
  const double roots[2] = {q / a, c / q};
  for (int i = 0; i < 2; ++i) {
    if (isfinite(roots[i]) && roots[i] > freq_hz * freq_hz) {
      const double gain = ph_norm(ph_biquad_response(band, sqrt(roots[i])));
      range = (Range){fmin(range.least, gain), fmax(range.most, gain)};
    }
  }
  return range;
}

static Range
filter_range(const PhFilterSpec* filter, double freq_hz)
{
  const double ratio = freq_hz / filter->freq_hz;
  const bool peak_to_come = filter->type == PH_FILTER_BANDPASS && ratio < 1.0;
  return (Range){filter->type == PH_FILTER_OFF ? 1.0 : 0.0,
                 peak_to_come ? 1.0 : ph_analog_power(filter, ratio)};
}

void
ph_thd_series_add(PhThdSeries* series,
                  double freq_hz,
                  int k,
                  double complex harmonic)
{
  const PhFilterSpec* const filter = series->filter;
  double gain = ph_analog_power(filter, k * freq_hz / filter->freq_hz);
  Range tail = filter_range(filter, (k + 1) * freq_hz);
  for (int b = 0; b < series->band_count; ++b) {
    const Range band = band_range(&series->bands[b], (k + 1) * freq_hz);
    tail = (Range){tail.least * band.least, tail.most * band.most};
    gain *= ph_norm(ph_biquad_response(&series->bands[b], k * freq_hz));
  }

  series->sum += gain * ph_norm(harmonic);
  series->remaining -= ph_norm(harmonic);
  const double remaining = fmax(series->remaining - series->noise, 0.0);
  series->total = series->sum + 0.5 * remaining * (tail.most + tail.least);
  series->error = 0.5 * remaining * (tail.most - tail.least);
}
