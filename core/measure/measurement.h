// What the meter found in a tone, and the figures that follow from it.
// Everything here is real-time safe.

#ifndef PH_MEASURE_MEASUREMENT_H
#define PH_MEASURE_MEASUREMENT_H

#include "core/math/spectrum.h"
#include "core/measure/weighting.h"

#include <stdbool.h>

/// The largest change of speed, to either side, that is taken for wow or
/// flutter: 0.5%, and a little to spare.
#define PH_MAX_WOW 0.0055

typedef enum {
  PH_TONE_STEADY,
  PH_TONE_SILENT,    ///< Nothing but DC
  PH_TONE_TOO_SHORT, ///< Too few cycles or samples
  PH_TONE_UNSTEADY,  ///< Noise, music, or a tone that changes within the frame
} PhToneState;

/**
   Only `state` is set unless it is PH_TONE_STEADY. It is 64 kB.

   A power here is a sum of squared amplitudes: a full-scale sine has 1.
*/
typedef struct {
  PhToneState state;
  PhSpectrum spectrum; ///< The fundamental's phase is taken as zero
  double phase_rad;    ///< The fundamental's phase at the first sample

  /// The harmonic that the frequency was read from. It is 1 unless the
  /// fundamental is weak or missing.
  int anchor;

  double noise_power; ///< All in the band that is not a counted harmonic
  double floor_power; ///< What noise alone would add to harmonics 2 and up
  double skirt_power; ///< Right beside the tone; it rises if the tone changes

  PhWeighting weighting; ///< The curve that the next two were weighted by
  double weighted_noise_power;
  double weighted_floor_power;

  double spur_amplitude; ///< The largest line in the band that is no harmonic
  double spur_hz;
  double submultiple_hz; ///< A strong component at freq/2, freq/3, …; or 0
  double flutter; ///< The RMS change of speed that was taken out, as a ratio
  bool flutter_unknown; ///< The frame held too few cycles to show any
} PhMeasurement;

/// The power of the harmonics from number `first` up, unweighted.
double
ph_measurement_harmonic_power(const PhMeasurement* measurement, int first);

/// The highest harmonic that both list.
int
ph_shared_harmonics(const PhMeasurement* a, const PhMeasurement* b);

/// THD+N, weighted, over the unweighted fundamental; NaN if there is none.
double
ph_measurement_thdn(const PhMeasurement* measurement);

/// The whole signal over its noise and distortion, from the THD+N.
double
ph_measurement_sinad_db(const PhMeasurement* measurement);

/// The fundamental over the weighted noise, without the counted harmonics.
double
ph_measurement_snr_db(const PhMeasurement* measurement);

/// Whether the tone flutters as one from tape or a turntable does, and not just
/// as a crystal clock drifts. Its level then wavers too.
bool
ph_measurement_flutters(const PhMeasurement* measurement);

/// Whether two measurements have one frequency, allowing for their wow.
bool
ph_same_frequency(const PhMeasurement* a, const PhMeasurement* b);

/// Whether they have one level, to within `tolerance_db`, the noise, and the
/// wavering that comes with flutter.
bool
ph_same_level(const PhMeasurement* a,
              const PhMeasurement* b,
              double tolerance_db);

#endif
