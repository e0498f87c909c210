#include "core/measure/tone_search.h"

#include "core/math/constants.h"
#include "core/math/poly.h"
#include "core/measure/peaks.h"

#include <math.h>

/// Under this share of a harmonic's power, a fundamental is too weak to read
/// the frequency from.
#define WEAK_FUNDAMENTAL 1e-4

/// The spectrum places a low tone only to within this share of its frequency.
#define LOW_TONE_ERROR 0.1

/// Flutter spreads a line to both sides, and its peak may lie at either.
#define FLUTTER_SPREAD (2.0 * PH_MAX_WOW)

/// The spectrum overstates what is no harmonic, so this test is looser than the
/// one that follows the fit. It overstates more where the harmonics are so few
/// cycles apart that their lobes meet.
#define MAX_INHARMONIC_SHARE (2.0 * PH_MAX_INHARMONIC_SHARE)
#define MAX_OVERLAPPING_SHARE (4.0 * PH_MAX_INHARMONIC_SHARE)
#define OVERLAPPING_CYCLES 8.0

static PhToneEstimate
no_tone(PhToneState state)
{
  return (PhToneEstimate){state, 0.0, 0};
}

static PhToneEstimate
tone_at(double cycles, int anchor)
{
  return (PhToneEstimate){PH_TONE_STEADY, fmax(cycles, PH_METER_MIN_CYCLES),
                          anchor};
}

static PhToneEstimate
find_strongest(const PhMeterFrame* frame, const PhPowers* powers, double total)
{
  const double low = (1.0 - 0.5 * LOW_TONE_ERROR) *
                     fmax(PH_MIN_FREQ_HZ, frame->options.highpass_hz) /
                     frame->hz_per_cycle;
  const PhPeak peak = ph_peaks_strongest(powers, low - 0.5, frame->search_top);
  if (peak.cycles < low) {
    return no_tone(PH_TONE_UNSTEADY);
  }
  if (peak.cycles < (1.0 - LOW_TONE_ERROR) * PH_METER_MIN_CYCLES) {
    return no_tone(PH_TONE_TOO_SHORT);
  }

  // Most music ends here, before the costly fit.
  const int divisor = ph_peaks_submultiple(
    powers, peak.cycles, PH_MIN_SUBMULTIPLE_SHARE * peak.power);
  const double spacing = peak.cycles / divisor;
  const double inharmonic = ph_peaks_power_between(
    powers, spacing, FLUTTER_SPREAD, frame->band_low, frame->band_top);
  const double most =
    spacing < OVERLAPPING_CYCLES ? MAX_OVERLAPPING_SHARE : MAX_INHARMONIC_SHARE;
  return inharmonic > most * total ? no_tone(PH_TONE_UNSTEADY)
                                   : tone_at(peak.cycles, 1);
}

/// Finds the named fundamental, or a harmonic of it if it is weak or missing.
static PhToneEstimate
find_named(const PhMeterFrame* frame, const PhPowers* powers)
{
  const double named = frame->options.freq_hz / frame->hz_per_cycle;
  PhPeak best = {named, 0.0};
  int anchor = 1;
  for (int k = 1; k <= PH_MAX_DEGREE; ++k) {
    const double reach = PH_MAX_FREQ_ERROR * k * named + 1.0;
    const PhPeak peak =
      ph_peaks_strongest(powers, k * named - reach, k * named + reach);
    if (peak.power * (anchor == 1 ? WEAK_FUNDAMENTAL : 1.0) > best.power) {
      best = peak;
      anchor = k;
    }
  }
  return best.power < PH_SILENT_POWER ? no_tone(PH_TONE_UNSTEADY)
                                      : tone_at(best.cycles / anchor, anchor);
}

PhToneEstimate
ph_tone_search(const PhMeterFrame* frame, const PhPowers* powers)
{
  const double total = ph_peaks_power(powers, 0.0, frame->search_top);
  if (total < PH_SILENT_POWER) {
    return no_tone(PH_TONE_SILENT);
  }
  return frame->options.freq_hz > 0.0 ? find_named(frame, powers)
                                      : find_strongest(frame, powers, total);
}
