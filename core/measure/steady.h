// Finds the steady tones in a recording of any length, and measures each.
//
// Frames of 0.42 s are measured one by one, each a hop of 0.14 s after the
// last. Successive frames that agree form a run, which is averaged (average.h).
// What lies between runs is searched for shorter tones (short_tone.h). Each run
// or short tone is a piece. Neighbouring pieces of one tone are joined, and
// what parted them is noted as a break (tone_joiner.h). Of the tones that
// result, one is chosen as the test tone (main_tone.h). Memory is constant.

#ifndef PH_MEASURE_STEADY_H
#define PH_MEASURE_STEADY_H

#include "core/measure/main_tone.h"
#include "core/measure/meter.h"
#include "core/measure/steady_tone.h"

#include <stddef.h>

typedef struct PhSteady PhSteady;

/// Takes each tone in turn, once it has ended. The tone lasts for the call.
typedef void (*PhSteadyListener)(void* context, const PhSteadyTone* tone);

/// The most samples that a tone comes with: a little over a second's.
size_t
ph_steady_max_samples(double rate_hz);

/// A meter that is large enough. The finders of one thread can share it.
PhMeter*
ph_steady_meter_new(double rate_hz);

/// Returns NULL if memory is short. The meter must outlast the finder.
PhSteady*
ph_steady_new(PhMeter* meter, double rate_hz, const PhMeterOptions* options);

void
ph_steady_free(PhSteady* steady);

/// Asks for every tone, and not only the main one. The listener may use the
/// meter.
void
ph_steady_listen(PhSteady* steady, PhSteadyListener listener, void* context);

/// Takes `count` finite samples that lie `stride` apart, in any chunks.
void
ph_steady_feed(PhSteady* steady,
               const double* samples,
               size_t count,
               size_t stride);

/// Ends the recording. The result lasts as long as the finder.
const PhMainTone*
ph_steady_finish(PhSteady* steady);

#endif
