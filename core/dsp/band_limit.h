// The zero-phase low-pass that rounds the test tones' corners.
//
// It is a rational function of frequency, so its effect on a piecewise
// polynomial is exact: a polynomial again, plus damped sinusoids that spread
// both ways from each corner. Everything here is real-time safe.

#ifndef PH_DSP_BAND_LIMIT_H
#define PH_DSP_BAND_LIMIT_H

#include <complex.h>

/// The gain is 1 up to the edge and 0 from this multiple of it, within 1e-6.
#define PH_BAND_LIMIT_STOP 1.025

#define PH_BAND_LIMIT_POLES 12

/**
   H(s) = Σ weight/(1 - s/p), where p takes each `pole`, its conjugate, and the
   negatives of both. Frequencies are multiples of the edge.
*/
typedef struct {
  double complex pole[PH_BAND_LIMIT_POLES]; ///< Left of the imaginary axis
  double weight[PH_BAND_LIMIT_POLES];
} PhBandLimit;

/// The gain at `ratio` times the edge.
double
ph_band_limit_gain(double ratio);

void
ph_band_limit_init(PhBandLimit* limit);

#endif
