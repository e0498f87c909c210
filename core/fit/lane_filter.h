// The stages before and after the curve, for four models at once: one in each
// lane.

#ifndef PH_FIT_LANE_FILTER_H
#define PH_FIT_LANE_FILTER_H

#include "core/fit/device_model.h"
#include "core/fit/lanes.h"

#include <stdalign.h>

/// A biquad in transposed direct form II.
typedef struct {
  PhLanes b0, b1, b2, a1, a2;
  PhLanes near, far; ///< The state
} PhLaneSection;

/// The bands that any of the lanes uses, and a DC block.
typedef struct {
  alignas(sizeof(PhLanes))
    PhLaneSection sections[(PH_EQ_BANDS + 1) * PH_EQ_BAND_SECTIONS + 1];
  PhLanes gain;

  // The bias, which only the stage before the curve has.
  PhLanes bias, follow, weights[PH_BIAS_POLES];
  PhLanes powers[PH_BIAS_POLES]; ///< The follower's state
  bool follows;

  int count; ///< Of the sections
} PhLaneFilter;

/// Prepares the PH_PRE or PH_POST stage, at rest. A NULL model makes its lane
/// pass its input unchanged.
void
ph_lane_filter_start(PhLaneFilter* filter,
                     int side,
                     const PhDeviceModel* const models[PH_LANES],
                     double rate_hz);

/// Forgets all audio. The follower starts from `powers`, or for NULL from
/// silence.
void
ph_lane_filter_reset(PhLaneFilter* filter, const double powers[PH_LANES]);

/// Runs in place on `frames` vectors, which are `stride` doubles apart.
void
ph_lane_filter_run(PhLaneFilter* filter,
                   double* values,
                   size_t stride,
                   int frames);

#endif
