// The audio path of up to two channels, from the input to the output, with the
// ramps and cross-fades that join one set of settings to the next.
// All but init are real-time safe.

#ifndef PH_DSP_CHAIN_H
#define PH_DSP_CHAIN_H

#include "core/dsp/filter.h"
#include "core/dsp/kernels.h"
#include "core/dsp/path.h"

#include <stdbool.h>
#include <stddef.h>

#define PH_CHAIN_CHANNELS 2

/// Where there are two of a thing, a PhSwitch says which is in use.
typedef struct {
  PhShaper shapers[2];
  PhMixer mixer;
  PhFilter filters[2];
} PhChannel;

typedef struct {
  PhChannel channels[PH_CHAIN_CHANNELS];

  PhRamp log_drive;
  PhRamp drive; ///< Follows `log_drive`
  PhShaperCurve curve;
  PhRamp log_freq;
  PhRamp log_q;
  PhMixerGains gains;
  PhSwitch shaper_switch;
  PhSwitch filter_switch;
  size_t ramping; ///< Frames until every ramp has been seen at rest

  PhPath path;
  PhOversampling design;
  const PhKernels* kernels;
  double rate_hz;
  int channel_count;
  size_t clock; ///< Frames since states were last flushed
} PhChain;

/// Prepares a zeroed chain. Set it at once before it is run.
void
ph_chain_init(PhChain* chain,
              double rate_hz,
              int channels,
              const PhKernels* kernels);

/// Forgets all audio. Set it at once before it is run.
void
ph_chain_reset(PhChain* chain);

void
ph_chain_set(PhChain* chain, const PhPath* path, bool enabled, bool at_once);

/// The length of the next chunk, when `frames` remain.
size_t
ph_chain_limit(const PhChain* chain, size_t frames);

/**
   Processes a chunk, from the `input` and `dry` streams of each channel's mixer
   to `out[channel] + at`. Returns the most frames over the limit in a channel.
*/
size_t
ph_chain_run(PhChain* chain, float* const* out, size_t at, size_t frames);

#endif
