#include "plugin/ui/state/trend.h"

#include <math.h>

/// Long enough to look up from a knob and see an overload.
#define PEAK_HOLD_S 3.0

/// A peak that has moved by less than this, a pixel, is not drawn again.
#define VISIBLE_DB 0.3

bool
ph_trend_hold_peak(PhTrend* trend, const PhState* state, PhOutput output)
{
  PhPeakHold* const peak = &trend->peaks[output];
  const double before_db = peak->level_db;
  const double level_db =
    fmax(ph_state_output(state, output, 0), PH_TREND_FLOOR_DB);
  if (level_db > before_db || state->now_s >= peak->until_s) {
    *peak = (PhPeakHold){level_db, state->now_s + PEAK_HOLD_S};
  }
  return fabs(peak->level_db - before_db) > VISIBLE_DB;
}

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
