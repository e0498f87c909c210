// Finds the steady tone in a recording of any length, and measures it there.
//
// Overlapping frames are measured one by one. Neighbours that agree form a run,
// whose first and last frames are dropped and whose others are averaged. A tone
// too short for that is looked for in the loudest second. Memory is constant.

#ifndef PH_MEASURE_STEADY_H
#define PH_MEASURE_STEADY_H

#include "core/measure/meter.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
  PH_STEADY_FOUND,
  PH_STEADY_SILENT,
  PH_STEADY_TOO_SHORT,
  PH_STEADY_NONE,    ///< Nothing holds still: noise, music or a sweep
  PH_STEADY_MINOR,   ///< The span is only a note, or hum, beside other sound
  PH_STEADY_SEVERAL, ///< The span is one of three or more pitches
} PhSteadyVerdict;

/// A stretch of steady tone. It is 64 kB.
typedef struct {
  PhMeasurement measurement; ///< Its `phase_rad` is zero
  uint64_t start;            ///< The first sample, counted from 0
  uint64_t length;           ///< In samples; 0 if there is no span
  bool clipped;              ///< Its peaks are cut off at full scale
} PhSpan;

typedef struct {
  PhSteadyVerdict verdict;
  PhSpan span;
  double rival_hz; ///< A tone of another pitch that is about as loud; or 0
  bool varies;     ///< The same pitch is also steady at another level or timbre
  bool wavers;     ///< The harmonics keep changing under a steady fundamental
  const double* samples; ///< The span's first second, or all of it
  size_t sample_count;
} PhSteadyResult;

typedef struct PhSteady PhSteady;

/// A meter that is large enough. The finders of one thread can share it.
PhMeter*
ph_steady_meter_new(double rate_hz);

/// Returns NULL if memory is short. The meter must outlast the finder.
PhSteady*
ph_steady_new(PhMeter* meter, double rate_hz, const PhMeterOptions* options);

void
ph_steady_free(PhSteady* steady);

/// Takes `count` finite samples that lie `stride` apart, in any chunks.
void
ph_steady_feed(PhSteady* steady,
               const double* samples,
               size_t count,
               size_t stride);

/// Ends the recording. The result lasts as long as the finder.
const PhSteadyResult*
ph_steady_finish(PhSteady* steady);

/// Whether a frequency is that of mains hum, or twice it.
bool
ph_is_hum(double freq_hz);

#endif
