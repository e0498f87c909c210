#include "core/fit/straighten.h"

#include <math.h>

/// The price of a bend starts here, as a share of the error, and rises by the
/// step. It stops at the last number, which is a share of the wet power.
#define LEAST_STRAIGHTNESS 3e-8
#define STRAIGHTNESS_STEP 30.0
#define MOST_BEND_COST 3e-3

/// Straightness may raise the error by this factor. With memory it may also add
/// this share of the wet power.
#define ERROR_FACTOR 1.15
#define ERROR_POWER 3e-7

/// A curve runs wild if it spans this many times more than the straight line
/// through its span in the recording does.
#define WILD_FACTOR 2.0

#define SPAN_POINTS 128

/// The curve's highest value less its lowest, between two inputs.
static double
span(const PhExpansion* curve, double from, double to)
{
  double lowest = (double)INFINITY;
  double highest = -(double)INFINITY;
  for (int i = 0; i <= SPAN_POINTS; ++i) {
    const double y =
      ph_expansion_eval(curve, from + (to - from) * i / SPAN_POINTS);
    lowest = fmin(lowest, y);
    highest = fmax(highest, y);
  }
  return highest - lowest;
}

static bool
runs_wild(const PhDeviceModel* model, const PhRun* run)
{
  const PhExpansion curve = ph_model_curve(model);
  const double from = fmax(run->lowest, -1.0);
  const double to = fmin(run->highest, 1.0);
  return span(&curve, -1.0, 1.0) * 0.5 * (to - from) >
         WILD_FACTOR * span(&curve, from, to);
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

  const double most_straightness = MOST_BEND_COST / model->error;
  model->straightness = LEAST_STRAIGHTNESS;
  ph_refine(refiner, model, weights_only);
  const double most_error =
    ERROR_FACTOR * model->error + (model->plain ? 0.0 : ERROR_POWER);
  while (model->straightness * STRAIGHTNESS_STEP < most_straightness) {
    PhDeviceModel trial = *model;
    trial.straightness *= STRAIGHTNESS_STEP;
    ph_refine(refiner, &trial, weights_only);
    if (!(trial.error < most_error) && !runs_wild(model, run)) {
      return;
    }
    *model = trial;
  }
}
