// The figures that follow from a measurement.

#include "core/measure/meter.h"

#include "core/math/constants.h"

#include <math.h>

static double
noise_and_distortion(const PhMeasurement* measurement)
{
  double power = measurement->noise_power;
  for (int k = 2; k <= measurement->spectrum.count; ++k) {
    power += ph_norm(measurement->spectrum.h[k]);
  }
  return power;
}

double
ph_measurement_thdn(const PhMeasurement* measurement)
{
  return ph_thd(cabs(measurement->spectrum.h[1]),
                noise_and_distortion(measurement));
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
                          measurement->noise_power + measurement->floor_power));
}
