// A device's reply to the probe signal, and how the signal is found in it.

#ifndef PH_MEASURE_PROBE_REPLY_H
#define PH_MEASURE_PROBE_REPLY_H

#include "core/measure/probe_signal.h"

#include <stdbool.h>
#include <stddef.h>

/// A reply may be longer or shorter than the signal by this share. That takes
/// in a file that was made at 44.1 kHz and played at 48 kHz.
#define PH_PROBE_MAX_CLOCK_ERROR 0.1

typedef struct {
  const float* samples;
  size_t frames;
  double rate_hz;

  PhProbeSignal signal;
  double start; ///< The frame at which the signal starts; it may be negative
  double frames_per_second; ///< Of the signal: `rate_hz` if they share a clock
  int polarity; ///< 1, or -1 if the reply is inverted, or 0 if that is unknown
} PhProbeReply;

/// Of several searches, the highest status is the one to report.
typedef enum {
  PH_PROBE_ABSENT,
  PH_PROBE_UNREADABLE, ///< Both markers are there, but the code is garbled
  PH_PROBE_CUT_SHORT,  ///< The first marker and the code are there, but no end
  PH_PROBE_FOUND,
  PH_PROBE_NO_MEMORY,
} PhProbeStatus;

/**
   Finds the first whole signal in a reply whose first three fields are set, by
   its markers. It sets `signal` and `frames_per_second`, and `start` to within
   a few milliseconds.
*/
PhProbeStatus
ph_probe_find(PhProbeReply* reply);

/// The place in the reply, in frames, of a time in the signal.
double
ph_probe_reply_frame(const PhProbeReply* reply, double seconds);

/// Copies samples from frame `first`. Those outside the reply are zero.
void
ph_probe_reply_copy(const PhProbeReply* reply,
                    double first,
                    size_t count,
                    double* samples);

#endif
