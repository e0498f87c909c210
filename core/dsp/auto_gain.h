// The gain that gives the wet signal the dry one's loudness: the root of the
// ratio of their K-weighted powers (ITU-R BS.1770), summed over the channels.
// Both are averaged over seconds, so the gain does not follow single notes.
// Everything here is real-time safe.

#ifndef PH_DSP_AUTO_GAIN_H
#define PH_DSP_AUTO_GAIN_H

#include "core/dsp/chunk.h"
#include "core/dsp/eq.h"
#include "core/dsp/forgetting.h"

#include <stddef.h>

/// The gain stays within plus or minus this.
#define PH_MAX_AUTO_GAIN_DB 48.0

/// One signal's loudness. The second average removes a low tone's ripple.
typedef struct {
  PhEq weightings[PH_MAX_CHANNELS];
  double power;
  double smooth_power;
} PhLoudness;

typedef struct {
  PhLoudness dry;
  PhLoudness wet;
  PhForgetting forgetting;
  double max_rise; ///< The most that the gain is multiplied by in one frame
  double gain;
} PhAutoGain;

/// The K-weighting, as two bands of an EQ.
PhEqSpec
ph_k_weighting(void);

/// Forgets all audio, and starts from `gain`.
void
ph_auto_gain_reset(PhAutoGain* auto_gain, double rate_hz, double gain);

/// Takes a chunk of each channel, dry and wet in step, and writes the gains.
void
ph_auto_gain_run(PhAutoGain* auto_gain,
                 PhEqKernel kernel,
                 const float* const* dry,
                 const double* const* wet,
                 int channels,
                 double* gains,
                 size_t frames);

#endif
