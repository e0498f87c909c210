// A low-pass of any length that can be centred between samples, to -160 dB.

#ifndef PH_FIT_INTERPOLATOR_H
#define PH_FIT_INTERPOLATOR_H

#include "core/fit/excerpts.h"

#define PH_INTERPOLATOR_PHASES 128
#define PH_MAX_TAPS (2 * PH_MAX_REACH_FRAMES)

/// A Kaiser-windowed sinc, tabled at even fractions of a frame.
typedef struct {
  int taps;
  double table[PH_INTERPOLATOR_PHASES + 3][PH_MAX_TAPS];
} PhInterpolator;

/// `cutoff` is in cycles a frame, and `reach` is a multiple of 4.
void
ph_interpolator_init(PhInterpolator* filter,
                     double cutoff,
                     int reach,
                     double beta);

/// The taps that give the signal at frame n + `fraction`, with 0 ≤ fraction ≤
/// 1, from the frames n - reach + 1 to n + reach.
void
ph_interpolator_taps(const PhInterpolator* filter,
                     double fraction,
                     double* taps);

/// Reads `count` frames of the wet stretch: the replies to every `stride`th dry
/// frame from `first`.
void
ph_interpolator_read(const PhInterpolator* filter,
                     const PhStretch* wet,
                     const PhDelay* delay,
                     long first,
                     int stride,
                     int count,
                     double* samples);

#endif
