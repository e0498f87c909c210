// Finds a device's latency and polarity from its reply to the probe's sweep.

#ifndef PH_MEASURE_PROBE_LATENCY_H
#define PH_MEASURE_PROBE_LATENCY_H

#include "core/measure/probe_reply.h"

#include <stdbool.h>

/**
   Moves the reply's `start` to the peak of the impulse response, and sets
   `polarity` by that peak's sign. The peak is looked for from a little before
   `start` to `late_seconds` after it. If none stands out, as when the device
   gives only harmonics, `start` stays. A reply on the signal's own clock and
   rate starts on a whole frame.

   Returns false if memory is short.
*/
bool
ph_probe_align(PhProbeReply* reply, double late_seconds);

#endif
