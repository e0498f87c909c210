// Reads a signal between its samples, with a Kaiser-windowed sinc.
//
// The error is under -85 dB up to 0.45 of the sample rate, and is zero at a
// whole position. ph_sinc_read() is real-time safe.

#ifndef PH_MATH_SINC_H
#define PH_MATH_SINC_H

#include <stddef.h>

/// Half of these lie to each side of the position that is read.
#define PH_SINC_TAPS 64

/// The polyphase table divides a sample into this many. A read interpolates
/// between the nearest two.
#define PH_SINC_PHASES 192

/// It is 99 kB.
typedef struct {
  double taps[PH_SINC_PHASES + 1][PH_SINC_TAPS];
} PhSinc;

void
ph_sinc_init(PhSinc* sinc);

/// The signal at `position`, which is finite. It is zero beyond its samples.
double
ph_sinc_read(const PhSinc* sinc,
             const double* samples,
             size_t count,
             double position);

#endif
