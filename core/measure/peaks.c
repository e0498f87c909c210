#include "core/measure/peaks.h"

#include "core/math/constants.h"
#include "core/math/poly.h"
#include "core/measure/cos4_window.h"

#include <math.h>

/// A peak that falls between two bins reads up to 0.9 dB low in either.
#define SCALLOPING 0.8

/// Two peaks whose powers are within this ratio, 0.1 dB, count as equal.
#define EQUAL_PEAKS 1.023

/// Lobes are cut to this share of their spacing, to leave something in between.
#define MAX_LOBE_SHARE 0.35

/// A sub-multiple lies within this many cycles of its exact place.
#define SUBMULTIPLE_TOLERANCE 0.1

/// The first bin at or above `cycles`, or the end.
static size_t
bin_from(const PhPowers* powers, double cycles)
{
  return (size_t)ph_clamp(ceil(cycles / powers->spacing), 0.0,
                          (double)powers->bins);
}

/// The top of the parabola through three bins' logarithms.
static PhPeak
interpolate(const PhPowers* powers, size_t bin)
{
  // A bin that is exactly zero has no logarithm.
  const double tiny = 1e-6 * (double)powers->power[bin];
  const double below = log((double)powers->power[bin - 1U] + tiny);
  const double here = log((double)powers->power[bin] + tiny);
  const double above = log((double)powers->power[bin + 1U] + tiny);
  const double shift = 0.5 * (above - below) / (2.0 * here - below - above);
  return (PhPeak){((double)bin + shift) * powers->spacing,
                  exp(here + 0.25 * (above - below) * shift)};
}

PhPeak
ph_peaks_strongest(const PhPowers* powers, double low, double high)
{
  const float* const power = powers->power;
  const size_t end = bin_from(powers, high);
  PhPeak best = {0.0, 0.0};
  for (size_t bin = bin_from(powers, fmax(low, powers->spacing));
       bin < end && bin + 1U < powers->bins; ++bin) {
    if ((double)power[bin] > SCALLOPING * best.power &&
        power[bin] > power[bin - 1U] && power[bin] >= power[bin + 1U]) {
      const PhPeak peak = interpolate(powers, bin);
      if (peak.power > EQUAL_PEAKS * best.power) {
        best = peak;
      }
    }
  }
  return best;
}

double
ph_peaks_power(const PhPowers* powers, double low, double high)
{
  // In several sums, so that each addition need not wait for the last.
  double sums[4] = {0.0};
  const size_t end = bin_from(powers, high);
  size_t bin = bin_from(powers, low);
  for (; bin + 4U <= end; bin += 4U) {
    for (size_t i = 0; i < 4U; ++i) {
      sums[i] += (double)powers->power[bin + i];
    }
  }
  for (; bin < end; ++bin) {
    sums[0] += (double)powers->power[bin];
  }
  return (sums[0] + sums[1] + sums[2] + sums[3]) * powers->spacing /
         PH_COS4_NOISE_CYCLES;
}

double
ph_peaks_weighted_power(const PhPowers* powers,
                        double low,
                        double high,
                        PhWeighting weighting,
                        double hz_per_cycle)
{
  const double hz_per_bin = hz_per_cycle * powers->spacing;
  const size_t end = bin_from(powers, high);
  double sum = 0.0;
  for (size_t bin = bin_from(powers, low); bin < end; ++bin) {
    sum += (double)powers->power[bin] *
           ph_weighting_power_gain(weighting, (double)bin * hz_per_bin);
  }
  return sum * powers->spacing / PH_COS4_NOISE_CYCLES;
}

double
ph_peaks_power_between(const PhPowers* powers,
                       double spacing,
                       double spread,
                       double low,
                       double high)
{
  double sum = 0.0;
  for (int k = 0; k * spacing < high; ++k) {
    const double lobe = fmin(PH_COS4_LOBE_CYCLES + spread * (k + 1) * spacing,
                             MAX_LOBE_SHARE * spacing);
    sum += ph_peaks_power(powers, fmax(k * spacing + lobe, low),
                          fmin((k + 1) * spacing - lobe, high));
  }
  return sum;
}

int
ph_peaks_submultiple(const PhPowers* powers, double cycles, double power)
{
  for (int m = PH_MAX_DEGREE; m > 1; --m) {
    const double at = cycles / m;
    const PhPeak peak = ph_peaks_strongest(powers, at - 1.0, at + 1.0);
    if (at > PH_COS4_LOBE_CYCLES && peak.power > power &&
        fabs(peak.cycles - at) < SUBMULTIPLE_TOLERANCE) {
      return m;
    }
  }
  return 1;
}
