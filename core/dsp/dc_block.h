// The DC block: a first-order high-pass under the bilinear transform. The loop
// is in kernels/mix.c. Everything here is real-time safe.

#ifndef PH_DSP_DC_BLOCK_H
#define PH_DSP_DC_BLOCK_H

#include "core/dsp/chunk.h"

#include <complex.h>
#include <stdalign.h>

#define PH_DC_BLOCK_HZ 5.0

/// Each value of the low-pass follows from the one this many frames before, so
/// that a whole vector of them can be computed at once.
#define PH_DC_STRIDE 16U

/// The inputs in between are summed in two passes of this many taps.
#define PH_DC_TAPS 4

typedef struct {
  double near[PH_DC_TAPS]; ///< For neighbouring samples
  double far[PH_DC_TAPS];  ///< For the sums of those
  double decay;            ///< Over a stride
} PhDcTaps;

/// The output is gain·(in[n] - low[n]), where
/// low[n] = pole·low[n - 1] + (1 - pole)·in[n - 1].
typedef struct {
  alignas(PH_ALIGN) double in[2 * PH_DC_STRIDE + PH_CHUNK]; ///< History first
  alignas(PH_ALIGN) double low[PH_DC_STRIDE + PH_CHUNK];
  PhDcTaps taps;
  double gain;
} PhDcBlock;

void
ph_dc_block_reset(PhDcBlock* block, double rate_hz);

/// Clears states that have died away, before they can become denormal.
void
ph_dc_block_flush(PhDcBlock* block);

double complex
ph_dc_block_response(double rate_hz, double freq_hz);

#endif
