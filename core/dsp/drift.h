// A gain that drifts slowly about 1. The oversampled path runs at this gain,
// and takes it out again for the curve's argument and at the end.
//
// The samples of 4 kHz at 48 kHz repeat every 12 frames. At a fixed gain every
// rounding error would too, and so add to the harmonics. Noise would have to
// be many times louder than those errors to spread them as well. A ramp adds
// nothing, since a linear-phase filter only delays it where it is flat.

#ifndef PH_DSP_DRIFT_H
#define PH_DSP_DRIFT_H

#include <stdint.h>
#include <stdlib.h>

/**
   The gain less 1, at frame `clock`: a triangle wave of peak 3e-5. That is so
   small that 1 - drift undoes 1 + drift to -180 dB. With a power of two for its
   slope, some errors would repeat every 8 frames.
*/
static inline float
ph_drift(uint32_t clock)
{
  return (float)(abs((int32_t)(clock % 8192U) - 4096) - 2048) * 1.47e-8F;
}

#endif
