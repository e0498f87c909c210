#include "plugin/ui/state/trend.h"

#include <math.h>

bool
ph_trend_update(PhTrend* trend, const PhState* state)
{
  const double period_s = PH_TREND_S / (PH_TREND_POINTS - 1);
  const double reading_db = ph_state_output(state, PH_OUT_DISTORTION_DB, 0);
  const double newest = fmax(0.0, reading_db - PH_TREND_FLOOR_DB);

  // A host that has not called for a while leaves no more than a graph to fill.
  trend->next_at_s = fmax(trend->next_at_s, state->now_s - PH_TREND_S);
  bool changed = false;
  while (trend->next_at_s <= state->now_s) {
    double* const points = trend->above_floor_db;
    for (int i = 0; i < PH_TREND_POINTS; ++i) {
      const double value = i + 1 < PH_TREND_POINTS ? points[i + 1] : newest;
      changed |= value != points[i];
      points[i] = value;
    }
    trend->next_at_s += period_s;
  }
  return changed;
}
