#include "core/fit/straighten.h"

#include "core/math/constants.h"

#include <math.h>

/// The price of a bend starts here, as a share of the error, and rises by the
/// step. It stops at the last number, which is a share of the wet power.
#define LEAST_STRAIGHTNESS 3e-8
#define STRAIGHTNESS_STEP 30.0
#define MOST_STRAIGHTNESS 3e-3

/// Straightness may raise the error by this factor. With memory it may also add
/// this share of the wet power.
#define ERROR_FACTOR 1.15
#define ERROR_POWER 3e-7

/// A curve runs wild if it passes, by this factor, the straight line from rest
/// through the greatest swing that the recording shows.
#define WILD_FACTOR 1.25

/// A side that the recording hardly reached counts as this share of its range.
#define LEAST_REACH 0.25

#define SWING_POINTS 64

/// How far the curve gets from its value at `rest`, on the way to `end`.
static double
swing(const PhExpansion* curve, double rest, double end)
{
  const double at_rest = ph_expansion_eval(curve, rest);
  double most = 0.0;
  for (int i = 1; i <= SWING_POINTS; ++i) {
    const double x = rest + (end - rest) * i / SWING_POINTS;
    most = fmax(most, fabs(ph_expansion_eval(curve, x) - at_rest));
  }
  return most;
}

static bool
runs_wild(const PhDeviceModel* model, const PhRun* run)
{
  const PhExpansion curve = ph_model_curve(model);
  const double ends[] = {fmax(run->lowest, -1.0), fmin(run->highest, 1.0)};
  const double rest = ph_clamp(model->bias.fixed, ends[0], ends[1]);
  const double seen =
    fmax(swing(&curve, rest, ends[0]), swing(&curve, rest, ends[1]));

  bool wild = false;
  for (int side = 0; side < 2; ++side) {
    const double limit = side == 0 ? -1.0 : 1.0;
    const double reach =
      fmax(fabs(ends[side] - rest), LEAST_REACH * (ends[1] - ends[0]));
    const double line = seen * fmax(fabs(limit - rest) / reach, 1.0);
    wild = wild || swing(&curve, rest, limit) > WILD_FACTOR * line;
  }
  return wild;
}

void
ph_straighten(PhRefiner* refiner, PhDeviceModel* model)
{
  const PhStop weights_only = {0};
  model->straightness = 0.0;
  ph_refine(refiner, model, weights_only);
  const PhRun* const run = ph_simulator_last_run(ph_refiner_simulator(refiner));
  if (run->lowest <= -1.0 && run->highest >= 1.0) {
    return;
  }

  model->straightness = LEAST_STRAIGHTNESS * model->error;
  ph_refine(refiner, model, weights_only);
  const double most_error =
    ERROR_FACTOR * model->error + (model->plain ? 0.0 : ERROR_POWER);
  while (model->straightness * STRAIGHTNESS_STEP < MOST_STRAIGHTNESS) {
    PhDeviceModel trial = *model;
    trial.straightness *= STRAIGHTNESS_STEP;
    ph_refine(refiner, &trial, weights_only);
    if (!(trial.error < most_error) && !runs_wild(model, run)) {
      return;
    }
    *model = trial;
  }
}
