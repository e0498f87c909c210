// The frame that the meter is measuring, and its band, as the meter's parts
// share them. Frequencies are in cycles a frame, and a power is a sum of
// squared amplitudes. Everything here is real-time safe.

#ifndef PH_MEASURE_METER_FRAME_H
#define PH_MEASURE_METER_FRAME_H

#include "core/measure/meter.h"

#include <stddef.h>

/// The power of -200 dBFS.
#define PH_SILENT_POWER 1e-20

/// A tone that was not named may have this share of its power beside it in all
/// that is no harmonic. More than that is a chord, music or noise.
#define PH_MAX_INHARMONIC_SHARE 0.04

/// What may lie close beside the strongest harmonic, as a share of its power.
/// More shows that the tone changed within the frame.
#define PH_MAX_SKIRT 1e-3

/// A component below the fundamental is reported from this share of its power.
#define PH_MIN_SUBMULTIPLE_SHARE 1e-3

/// A named frequency may be 1% out, and wow may add 0.5% to that.
#define PH_MAX_FREQ_ERROR 0.0152

typedef struct {
  double rate_hz;
  size_t frames;
  PhMeterOptions options;
  double hz_per_cycle;
  double band_low;
  double band_top;

  /// A tone just above the band is still found, to say that no harmonic fits.
  double search_top;
} PhMeterFrame;

PhMeterFrame
ph_meter_frame(double rate_hz, size_t frames, const PhMeterOptions* options);

#endif
