#include "core/engine/change.h"

#include "core/math/constants.h"

#include <math.h>

/// The step of a switch, or of another test tone: large by any measure.
#define SWITCH_DB 20.0

/// Curves are compared at this many points on each side of zero.
#define CURVE_POINTS 16

/// Stands in for silence, so that every ratio is finite.
#define TINY 1e-9

static void
add(PhChange* change, double step_db)
{
  change->total_db += step_db;
  change->largest_db = fmax(change->largest_db, step_db);
}

/// The largest gap between two curves, against the quieter one's peak for an
/// input that reaches so far.
static double
curve_step_db(const PhPoly* a, const PhPoly* b)
{
  const double a0 = ph_poly_eval(a, 0.0);
  const double b0 = ph_poly_eval(b, 0.0);
  double a_peak = TINY;
  double b_peak = TINY;
  double share = fabs(a0 - b0);
  for (int i = 1; i <= CURVE_POINTS; ++i) {
    // Close together near 0 for quiet signals, and near 1 for high degrees.
    const double x = 0.5 - 0.5 * cos(PH_PI * i / CURVE_POINTS);
    double gap = 0.0;
    for (int sign = -1; sign <= 1; sign += 2) {
      const double a_y = ph_poly_eval(a, sign * x) - a0;
      const double b_y = ph_poly_eval(b, sign * x) - b0;
      a_peak = fmax(a_peak, fabs(a_y));
      b_peak = fmax(b_peak, fabs(b_y));
      gap = fmax(gap, fabs(a_y - b_y));
    }
    share = fmax(share, gap / fmin(a_peak, b_peak));
  }
  return ph_to_db(1.0 + share);
}

static double
control_step_db(const PhControl* control, double from, double to)
{
  switch (control->scale) {
  case PH_SCALE_LINEAR:
    return control->unit == PH_UNIT_DB ? fabs(to - from)
                                       : ph_to_db(1.0 + fabs(to - from));
  case PH_SCALE_LOG:
    return fabs(ph_to_db((to + TINY) / (from + TINY)));
  default:
    return SWITCH_DB;
  }
}

PhChange
ph_settings_change(const PhSettings* from, const PhSettings* to)
{
  PhChange change = {0};
  if (from->use_tone != to->use_tone) {
    add(&change, SWITCH_DB);
  } else if (to->use_tone) {
    add(&change, ph_tone_same_form(&from->tone, &to->tone) ? 0.0 : SWITCH_DB);
    add(&change,
        fabs(ph_to_db(to->tone.amplitude) - ph_to_db(from->tone.amplitude)));
  }
  if (!ph_poly_equal(&from->path.curve, &to->path.curve)) {
    add(&change, curve_step_db(&from->path.curve, &to->path.curve));
  }

  for (PhInput i = 0; i < PH_INPUT_COUNT; ++i) {
    const bool of_curve = i >= PH_IN_BASIS && i < PH_IN_C0 + PH_TERMS;
    if (of_curve || !ph_path_has(i)) {
      continue;
    }
    const PhControl* const control = ph_input_control(i);
    change.wet_db = i == PH_IN_AUTO_GAIN ? change.total_db : change.wet_db;
    const double before = ph_path_get(&from->path, i);
    const double after = ph_path_get(&to->path, i);
    if (before != after) {
      add(&change, control_step_db(control, before, after));
      change.discrete |= control->field.type != PH_FIELD_DOUBLE;
    }
  }
  return change;
}
