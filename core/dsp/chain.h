// The signal path of up to two channels, and the ramps of its settings.
// All but the context's init are real-time safe.
//
//   dry ─┬─ pre EQ ─ drive ─ bias ─ shaper ─ + ─ post stages ─ wet gain ─┬─ out
//        └─ delay ────────────────┬─ clean ──┘                           │
//                                 └───────────────────── dry gain ───────┘
//
// The post stages are the post EQ, the filter and the DC block. The two gains
// take in the mix and the output gain, and the wet one also the auto gain. The
// delta signal leaves the shaper beside the wet one, and has its own copy of
// the post stages.

#ifndef PH_DSP_CHAIN_H
#define PH_DSP_CHAIN_H

#include "core/dsp/auto_gain.h"
#include "core/dsp/dc_block.h"
#include "core/dsp/delta.h"
#include "core/dsp/eq.h"
#include "core/dsp/filter.h"
#include "core/dsp/kernels.h"
#include "core/dsp/path.h"

#include <stdbool.h>
#include <stddef.h>

/// What depends on the machine and the sample rate alone.
typedef struct {
  PhOversampling design;
  PhTaps linear_paths[PH_MAX_STAGES + 1]; ///< For each factor
  const PhKernels* kernels;
  double rate_hz;
  int channels;
} PhChainContext;

typedef struct {
  PhDcBlock dc_block;
  PhEq eq;
  PhFilter filter;
} PhPostStages;

typedef struct {
  PhStream dry;

  // The last chunk, at four places on the path.
  alignas(PH_ALIGN) double driven[PH_CHUNK];     ///< At the shaper's input
  alignas(PH_ALIGN) double mixed[PH_CHUNK];      ///< The output without `delta`
  alignas(PH_ALIGN) double distortion[PH_CHUNK]; ///< The output with it
  alignas(PH_ALIGN) double out[PH_CHUNK];

  PhShaper shaper;
  PhPostStages post;
  PhDelta delta;
  PhPostStages delta_post;
  PhEq pre;
  double bias_powers[PH_BIAS_POLES];
  bool has_distortion; ///< `distortion` is being computed
} PhChannel;

/// This holds ramps and nothing else, so that they can be run as an array.
typedef struct {
  PhRamp log_drive;
  PhBiasRamps bias;
  PhRamp clean;
  PhRamp log_freq;
  PhRamp log_q;
  PhRamp wet;
  PhRamp dry;
} PhChainRamps;

typedef struct {
  PhChannel channels[PH_MAX_CHANNELS];
  union {
    PhChainRamps ramps;
    PhRamp ramp_list[sizeof(PhChainRamps) / sizeof(PhRamp)];
  };
  PhRamp drive; ///< Follows `ramps.log_drive`
  PhShaperCurve curve;
  PhAutoGain auto_gain;
  PhPath path;
  const PhChainContext* context;
  size_t ramping; ///< Frames until every ramp has been seen at rest
} PhChain;

/// Designs the filters. `scratch` is any shaper that is not in use.
void
ph_chain_context_init(PhChainContext* context,
                      double rate_hz,
                      int channels,
                      const PhKernels* kernels,
                      PhShaper* scratch);

/// Forgets all audio, and takes `path` at once. `context` must outlive it.
/// `clock` is the number of the next frame, which the dither depends on.
void
ph_chain_reset(PhChain* chain,
               const PhChainContext* context,
               const PhPath* path,
               uint32_t clock);

/**
   Ramps to `path`, which is `change_db` away. Its switches, such as the
   oversampling factor, must be those of the last reset.
*/
void
ph_chain_set(PhChain* chain, const PhPath* path, double change_db);

/**
   Processes a chunk from each channel's `dry` to its `out`. The channel
   `metered`, or none for -1, gets its `distortion` even with `delta` off.
   Returns the most frames over the limit in a channel.
*/
size_t
ph_chain_run(PhChain* chain, int metered, size_t frames);

/// Clears states that have died away, before they can become denormal.
void
ph_chain_flush(PhChain* chain);

#endif
