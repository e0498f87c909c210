#include "core/math/spectrum.h"

#include "core/math/constants.h"

#include <math.h>
#include <stddef.h>
#include <string.h>

/// The oversampling filters are flat to this share of the sample rate.
#define FLAT_SHARE 0.45

/// Sound cards' clocks differ by up to 100 ppm.
#define CLOCK_ERROR 1e-4

/// A fundamental is absent under -200 dBFS, or 120 dB under its harmonics.
#define LEAST_FUNDAMENTAL 1e-10
#define MOST_THD 1e6

double
ph_band_top_hz(double rate_hz)
{
  return fmin(PH_BAND_HIGH_HZ, FLAT_SHARE * rate_hz);
}

int
ph_band_count(double freq_hz, double top_hz)
{
  return (int)ph_clamp(top_hz * (1.0 + CLOCK_ERROR) / freq_hz, 1.0,
                       PH_MAX_HARMONICS);
}

double
ph_thd(double fundamental, double sum_of_squares)
{
  const double rest = sqrt(sum_of_squares);
  return fundamental > LEAST_FUNDAMENTAL && MOST_THD * fundamental > rest
           ? rest / fundamental
           : (double)NAN;
}

double
ph_thd_r(double thd)
{
  return thd / sqrt(1.0 + thd * thd);
}

void
ph_spectrum_update_thd(PhSpectrum* spectrum)
{
  double sum = 0.0;
  for (int k = spectrum->count; k > 1; --k) {
    sum += ph_norm(spectrum->h[k]);
  }
  spectrum->thd =
    spectrum->count > 1 ? ph_thd(cabs(spectrum->h[1]), sum) : (double)NAN;
}

void
ph_spectrum_rotate(PhSpectrum* spectrum, double angle_rad)
{
  const double complex step = ph_cis(angle_rad);
  double complex turn = step;
  for (int k = 1; k <= spectrum->count; ++k) {
    spectrum->h[k] *= turn;
    turn *= step;
  }
}

void
ph_spectrum_copy(PhSpectrum* to, const PhSpectrum* from)
{
  memcpy(to, from,
         offsetof(PhSpectrum, h) + (size_t)(from->count + 1) * sizeof *from->h);
}
