// Measures a tone in one frame of samples, by a windowed least-squares fit of
// frequency, DC and harmonics. Wow and flutter are taken out first. It knows
// nothing of curves.
//
// All but new and free are real-time safe, though only step is short.

#ifndef PH_MEASURE_METER_H
#define PH_MEASURE_METER_H

#include "core/measure/measurement.h"

#include <stdbool.h>
#include <stddef.h>

/// A frame holds at least this many cycles, and this many samples.
#define PH_METER_MIN_CYCLES 4.0
#define PH_METER_MIN_FRAMES 32U

/// All zeros means: find the tone, and count everything in the standard band.
/// A tone whose frequency is named may be weaker than what surrounds it.
typedef struct {
  double freq_hz;      ///< The fundamental, to within 1%; 0 takes the strongest
  bool exact;          ///< `freq_hz` is exact, and has no flutter
  int max_harmonic;    ///< The highest counted; higher ones count as noise
  double bandwidth_hz; ///< The top of the band, up to half the rate
  double highpass_hz;  ///< The bottom of the band, which is below the tone
  PhWeighting weighting; ///< Of the THD+N and the noise

  /// To track a tone without a new search, set these to the last measurement's
  /// `anchor` and fundamental frequency.
  int follow_anchor;
  double follow_hz;
} PhMeterOptions;

/// The edges of the band that the options ask for.
double
ph_meter_band_low_hz(const PhMeterOptions* options);

double
ph_meter_band_top_hz(const PhMeterOptions* options, double rate_hz);

typedef struct PhMeter PhMeter;

/// Returns NULL if the rate is out of range or memory is short.
PhMeter*
ph_meter_new(double rate_hz, size_t max_frames);

void
ph_meter_free(PhMeter* meter);

/**
   Measures in one call. `frames` is at most the meter's `max_frames`; a third
   of a second suits most uses. The result lasts until the next run or start.
*/
const PhMeasurement*
ph_meter_run(PhMeter* meter,
             const double* samples,
             size_t frames,
             const PhMeterOptions* options);

/// Begins a measurement in short steps. The samples must last until it is done.
void
ph_meter_start(PhMeter* meter,
               const double* samples,
               size_t frames,
               const PhMeterOptions* options);

/// Works until `budget` (see work.h) is spent. Returns the result when done.
const PhMeasurement*
ph_meter_step(PhMeter* meter, double* budget);

/**
   The last frame as it was fitted: the samples that were given, or a copy with
   the flutter taken out. The first and last few milliseconds of a copy are not
   valid, so use it under a window. It lasts as long as the result.
*/
const double*
ph_meter_samples(const PhMeter* meter);

#endif
