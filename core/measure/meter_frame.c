#include "core/measure/meter_frame.h"

#include "core/math/constants.h"
#include "core/measure/peaks.h"

#include <math.h>

double
ph_scope_cycles(const PhScope* scope, double freq_hz)
{
  return freq_hz * (double)scope->frames / scope->rate_hz;
}

double
ph_scope_band_top(const PhScope* scope)
{
  const double bandwidth_hz = scope->options.bandwidth_hz;
  return ph_scope_cycles(scope, bandwidth_hz > 0.0
                                  ? fmin(bandwidth_hz, 0.5 * scope->rate_hz)
                                  : ph_band_top_hz(scope->rate_hz));
}

double
ph_scope_search_top(const PhScope* scope)
{
  const double given_hz =
    (1.0 + 2.0 * PH_SCOPE_HINT_ERROR) * scope->options.freq_hz;
  return fmax(ph_scope_band_top(scope),
              ph_scope_cycles(scope, fmax(24000.0, given_hz)));
}

double
ph_scope_stray_power(const PhScope* scope,
                     const PhPowers* powers,
                     double spacing)
{
  return ph_peaks_power_between(powers, spacing,
                                ph_scope_cycles(scope, PH_BAND_LOW_HZ),
                                ph_scope_band_top(scope));
}
