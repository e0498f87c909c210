// The EQ's sections as a pipeline: in each step, section j works on the frame
// that entered j steps before, so all sections run side by side in the vectors'
// lanes. The pipeline fills and drains within a call, and so adds no latency.

#include "core/dsp/kernels/vector.h"

#define GROUPS (PH_EQ_SECTIONS / WIDE_LANES)

/// The steps that the pipeline takes to fill, and again to drain.
#define DEPTH (PH_EQ_SECTIONS - 1U)

/// Lane l of group g is section l·GROUPS + g. Each group then takes its input
/// from the group before, and only the first needs lanes to be shifted.
typedef struct {
  Doubles position; ///< In the cascade
  Doubles gain;
  Doubles scale;
  Doubles in_share;
  Doubles band_share;
  Doubles low_share;
  Doubles band;
  Doubles low;
  Doubles output; ///< Of the last step
} Group;

/// ph_svf_step() for each lane. Unless the pipeline is `full`, lanes whose
/// frame lies outside the call keep their state.
INLINE void
step(Group* group, Doubles x, bool full, double steps, double frames)
{
  const Doubles band =
    group->scale * (group->band + group->gain * (x - group->low));
  const Doubles low = group->low + group->gain * band;
  const Doubles frame = steps - group->position;
  const Mask busy =
    full ? ~(Mask){0} : (Mask)(frame >= 0.0) & (Mask)(frame < frames);
  group->band = (Doubles)choose(busy, (Floats)(2.0 * band - group->band),
                                (Floats)group->band);
  group->low =
    (Doubles)choose(busy, (Floats)(2.0 * low - group->low), (Floats)group->low);
  group->output =
    group->in_share * x + group->band_share * band + group->low_share * low;
}

/// Step `n` of the whole pipeline.
INLINE void
step_all(Group groups[GROUPS],
         double* samples,
         size_t n,
         size_t frames,
         bool full)
{
  const Group* const last = &groups[GROUPS - 1U];
  Doubles entering = {n < frames ? samples[n] : 0.0};
  UNROLL
  for (size_t lane = 1; lane < WIDE_LANES; ++lane) {
    entering[lane] = last->output[lane - 1U];
  }
  UNROLL
  for (size_t i = 1; i <= GROUPS; ++i) {
    const size_t g = GROUPS - i;
    step(&groups[g], g > 0U ? groups[g - 1U].output : entering, full, (double)n,
         (double)frames);
  }
  if (n >= DEPTH) {
    samples[n - DEPTH] = last->output[WIDE_LANES - 1U];
  }
}

void
KERNEL(equalise)(const PhEqSection sections[PH_EQ_SECTIONS],
                 PhSvf states[PH_EQ_SECTIONS],
                 double* samples,
                 size_t frames)
{
  Group groups[GROUPS];
  for (size_t j = 0; j < PH_EQ_SECTIONS; ++j) {
    Group* const group = &groups[j % GROUPS];
    const size_t lane = j / GROUPS;
    group->position[lane] = (double)j;
    group->gain[lane] = sections[j].gain;
    group->scale[lane] = ph_svf_scale(sections[j].gain, sections[j].damping);
    group->in_share[lane] = sections[j].in;
    group->band_share[lane] = sections[j].band;
    group->low_share[lane] = sections[j].low;
    group->band[lane] = states[j].band;
    group->low[lane] = states[j].low;
    group->output[lane] = 0.0;
  }

  for (size_t n = 0; n < frames + DEPTH; ++n) {
    for (; n >= DEPTH && n < frames; ++n) {
      step_all(groups, samples, n, frames, true);
    }
    step_all(groups, samples, n, frames, false);
  }

  for (size_t j = 0; j < PH_EQ_SECTIONS; ++j) {
    const Group* const group = &groups[j % GROUPS];
    states[j] = (PhSvf){group->band[j / GROUPS], group->low[j / GROUPS]};
  }
}
