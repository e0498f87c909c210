// What the meter's parts know of the frame that is being measured. Frequencies
// are in cycles a frame. Everything here is real-time safe.

#ifndef PH_MEASURE_METER_FRAME_H
#define PH_MEASURE_METER_FRAME_H

#include "core/measure/meter.h"
#include "core/measure/periodogram.h"

#include <stddef.h>

/// The power of -200 dBFS.
#define PH_SCOPE_SILENCE 1e-20

/// All that is not a harmonic, as a share of the power of a tone that we find.
#define PH_SCOPE_MAX_STRAY 0.04

/// The share at which a component below the fundamental is reported.
#define PH_SCOPE_SUBMULTIPLE 1e-3

/// A given frequency may be this far out.
#define PH_SCOPE_HINT_ERROR 0.0101

typedef struct {
  double rate_hz;
  size_t frames;
  PhMeterOptions options;
} PhScope;

double
ph_scope_cycles(const PhScope* scope, double freq_hz);

double
ph_scope_band_top(const PhScope* scope);

/// A tone just above the band is still found, to say that no harmonic fits.
double
ph_scope_search_top(const PhScope* scope);

/// The power in the band that lies between the multiples of `spacing`.
double
ph_scope_stray_power(const PhScope* scope,
                     const PhPowers* powers,
                     double spacing);

#endif
