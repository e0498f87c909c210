// The test tones as ideal, continuous-time waves.
// Everything here is real-time safe.

#ifndef PH_MATH_WAVE_H
#define PH_MATH_WAVE_H

#include "core/math/poly.h"

#include <stdbool.h>

/// At phase zero each wave is at the middle of the part described.
typedef enum {
  PH_WAVE_SINE,     ///< cos θ
  PH_WAVE_SQUARE,   ///< +1 for half the period, else -1
  PH_WAVE_TRIANGLE, ///< The peak
  PH_WAVE_SAW,      ///< The rising ramp
  PH_WAVE_PULSE,    ///< +1 for `duty` of the period, else -1
  PH_WAVE_POLY,  ///< `shape` on -1…1, scaled to a peak of 1; its DC is kept
  PH_WAVE_BURST, ///< A sine under `shape` for `duty` of each burst period
} PhWave;

#define PH_MIN_DUTY 0.01
#define PH_MAX_DUTY 0.99

typedef struct {
  PhWave wave;
  double freq_hz;   ///< From PH_MIN_FREQ_HZ to ph_tone_max_freq_hz()
  double amplitude; ///< The peak of the ideal waveform
  double phase_rad; ///< At the first sample
  double duty;      ///< Pulse and burst
  PhPoly shape;     ///< Polynomial wave and burst; not zero everywhere
  double burst_hz;  ///< Bursts a second. The first starts at the first sample.
} PhTone;

/// A full-scale 997 Hz sine; duty 0.5, shape 1 - x², two bursts a second.
PhTone
ph_tone_default(void);

/// Whether two tones are the same but for amplitude and phase.
bool
ph_tone_same_form(const PhTone* a, const PhTone* b);

/// The plugin's list of shapes has this many entries.
#define PH_SHAPE_COUNT 6

/// Entry `index` of the plugin's list of shapes; 0 is 1 - x².
PhPoly
ph_wave_shape(int index);

/// A part of a period on which a wave is one polynomial.
typedef struct {
  double start; ///< In periods
  double width; ///< In periods
  PhPoly poly;  ///< In the power basis, on -1…1 across the piece
} PhWavePiece;

#define PH_MAX_WAVE_PIECES 2

/// One period, with a peak of 1, as pieces in order of time.
typedef struct {
  int count;
  PhWavePiece pieces[PH_MAX_WAVE_PIECES];
} PhWaveform;

/// The period of `tone` at phase zero. For a burst this is its envelope.
PhWaveform
ph_waveform(const PhTone* tone);

#endif
