#include "core/measure/measurement.h"

#include "core/math/constants.h"

#include <math.h>

/// Less RMS flutter than this is a clock's drift. The best turntables have
/// about four times as much.
#define MIN_MECHANICAL_FLUTTER 5e-5

/// Frequencies within this share are the same. That is far above a crystal
/// clock's drift, and far below a musical step.
#define FREQ_TOLERANCE 2e-3

/// Wow moves a tone this far from one extreme to the other.
#define WOW_FREQ_TOLERANCE (2.0 * PH_MAX_WOW)

/// The level of a tone from tape or a record wavers by up to this much.
#define FLUTTER_LEVEL_TOLERANCE_DB 0.5

/// About a thousandth of the power of broadband noise falls on a tone, which is
/// 3% in amplitude. This allows three times that.
#define NOISE_ON_LEVEL 0.1

double
ph_measurement_harmonic_power(const PhMeasurement* measurement, int first)
{
  double power = 0.0;
  for (int k = first; k <= measurement->spectrum.count; ++k) {
    power += ph_norm(measurement->spectrum.h[k]);
  }
  return power;
}

int
ph_shared_harmonics(const PhMeasurement* a, const PhMeasurement* b)
{
  return a->spectrum.count < b->spectrum.count ? a->spectrum.count
                                               : b->spectrum.count;
}

double
ph_measurement_thdn(const PhMeasurement* measurement)
{
  const PhSpectrum* const spectrum = &measurement->spectrum;
  double power = measurement->weighted_noise_power;
  for (int k = 2; k <= spectrum->count; ++k) {
    power +=
      ph_norm(spectrum->h[k]) *
      ph_weighting_power_gain(measurement->weighting, k * spectrum->freq_hz);
  }
  return ph_thd(cabs(spectrum->h[1]), power);
}

double
ph_measurement_sinad_db(const PhMeasurement* measurement)
{
  return -ph_to_db(ph_thd_r(ph_measurement_thdn(measurement)));
}

double
ph_measurement_snr_db(const PhMeasurement* measurement)
{
  // The noise that lies under the harmonics is noise too.
  return -ph_to_db(ph_thd(cabs(measurement->spectrum.h[1]),
                          measurement->weighted_noise_power +
                            measurement->weighted_floor_power));
}

bool
ph_measurement_flutters(const PhMeasurement* measurement)
{
  return measurement->flutter >= MIN_MECHANICAL_FLUTTER;
}

bool
ph_same_frequency(const PhMeasurement* a, const PhMeasurement* b)
{
  // Slow wow shows as little flutter within a frame, so any at all counts.
  const bool wow = a->flutter > 0.0 || b->flutter > 0.0 || a->flutter_unknown ||
                   b->flutter_unknown;
  return fabs(b->spectrum.freq_hz / a->spectrum.freq_hz - 1.0) <=
         (wow ? WOW_FREQ_TOLERANCE : FREQ_TOLERANCE);
}

bool
ph_same_level(const PhMeasurement* a,
              const PhMeasurement* b,
              double tolerance_db)
{
  if (ph_measurement_flutters(a) || ph_measurement_flutters(b)) {
    tolerance_db = fmax(tolerance_db, FLUTTER_LEVEL_TOLERANCE_DB);
  }

  // A frame that holds an edge counts the edge as noise, so trust the quieter.
  const int k = a->anchor <= ph_shared_harmonics(a, b) ? a->anchor : 1;
  const double level = cabs(a->spectrum.h[k]);
  return fabs(level - cabs(b->spectrum.h[k])) <=
         level * (ph_from_db(tolerance_db) - 1.0) +
           NOISE_ON_LEVEL * sqrt(fmin(a->noise_power, b->noise_power));
}
