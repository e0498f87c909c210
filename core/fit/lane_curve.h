// The oversampled limit and curve of a model, with each Chebyshev term in a
// lane of its own.

#ifndef PH_FIT_LANE_CURVE_H
#define PH_FIT_LANE_CURVE_H

#include "core/dsp/allocate.h"
#include "core/fit/device_model.h"
#include "core/fit/gram.h"
#include "core/fit/interpolator.h"
#include "core/fit/lanes.h"

#include <stdalign.h>

#define PH_MAX_FACTOR_FITTED 8

/// Frames are worked on in blocks of this many, whose rows stay in the cache.
#define PH_LANE_BLOCK 192

#define PH_MAX_FINE_TAPS (PH_MAX_TAPS * PH_MAX_FACTOR_FITTED)
#define PH_MAX_FINE_BLOCK \
  (PH_LANE_BLOCK * PH_MAX_FACTOR_FITTED + PH_MAX_FINE_TAPS)

/// A fine sample is one at the oversampled rate.
typedef struct {
  alignas(
    PH_ALIGN) PhLanes terms[PH_MAX_MODEL_DEGREE / PH_LANES][PH_MAX_FINE_BLOCK];
  double slopes[PH_MAX_FINE_BLOCK];
  double up_taps[PH_MAX_FACTOR_FITTED][PH_MAX_TAPS];
  double down_taps[PH_MAX_FINE_TAPS];
  double clean_taps[PH_MAX_TAPS];
  PhExpansion slope; ///< The curve's derivative
  int degree;
  int factor; ///< Fine samples to a frame
  int reach;  ///< Of the filters, in frames to each side
} PhLaneCurve;

/// `factor` is for a continuous device. The two filters have one length.
void
ph_lane_curve_start(PhLaneCurve* curve,
                    const PhDeviceModel* model,
                    int factor,
                    const PhInterpolator* up,
                    const PhInterpolator* down);

/// Oversamples the curve's argument, but for the reach at each end.
void
ph_lane_curve_upsample(const PhLaneCurve* curve,
                       const double* inputs,
                       long frames,
                       double* fine);

/**
   Writes the weights' columns of one block, as they are before the post EQ.
   `fine` and `dry` point at its first frame, and are read for the reach around
   it. `rows` has room for a whole block. Unless `slopes` is NULL, it gets the
   curve's slope at each frame, which is zero past the limit.
*/
void
ph_lane_curve_run(PhLaneCurve* curve,
                  const double* fine,
                  const double* dry,
                  int frames,
                  PhGramRow* rows,
                  double* slopes);

#endif
