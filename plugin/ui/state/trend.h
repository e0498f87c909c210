// The readings over the last few seconds: the distortion's graph, and the peaks
// that the level meters hold.

#ifndef PH_PLUGIN_UI_STATE_TREND_H
#define PH_PLUGIN_UI_STATE_TREND_H

#include "plugin/ui/state/state.h"

#include <stdbool.h>

#define PH_TREND_S 8.0
#define PH_TREND_POINTS 81

/// The foot of the graph.
#define PH_TREND_FLOOR_DB (-60.0)

typedef struct {
  double level_db;
  double until_s;
} PhPeakHold;

/// Zeroed memory is a trend with no distortion in it.
typedef struct {
  double above_floor_db[PH_TREND_POINTS]; ///< Oldest first
  double next_at_s;
  PhPeakHold peaks[PH_OUTPUT_COUNT]; ///< Of the outputs that have level meters
} PhTrend;

/// Keeps the highest value of `output` for a while. True if that has changed.
bool
ph_trend_hold_peak(PhTrend* trend, const PhState* state, PhOutput output);

/// Adds a point if one is due. True if the graph has changed.
bool
ph_trend_update(PhTrend* trend, const PhState* state);

#endif
