// Measures a tone in one frame of samples, by a windowed least-squares fit of
// frequency, DC and harmonics. It knows nothing of curves.
// All but new and free are real-time safe, though only step is short.

#ifndef PH_MEASURE_METER_H
#define PH_MEASURE_METER_H

#include "core/math/spectrum.h"

#include <stdbool.h>
#include <stddef.h>

/// A frame holds at least this many cycles, and this many samples.
#define PH_METER_MIN_CYCLES 4.0
#define PH_METER_MIN_FRAMES 32U

/// All zeros means: find the tone, and count everything in the standard band.
/// A tone whose frequency is given may be weaker than what surrounds it.
typedef struct {
  double freq_hz;      ///< The fundamental, to within 1%; 0 takes the strongest
  bool exact;          ///< `freq_hz` is exact, so it is not refined
  int max_harmonic;    ///< The highest counted; higher ones count as noise
  double bandwidth_hz; ///< The top of the band, up to half the rate

  /// To follow a tone without a search: the last frame's `anchor`, with its
  /// frequency in `follow_hz`.
  int follow_anchor;
  double follow_hz;
} PhMeterOptions;

typedef enum {
  PH_TONE_STEADY,
  PH_TONE_SILENT,    ///< Nothing but DC
  PH_TONE_TOO_SHORT, ///< Too few cycles or samples
  PH_TONE_UNSTEADY,  ///< Noise, music, or a tone that changes within the frame
} PhToneState;

/**
   Only `state` is set unless it is PH_TONE_STEADY.

   A power here is a sum of squared amplitudes: a full-scale sine has 1.
*/
typedef struct {
  PhToneState state;
  PhSpectrum spectrum; ///< The fundamental's phase is taken as zero
  double phase_rad;    ///< The fundamental's phase at the first sample
  double noise_power;  ///< All in the band that is not a counted harmonic
  double skirt_power;  ///< The part of that which shows the tone to be changing
  double floor_power;  ///< What noise alone would add to harmonics 2 and up
  double submultiple_hz; ///< A strong component at freq/2, freq/3, …; or 0
  int anchor;            ///< The harmonic that the frequency was read from
} PhMeasurement;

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

/// THD+N as a ratio to the fundamental; NaN with no fundamental.
double
ph_measurement_thdn(const PhMeasurement* measurement);

/// The whole signal over its noise and distortion.
double
ph_measurement_sinad_db(const PhMeasurement* measurement);

/// The fundamental over the noise, without the counted harmonics.
double
ph_measurement_snr_db(const PhMeasurement* measurement);

#endif
