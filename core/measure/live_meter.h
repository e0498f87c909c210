// The meter on a stream: it collects frames and spreads the work on each over
// the calls that follow. All but new and free are real-time safe.

#ifndef PH_MEASURE_LIVE_METER_H
#define PH_MEASURE_LIVE_METER_H

#include "core/measure/meter.h"

#include <stdbool.h>
#include <stddef.h>

/// The length of a frame: five cycles of 20 Hz.
#define PH_LIVE_FRAME_SECONDS 0.25

typedef struct PhLiveMeter PhLiveMeter;

/// Returns NULL if the rate is out of range or memory is short.
PhLiveMeter*
ph_live_meter_new(double rate_hz);

void
ph_live_meter_free(PhLiveMeter* meter);

/// Clears the reading, and ignores the next `wait_seconds` of samples.
void
ph_live_meter_restart(PhLiveMeter* meter, double wait_seconds);

/**
   Takes finite samples, in any number. `options` apply from the next frame that
   is completed. Returns true if this call finished with a frame.
*/
bool
ph_live_meter_feed(PhLiveMeter* meter,
                   const float* samples,
                   size_t frames,
                   const PhMeterOptions* options);

/// The reading, or NULL unless the last two frames showed the same steady tone.
const PhMeasurement*
ph_live_meter_reading(const PhLiveMeter* meter);

/// The last frame's measurement if it was steady, even if it is not confirmed.
const PhMeasurement*
ph_live_meter_candidate(const PhLiveMeter* meter);

#endif
