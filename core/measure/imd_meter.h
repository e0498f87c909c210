// Measures intermodulation in a stream of any length. It finds the steady part
// and the clock's error by itself, and knows nothing of curves.

#ifndef PH_MEASURE_IMD_METER_H
#define PH_MEASURE_IMD_METER_H

#include "core/math/imd.h"

#include <stddef.h>

/// The signal is steady for this long at least, and its clock this close.
#define PH_IMD_MIN_SECONDS 0.3
#define PH_IMD_MAX_CLOCK_PPM 1000.0

/// The meter uses no more of the signal than this.
#define PH_IMD_MAX_SECONDS 2.0

typedef struct {
  PhImd imd;
  double floor;     ///< The total that noise alone would give
  double clock_ppm; ///< How far above their frequencies the tones are
  double start_seconds;
  double seconds;
  const double* samples; ///< That span; they last as long as the meter
  size_t frames;
} PhImdMeasurement;

typedef struct PhImdMeter PhImdMeter;

/// Returns NULL if the rate is too low for the test or memory is short.
PhImdMeter*
ph_imd_meter_new(PhImdTest test, double rate_hz);

void
ph_imd_meter_free(PhImdMeter* meter);

/// Takes finite samples, in any number. Returns false once it needs no more.
bool
ph_imd_meter_feed(PhImdMeter* meter, const double* samples, size_t frames);

/// Measures the longest steady span with both tones; NULL if there was none.
const PhImdMeasurement*
ph_imd_meter_finish(PhImdMeter* meter);

#endif
