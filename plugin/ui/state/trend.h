// The distortion reading over the last few seconds.

#ifndef PH_PLUGIN_UI_STATE_TREND_H
#define PH_PLUGIN_UI_STATE_TREND_H

#include "plugin/ui/state/state.h"

#include <stdbool.h>

#define PH_TREND_S 8.0
#define PH_TREND_POINTS 81

/// The foot of the graph.
#define PH_TREND_FLOOR_DB (-60.0)

/// Zeroed memory is a trend with no distortion in it.
typedef struct {
  double above_floor_db[PH_TREND_POINTS]; ///< Oldest first
  double next_at_s;
} PhTrend;

/// Adds a point if one is due. True if the graph has changed.
bool
ph_trend_update(PhTrend* trend, const PhState* state);

#endif
