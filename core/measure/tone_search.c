#include "core/measure/tone_search.h"

#include "core/math/constants.h"
#include "core/math/poly.h"
#include "core/measure/peaks.h"

#include <math.h>

/// Under this share of a harmonic's power, a fundamental is too weak to read
/// the frequency from.
#define WEAK_ANCHOR 1e-4

static PhFind
no_tone(PhToneState state)
{
  return (PhFind){state, 0.0, 0};
}

static PhFind
tone_at(double cycles, int anchor)
{
  return (PhFind){PH_TONE_STEADY, fmax(cycles, PH_METER_MIN_CYCLES), anchor};
}

static PhFind
find_strongest(const PhScope* scope, const PhPowers* powers)
{
  const double low = ph_scope_cycles(scope, 0.95 * PH_MIN_FREQ_HZ);
  const double top = ph_scope_search_top(scope);
  const double total = ph_peaks_power(powers, 0.0, top);
  const PhPeak peak = ph_peaks_strongest(powers, low - 0.5, top);
  if (total < PH_SCOPE_SILENCE) {
    return no_tone(PH_TONE_SILENT);
  }
  if (peak.cycles < low) {
    return no_tone(PH_TONE_UNSTEADY);
  }
  if (peak.cycles < 0.9 * PH_METER_MIN_CYCLES) {
    return no_tone(PH_TONE_TOO_SHORT);
  }

  // Most music ends here, before the costly fit.
  const int divisor = ph_peaks_submultiple(powers, peak.cycles,
                                           PH_SCOPE_SUBMULTIPLE * peak.power);
  const double stray =
    ph_scope_stray_power(scope, powers, peak.cycles / divisor);
  return stray > 4.0 * PH_SCOPE_MAX_STRAY * total ? no_tone(PH_TONE_UNSTEADY)
                                                  : tone_at(peak.cycles, 1);
}

/// Finds the given fundamental, or a harmonic of it if it is weak or missing.
static PhFind
find_given(const PhScope* scope, const PhPowers* powers)
{
  const double given = ph_scope_cycles(scope, scope->options.freq_hz);
  if (given < 0.99 * PH_METER_MIN_CYCLES) {
    return no_tone(PH_TONE_TOO_SHORT);
  }

  PhPeak best = {given, 0.0};
  int anchor = 1;
  for (int k = 1; k <= PH_MAX_DEGREE; ++k) {
    const double reach = PH_SCOPE_HINT_ERROR * k * given + 1.0;
    const PhPeak peak =
      ph_peaks_strongest(powers, k * given - reach, k * given + reach);
    if (peak.power * (anchor == 1 ? WEAK_ANCHOR : 1.0) > best.power) {
      best = peak;
      anchor = k;
    }
  }
  if (best.power < PH_SCOPE_SILENCE) {
    const double total =
      ph_peaks_power(powers, 0.0, ph_scope_search_top(scope));
    return no_tone(total < PH_SCOPE_SILENCE ? PH_TONE_SILENT
                                            : PH_TONE_UNSTEADY);
  }
  return tone_at(best.cycles / anchor, anchor);
}

PhFind
ph_search_tone(const PhScope* scope, const PhPowers* powers)
{
  return scope->options.freq_hz > 0.0 ? find_given(scope, powers)
                                      : find_strongest(scope, powers);
}
