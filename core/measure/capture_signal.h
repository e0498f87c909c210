// The signal that is sent through a device to model it: plucked chords from the
// range of a bass and a guitar, with a wide band of noise, at many levels.
//
// A model is most accurate on signals like the one that it was fitted to, which
// is why this is not a sweep. It is a sum of sines, so every rate gets samples
// of the same waveform, and it never repeats, so its delay is unambiguous.

#ifndef PH_MEASURE_CAPTURE_SIGNAL_H
#define PH_MEASURE_CAPTURE_SIGNAL_H

#include <stddef.h>

#define PH_CAPTURE_SECONDS 9.6

size_t
ph_capture_frames(double rate_hz);

/**
   Writes ph_capture_frames() samples, which start and end at zero, and reach
   `peak` without passing it.

   `made_at_hz` is the rate at which the signal was sent, which is `rate_hz`
   unless the reply was recorded at another. Under 36 kHz it limits the band.
*/
void
ph_capture_signal(float* samples,
                  double rate_hz,
                  double made_at_hz,
                  double peak);

#endif
