// Finding where the upsampled signal x(t) crosses the limit.
//
// Samples at the high rate are numbered from the start of the chunk. Interval k
// lies between samples k and k + 1.

#ifndef PH_DSP_KERNELS_CROSSINGS_H
#define PH_DSP_KERNELS_CROSSINGS_H

#include "core/dsp/kernels/octet.h"

#define CLIP_LEVEL ((float)PH_CLIP_LEVEL)

/// More than the crossings that one chunk can have in view.
#define MAX_CROSSINGS (PH_MAX_FACTOR * PH_CHUNK + 4 * PH_RUN_MARGIN)

/// The ends of an interval, and up to three cuts between each two of its
/// points.
#define MAX_CUTS (2 + 3 * (PH_OCTET - 1))

/// A chunk of the upsampled signal.
typedef struct {
  const PhAntialias* tables;
  const float* phases[PH_MAX_FACTOR];
  int stages;
  int samples;
} Upsampled;

/// Where an interval is cut, in order of time and with its two ends.
typedef struct {
  float times[MAX_CUTS];
  int count;
  bool clips; ///< Some cut is at the limit
} Cuts;

INLINE int
phase_of(const Upsampled* x, int k)
{
  return k & ((1 << x->stages) - 1);
}

INLINE float
sample_at(const Upsampled* x, int k)
{
  return x->phases[phase_of(x, k)][k >> x->stages];
}

/// -1 or 1 where the signal is clipped, and otherwise 0.
INLINE int
side_of(float sample)
{
  return (sample > CLIP_LEVEL) - (sample < -CLIP_LEVEL);
}

/// Copies the samples that `count` intervals from `first` are interpolated
/// from, in order of time. Interval `first + i` has its window at `to + i`.
INLINE void
gather_windows(const Upsampled* x, float* to, int first, int count)
{
  const int reach = x->tables->reach;
  for (int i = 0; i < count + 2 * reach - 1; ++i) {
    to[i] = sample_at(x, first + 1 - reach + i);
  }
}

/// Cuts an interval where x(t), given by its `terms`, crosses the limit. It is
/// also cut at zero, so that no piece covers more than half of the curve.
void KERNEL(find_cuts)(const Octet* terms, Cuts* cuts);

/// Lists the intervals with a crossing whose run could reach into the chunk, in
/// order, and returns how many there are. Adds the chunk's frames that are over
/// the limit to `over`.
int KERNEL(find_crossings)(const Upsampled* x,
                           int16_t list[MAX_CROSSINGS],
                           size_t* over);

#endif
