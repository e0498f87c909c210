// Chooses, among the steady tones of a recording, the one that was meant as the
// test tone. It tells that from a note in music, and from hum between sounds.

#ifndef PH_MEASURE_MAIN_TONE_H
#define PH_MEASURE_MAIN_TONE_H

#include "core/measure/steady_tone.h"

#include <stdbool.h>

/// Later failures say more, so the highest among several channels is reported.
typedef enum {
  PH_STEADY_FOUND,
  PH_STEADY_SILENT,
  PH_STEADY_TOO_SHORT,
  PH_STEADY_NONE,    ///< Nothing holds still: noise, music or a sweep
  PH_STEADY_MINOR,   ///< The tone is only a note, or hum, beside other sound
  PH_STEADY_SEVERAL, ///< The tone is one of three or more pitches
} PhSteadyStatus;

typedef struct {
  PhSteadyStatus status;
  PhSteadyTone tone; ///< Its `sample_count` is 0 if nothing was steady
  double other_hz;   ///< A tone of another pitch that is about as loud; or 0
  bool varies; ///< The same pitch is also steady with another level or THD
} PhMainTone;

#define PH_LEVEL_HISTOGRAM_SIZE 1024
#define PH_MAX_PITCHES 16

/// How long, and how loud, one pitch was steady.
typedef struct {
  double freq_hz;
  double seconds;
  double energy;
} PhPitchTotal;

/// It starts as all zeros but for the first three fields.
typedef struct {
  double rate_hz;
  bool named; ///< The tone's frequency was named, so any that is found will do
  double* samples; ///< Room for those of any tone

  /// A histogram of the time spent at each level, in steps of half a decibel.
  double seconds[PH_LEVEL_HISTOGRAM_SIZE];

  PhPitchTotal pitches[PH_MAX_PITCHES]; ///< The strongest that were steady
  double steady_energy;                 ///< Of all pitches, listed or not
  PhMainTone result;
} PhToneChooser;

/// Counts a stretch of any sound. A full-scale sine has a power of 1.
void
ph_chooser_add_sound(PhToneChooser* chooser, double power, double seconds);

/// Offers a tone. They come in the order of the recording.
void
ph_chooser_add_tone(PhToneChooser* chooser, const PhSteadyTone* tone);

/// Whether the sound so far at about this power has been mostly music or noise.
/// A short tone among that would be taken for a note, so it need not be sought.
bool
ph_chooser_is_music(const PhToneChooser* chooser, double power);

/// Completes `result`.
void
ph_chooser_finish(PhToneChooser* chooser);

#endif
