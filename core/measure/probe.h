// Measures everything in a device's reply to the probe signal. It knows nothing
// of curves.

#ifndef PH_MEASURE_PROBE_H
#define PH_MEASURE_PROBE_H

#include "core/math/imd.h"
#include "core/measure/meter.h"
#include "core/measure/probe_reply.h"

#include <complex.h>
#include <stdbool.h>

#define PH_PROBE_MAX_RESPONSE 48
#define PH_PROBE_MAX_STEPS 17

/// Harmonics up to this one each get a noise floor.
#define PH_PROBE_HARMONICS 5

typedef struct {
  double freq_hz;

  /// With the latency taken out, and any inversion left in. NaN if the tone was
  /// not steady.
  double complex gain;
} PhProbeGain;

/// One tone. Frequencies are on the signal's clock.
typedef struct {
  PhProbePart part;
  PhMeasurement measurement;

  /// The amplitude that noise alone would give each harmonic from 2 up.
  double floors[PH_PROBE_HARMONICS + 1];
} PhProbeTone;

typedef struct {
  bool sent;  ///< Both rates can carry the test
  bool found; ///< Both tones came through, so the rest is set
  PhImd figures;
  double floor; ///< The total that noise alone would give
} PhProbeImd;

/// It is over 2 MB. A power is a sum of squared amplitudes.
typedef struct {
  int response_count;
  PhProbeGain response[PH_PROBE_MAX_RESPONSE];

  int level_count; ///< From the lowest to the highest level
  PhProbeTone by_level[PH_PROBE_MAX_STEPS];

  /// Tones at the highest level. The first `freq_count` have harmonics in the
  /// band, and the rest only tell of aliasing.
  int freq_count;
  int loud_count;
  PhProbeTone by_freq[PH_PROBE_MAX_STEPS];

  /// The one from PH_PROBE_REFERENCE_HZ up that has the largest line that is no
  /// harmonic; NULL if none was steady.
  const PhProbeTone* worst_aliasing;

  double noise_powers[PH_WEIGHTING_CCIR_RMS + 1]; ///< In silence, by weighting
  double silence_spur;     ///< The amplitude of the largest line in silence
  double dynamic_range_db; ///< NaN if its tone was not steady

  PhProbeImd smpte;
  PhProbeImd ccif;

  /// Where a tone first breaks, in seconds of the reply; NaN if none does.
  double dropout_seconds;
} PhProbe;

/**
   Measures an aligned reply. `band` gives the band's edges, which hold
   PH_PROBE_REFERENCE_HZ, and the weighting of THD+N. Returns false if memory is
   short.
*/
bool
ph_probe_measure(PhProbe* probe,
                 const PhProbeReply* reply,
                 const PhMeterOptions* band);

/// Whether the tone is one of those that are searched for aliases.
bool
ph_probe_shows_aliasing(const PhProbeTone* tone);

/// The THD that noise alone would give a steady tone; NaN if it has no THD.
double
ph_probe_thd_floor(const PhProbeTone* tone);

/// The same for the THD+N.
double
ph_probe_thdn_floor(const PhProbeTone* tone);

/// Whether a figure stands 10 dB clear of its floor. Both are amplitudes or
/// ratios.
bool
ph_probe_is_clear(double value, double floor);

#endif
