// Measures intermodulation in a stream of any length. It follows the low tone
// to find the steady part, the clock's error and any flutter. It knows nothing
// of curves.

#ifndef PH_MEASURE_IMD_METER_H
#define PH_MEASURE_IMD_METER_H

#include "core/math/imd.h"

#include <stddef.h>

/// The signal is steady for this long at least, and its speed is within 1%.
#define PH_IMD_MIN_SECONDS 0.3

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

/// Takes finite samples, in any number.
void
ph_imd_meter_feed(PhImdMeter* meter, const double* samples, size_t frames);

/// Ends the stream. The result is from the first second of the longest steady
/// span with both tones; NULL if there was none.
const PhImdMeasurement*
ph_imd_meter_finish(PhImdMeter* meter);

/// Feeds and finishes, for a short span that is known to hold the two tones.
const PhImdMeasurement*
ph_imd_meter_run(PhImdMeter* meter, const double* samples, size_t frames);

#endif
