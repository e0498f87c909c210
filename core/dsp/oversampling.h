// The design of the linear-phase FIR filters that raise and lower the rate.
//
// Each stage doubles or halves it. Stage 0 lies next to the base rate, and is
// long because its transition band is narrow. The other stages are short.
//
// The interpolation filters are all half-band, and put images 150 dB down,
// since a curve of degree 16 can raise an image by 30 dB. The decimation
// filters put aliases 130 dB down. The last of them is closed from half the
// base rate, so nothing folds back even above the measuring band.

#ifndef PH_DSP_OVERSAMPLING_H
#define PH_DSP_OVERSAMPLING_H

#include "core/dsp/antialias.h"

#include <stdbool.h>
#include <stddef.h>

#define PH_MAX_STAGES 4
#define PH_MAX_FACTOR 16

/// No filter has more pairs of taps at any rate, nor have all of them in
/// series.
#define PH_MAX_PAIRS 168

/// No short filter has more.
#define PH_MAX_SHORT_PAIRS 10

/// Symmetric taps, in pairs from the centre outward.
typedef struct {
  int pairs;
  float taps[PH_MAX_PAIRS];
  double wide[PH_MAX_PAIRS]; ///< The same, before rounding
} PhTaps;

/// A half-band filter is held as its taps other than the centre, doubled. They
/// interpolate the point halfway between their two innermost samples.
typedef struct {
  PhAntialias antialias[PH_MAX_STAGES]; ///< For 2x and up

  PhTaps up[PH_MAX_STAGES];      ///< Half-band, for single precision
  PhTaps wide_up[PH_MAX_STAGES]; ///< Half-band, for double precision

  /// Half-band, but for stage 0: these are its taps at half frames.
  PhTaps down[PH_MAX_STAGES];

  /// Stage 0's taps at whole frames. The first is half the centre tap, since
  /// both samples of its pair are the centre.
  PhTaps down_whole;

  size_t latency; ///< In frames, at 16x; lower factors are delayed to match
} PhOversampling;

void
ph_oversampling_init(PhOversampling* design, double rate_hz);

/// How many stages a factor has.
int
ph_oversampling_stages(int factor);

/// The gain of upsampling, at `freq` cycles a frame. The two precisions agree
/// within 1e-7. Real-time safe.
double
ph_oversampling_up_gain(const PhOversampling* design, int factor, double freq);

/// The gain of decimation. Real-time safe.
double
ph_oversampling_down_gain(const PhOversampling* design,
                          int factor,
                          double freq);

/// The frames of delay through `stages` stages, up and down, with the
/// antialiasing between them.
size_t
ph_oversampling_delay(const PhOversampling* design, int stages);

/// The pairs of taps in a short interpolation filter. Double precision has one
/// more, which fits in the same delay.
static inline int
ph_up_pairs(int stage, bool wide)
{
  return (const int[]){9, 6, 4}[stage - 1] + wide;
}

/// The pairs of taps in a short decimation filter.
static inline int
ph_down_pairs(int stage)
{
  return (const int[]){8, 5, 4}[stage - 1];
}

/// The frames of delay in an interpolation filter.
static inline int
ph_up_delay(int stage, int pairs)
{
  return (pairs + (1 << stage) - 1) >> stage;
}

/// The frames of delay in a decimation filter.
static inline int
ph_down_delay(int stage, int pairs)
{
  return ph_up_delay(stage, pairs - 1);
}

#endif
