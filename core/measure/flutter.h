// Takes wow and flutter out of a frame, so that a tone from tape or a turntable
// can be measured as a steady one.
//
// The tone's phase is read in short, overlapping windows. Where it departs from
// a straight line, the recording ran fast or slow, so the frame is resampled at
// the times when a steady tone would have had each phase. That steadies the
// harmonics too. Noise and hum move a tone's amplitude as much as its phase,
// which is how they are told from flutter.
//
// All but new and free are real-time safe.

#ifndef PH_MEASURE_FLUTTER_H
#define PH_MEASURE_FLUTTER_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
  const double* samples;
  size_t frames;
  double dc;
  double omega; ///< Of the fundamental, in radians a sample, to within 1.5%
  int harmonic; ///< The one whose phase is read
} PhFlutterTone;

typedef struct {
  const double* samples; ///< Resampled if `flutter` is above 0; else as given
  double omega;          ///< The fundamental's mean in the frame
  double flutter;        ///< The RMS change of speed, as a ratio; or 0
  double sideband_share; ///< The flutter's power, over that of the harmonic
  bool too_short; ///< The frame holds under eight cycles, so nothing was read
} PhFlutterResult;

typedef struct PhFlutterCorrector PhFlutterCorrector;

/// Returns NULL if memory is short.
PhFlutterCorrector*
ph_flutter_corrector_new(double rate_hz, size_t max_frames);

void
ph_flutter_corrector_free(PhFlutterCorrector* corrector);

/// Begins a frame. Its samples must last until it is done.
void
ph_flutter_corrector_start(PhFlutterCorrector* corrector,
                           const PhFlutterTone* tone);

/// Takes one short step, and charges `budget`. Returns the result when done.
const PhFlutterResult*
ph_flutter_corrector_step(PhFlutterCorrector* corrector, double* budget);

#endif
