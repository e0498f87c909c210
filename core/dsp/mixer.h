// The state of the end of one channel: DC block, dry delay, mix and gain.
// The work is in kernels/mix.c. Everything here is real-time safe.

#ifndef PH_DSP_MIXER_H
#define PH_DSP_MIXER_H

#include "core/dsp/ramp.h"
#include "core/dsp/shaper.h"

#include <complex.h>
#include <stddef.h>
#include <stdint.h>

/**
   The DC block's low-pass steps this many frames at a time, for each frame, so
   that neighbouring frames do not wait for each other.
*/
#define PH_DC_STRIDE 16U

/// A step sums a stride of samples: as this many sums of this many.
#define PH_DC_TAPS 4

typedef struct {
  double near[PH_DC_TAPS]; ///< For neighbouring samples
  double far[PH_DC_TAPS];  ///< For the sums of those
  double decay;            ///< Over a stride
} PhDcTaps;

/// The output is the sum of three signals, each times its gain.
typedef struct {
  PhRamp dc_block; ///< From 0 for off to 1 for on
  PhRamp wet;
  PhRamp dry;
  PhRamp bypass;
} PhMixerGains;

typedef struct {
  PhWideStream wet; ///< From the filter
  PhStream dry;     ///< The input or the test tone
  PhStream input;   ///< For bypass, which has no test tone

  /// The low-passed wet signal
  alignas(PH_ALIGN) double lows[PH_DC_STRIDE + PH_CHUNK];
  PhDcTaps dc_taps;
  double dc_gain;
  size_t latency;
  size_t history; ///< Of the two delayed streams
  uint32_t clock; ///< Counts frames, for the dither
} PhMixer;

void
ph_mixer_reset(PhMixer* mixer, double rate_hz, size_t latency);

/// Clears states that have died away, before they can become denormal.
void
ph_mixer_flush(PhMixer* mixer);

double complex
ph_dc_block_response(double rate_hz, double freq_hz);

#endif
