// Finds the probe signal's markers in a recording, with a matched filter.

#ifndef PH_MEASURE_PROBE_MARKER_H
#define PH_MEASURE_PROBE_MARKER_H

#include <stdbool.h>
#include <stddef.h>

#define PH_PROBE_MAX_MARKERS 64

typedef struct {
  int count;
  double frames[PH_PROBE_MAX_MARKERS]; ///< Where each starts, in rising order
} PhProbeMarkers;

/**
   Lists what resembles the marker's harmonic `harmonic`, which is 1 or 2,
   whatever its level and polarity. Returns false if memory is short.
*/
bool
ph_probe_find_markers(PhProbeMarkers* markers,
                      const float* samples,
                      size_t frames,
                      double rate_hz,
                      int harmonic);

#endif
