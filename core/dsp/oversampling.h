// The design of the linear-phase oversampling filters.
//
// Each stage doubles the rate. Going up, all are half-band filters that put
// images 150 dB down: a curve of degree 16 can raise an image by 30 dB. Coming
// down, the last stage is a full filter that is 130 dB down from half the
// sample rate, so that nothing folds back even above the measuring band.

#ifndef PH_DSP_OVERSAMPLING_H
#define PH_DSP_OVERSAMPLING_H

#include <stddef.h>

#define PH_MAX_STAGES 4
#define PH_MAX_FACTOR 16

/// Pairs of taps in the half-band filters of stages 2, 3 and 4.
#define PH_PAIRS_2 9
#define PH_PAIRS_3 6
#define PH_PAIRS_4 4

/// No filter has more, at any rate.
#define PH_MAX_PAIRS 100

/// Symmetric taps, in pairs from the centre outward.
typedef struct {
  int pairs;
  float taps[PH_MAX_PAIRS];
  double wide[PH_MAX_PAIRS]; ///< The same, before rounding
} PhTaps;

typedef struct {
  /// Each gives the sample halfway between its two innermost ones.
  PhTaps halfway[PH_MAX_STAGES];

  /// The way up for steep curves. The short stages have one pair more than in
  /// `halfway`, which fits in the same delay.
  PhTaps steep[PH_MAX_STAGES];

  /// The last stage down, on the samples at whole and at half frames.
  /// `whole.taps[0]` is half the centre tap, as both of its pair are the
  /// centre.
  PhTaps whole;
  PhTaps half;

  size_t latency; ///< Of 16x; lower factors are delayed to match
} PhOversampling;

void
ph_oversampling_init(PhOversampling* design, double rate_hz);

/// How many stages a factor has.
int
ph_oversampling_stages(int factor);

/// The gain on the way up at `freq` cycles a frame: that of `steep`, which
/// `halfway` follows within 1e-7. Real-time safe.
double
ph_oversampling_up_gain(const PhOversampling* design, int factor, double freq);

/// The gain on the way down. Real-time safe.
double
ph_oversampling_down_gain(const PhOversampling* design,
                          int factor,
                          double freq);

/// The frames of delay in going up from `phases` samples a frame.
static inline int
ph_up_delay(int pairs, int phases)
{
  return (pairs + phases - 1) / phases;
}

/// The frames of delay in coming down to `phases` samples a frame.
static inline int
ph_down_delay(int pairs, int phases)
{
  return (pairs + phases - 2) / phases;
}

/// The frames of delay in going up through `stages` stages.
int
ph_oversampling_up_delay(const PhOversampling* design, int stages);

/// The frames of delay in `stages` stages, up and down.
size_t
ph_oversampling_delay(const PhOversampling* design, int stages);

#endif
