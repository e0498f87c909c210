// Variable projection (Golub and Pereyra, 1973, with Kaufman's Jacobian): for
// any parameters the weights are solved exactly, so Levenberg-Marquardt
// searches the parameters alone.
//
// MINPACK's lmder would factor a Jacobian of a row for each frame. It is given
// the Cholesky factor of the Gram matrix in its place, which has a row for each
// parameter and one more, and leads to the same steps.

#include "core/fit/refine.h"

#include "core/fit/penalties.h"

#include <cminpack.h>

#include <math.h>
#include <stdlib.h>

/// The bound of the first step, in units.
#define FIRST_STEP 1.0

/// The clean share may have this many times the power of the whole output.
#define MOST_CLEAN_POWER 10.0

/// Errors under this share of the wet signal's power are rounding.
#define ROUNDING 1e-16

/// Stands for the cost of a trial that overflowed.
#define WORST_COST 1e30

/// What lmder asks of its callback, and what that answers.
enum { RESIDUALS = 1, GO_ON = 0, STOP = -1 };

#define MAX_ROWS (PH_MAX_PARAMETERS + 1)

struct PhRefiner {
  const PhExcerpts* excerpts;
  PhSimulator* simulator;
  PhLeastSquares system;
  PhPenalties penalties;
  PhDeviceModel variants[PH_MAX_VARIANTS];

  // The refinement under way. lmder's variables are steps from `starts`.
  PhStop stop;
  int count;
  PhParameter parameters[PH_MAX_PARAMETERS];
  double starts[PH_MAX_PARAMETERS];
  PhDeviceModel best;
  double best_variables[PH_MAX_PARAMETERS];
  double best_cost; ///< Its error with the penalties
};

PhRefiner*
ph_refiner_new(const PhExcerpts* excerpts)
{
  PhRefiner* const refiner = calloc(1, sizeof *refiner);
  PhSimulator* const simulator = ph_simulator_new(excerpts);
  if (!refiner || !simulator) {
    ph_simulator_free(simulator);
    free(refiner);
    return NULL;
  }
  refiner->excerpts = excerpts;
  refiner->simulator = simulator;
  return refiner;
}

void
ph_refiner_free(PhRefiner* refiner)
{
  if (refiner) {
    ph_simulator_free(refiner->simulator);
    free(refiner);
  }
}

PhSimulator*
ph_refiner_simulator(PhRefiner* refiner)
{
  return refiner->simulator;
}

/// Factors the weights' columns with the residual; returns how many weights.
static int
factor_weights(PhRefiner* refiner,
               const PhRun* run,
               const PhDeviceModel* model,
               int columns[PH_GRAM_COLUMNS])
{
  const int count = ph_model_weights(model, columns);
  columns[count] = run->residual_column;
  ph_gram_factor(&run->gram, columns, count + 1, &refiner->system);
  return count;
}

/// Solves the model's weights and sets its error; returns that with the
/// penalties.
static double
solve_weights(PhRefiner* refiner, PhDeviceModel* model)
{
  PhRun* const run = ph_simulator_run(refiner->simulator, model, NULL, 0, NULL);
  int columns[PH_GRAM_COLUMNS];
  if (refiner->penalties.scale == 0.0) {
    const int count = factor_weights(refiner, run, model, columns);
    const double error =
      ph_least_squares_rest(&refiner->system, count) / run->wet_power;
    refiner->penalties.scale = fmin(error, model->error) + ROUNDING;
  }

  ph_penalties_add(&refiner->penalties, run, model, NULL, refiner->parameters,
                   refiner->count);
  const int count = factor_weights(refiner, run, model, columns);
  double steps[PH_GRAM_COLUMNS];
  ph_least_squares_solve(&refiner->system, count, steps);
  for (int i = 0; i < count; ++i) {
    model->weights[columns[i]] += steps[i];
  }

  const double penalty =
    ph_penalties_cost(&refiner->penalties, run, columns, steps, count);
  const double cost = ph_least_squares_rest(&refiner->system, count);
  model->error = fmax(cost - penalty, 0.0) / run->wet_power + ROUNDING;
  return cost / run->wet_power + ROUNDING;
}

/// Runs the best model with a variant for each parameter, and `extra` more.
static PhRun*
run_variants(PhRefiner* refiner, int extra)
{
  for (int i = 0; i < refiner->count; ++i) {
    refiner->variants[i] = refiner->best;
    ph_parameter_set(&refiner->parameters[i], &refiner->variants[i],
                     refiner->best_variables[i] + PH_DIFFERENCE_STEP);
  }
  PhRun* const run =
    ph_simulator_run(refiner->simulator, &refiner->best, refiner->variants,
                     refiner->count + extra, NULL);
  ph_penalties_add(&refiner->penalties, run, &refiner->best, refiner->variants,
                   refiner->parameters, refiner->count);
  return run;
}

/// Factors the weights, the parameters, a candidate unless that is -1, and the
/// residual. Returns the number of weights.
static int
factor_variants(PhRefiner* refiner, const PhRun* run, int candidate)
{
  int columns[PH_GRAM_COLUMNS];
  const int weights = ph_model_weights(&refiner->best, columns);
  int count = weights;
  for (int i = 0; i < refiner->count; ++i) {
    columns[count++] = run->residual_column + 1 + i;
  }
  if (candidate >= 0) {
    columns[count++] = run->residual_column + 1 + refiner->count + candidate;
  }
  columns[count++] = run->residual_column;
  ph_gram_factor(&run->gram, columns, count, &refiner->system);
  return weights;
}

/// lmder's callback. Its residuals are the root of the cost, and then zeros.
static int
evaluate(void* context,
         int rows,
         int count,
         const double* steps,
         double* residuals,
         double* jacobian,
         int pitch,
         int request)
{
  PhRefiner* const refiner = context;
  if (request == RESIDUALS) {
    PhDeviceModel trial = refiner->best;
    for (int i = 0; i < count; ++i) {
      ph_parameter_set(&refiner->parameters[i], &trial,
                       refiner->starts[i] + steps[i]);
    }
    const double cost = solve_weights(refiner, &trial);
    if (cost < refiner->best_cost) {
      refiner->best = trial;
      refiner->best_cost = cost;
      for (int i = 0; i < count; ++i) {
        refiner->best_variables[i] = refiner->starts[i] + steps[i];
      }
    }
    for (int row = 0; row < rows; ++row) {
      residuals[row] = row == 0 ? -sqrt(fmin(cost, WORST_COST)) : 0.0;
    }
    return refiner->best.error < refiner->stop.goal &&
               isfinite(refiner->best_cost)
             ? STOP
             : GO_ON;
  }

  // With the weights projected out, and the residual taken first, the factor's
  // first column is those residuals and the others are their Jacobian.
  const PhRun* const run = run_variants(refiner, 0);
  int columns[PH_GRAM_COLUMNS];
  const int weights = ph_model_weights(&refiner->best, columns);
  for (int i = 0; i <= count; ++i) {
    columns[weights + i] = run->residual_column + i;
  }
  ph_gram_factor(&run->gram, columns, weights + 1 + count, &refiner->system);
  for (int i = 0; i < count; ++i) {
    for (int row = 0; row < rows; ++row) {
      jacobian[i * pitch + row] =
        refiner->system.r[weights + row][weights + 1 + i] /
        (PH_DIFFERENCE_STEP * sqrt(run->wet_power));
    }
  }

  factor_variants(refiner, run, -1);
  const double reachable =
    ph_least_squares_rest(&refiner->system, weights + count) / run->wet_power;
  const double penalties = refiner->best_cost - refiner->best.error;
  return refiner->stop.goal > 0.0 && reachable - penalties > refiner->stop.goal
           ? STOP
           : GO_ON;
}

static void
start(PhRefiner* refiner, const PhDeviceModel* model, bool with_eq)
{
  refiner->best = *model;
  refiner->best_cost = (double)INFINITY;
  refiner->penalties.scale = 0.0;
  refiner->count =
    ph_model_parameters(model, refiner->excerpts, with_eq, refiner->parameters);
  for (int i = 0; i < refiner->count; ++i) {
    refiner->starts[i] = ph_parameter_variable(&refiner->parameters[i], model);
    refiner->best_variables[i] = refiner->starts[i];
  }

  ph_model_clear_unused(&refiner->best);
}

static void
descend(PhRefiner* refiner, PhDeviceModel* model, PhStop stop)
{
  start(refiner, model, true);
  refiner->stop = stop;
  const int count = refiner->count;
  if (count == 0 || stop.steps == 0) {
    solve_weights(refiner, &refiner->best);
    *model = refiner->best;
    return;
  }

  double steps[PH_MAX_PARAMETERS] = {0.0};
  double scales[PH_MAX_PARAMETERS];
  for (int i = 0; i < count; ++i) {
    scales[i] = 1.0;
  }
  double residuals[MAX_ROWS];
  double jacobian[MAX_ROWS * PH_MAX_PARAMETERS];
  double room[5][MAX_ROWS];
  int order[PH_MAX_PARAMETERS];
  int evaluations = 0;
  int jacobians = 0;
  const int given_scales = 2;
  lmder(evaluate, refiner, count + 1, count, steps, residuals, jacobian,
        count + 1, stop.tolerance, 1e-9, 0.0, stop.steps + 1, scales,
        given_scales, FIRST_STEP, 0, &evaluations, &jacobians, order, room[0],
        room[1], room[2], room[3], room[4]);
  *model = refiner->best;
}

/// Turns off a dry or clean share that the engine could not play, or not
/// safely. Returns whether there was one.
static bool
drop_bad_shares(const PhRun* run, PhDeviceModel* model)
{
  // The engine's mix cannot invert the dry signal.
  const bool inverted = model->weights[PH_WEIGHT_DRY] < 0.0;

  // If the curve cancels a loud clean share, that bursts out at the limit.
  const bool cancelled = pow(model->weights[PH_WEIGHT_CLEAN], 2.0) *
                           run->gram.sums[PH_WEIGHT_CLEAN][PH_WEIGHT_CLEAN] >
                         MOST_CLEAN_POWER * run->wet_power;
  model->has_dry = model->has_dry && !inverted;
  model->has_clean = model->has_clean && !cancelled;
  return inverted || cancelled;
}

void
ph_refine(PhRefiner* refiner, PhDeviceModel* model, PhStop stop)
{
  do {
    descend(refiner, model, stop);
  } while (drop_bad_shares(ph_simulator_last_run(refiner->simulator), model));
}

PhRun*
ph_refiner_linearise(PhRefiner* refiner,
                     const PhDeviceModel* model,
                     bool with_eq,
                     const PhDeviceModel* candidates,
                     int count)
{
  start(refiner, model, with_eq);
  refiner->penalties.scale = model->error;
  for (int i = 0; i < count; ++i) {
    refiner->variants[refiner->count + i] = candidates[i];
  }
  return run_variants(refiner, count);
}

void
ph_refiner_rate(PhRefiner* refiner,
                const PhDeviceModel* model,
                const PhDeviceModel* candidates,
                int count,
                double* shares)
{
  const PhRun* const run =
    ph_refiner_linearise(refiner, model, true, candidates, count);
  for (int i = 0; i < count; ++i) {
    const int last = factor_variants(refiner, run, i) + refiner->count;
    const double explained = refiner->system.r[last][last + 1];
    shares[i] = explained * fabs(explained) / (model->error * run->wet_power);
  }
}

const PhLeastSquares*
ph_refiner_terms(PhRefiner* refiner, const PhDeviceModel* model)
{
  start(refiner, model, true);
  refiner->penalties.scale = model->error;
  PhRun* const run = ph_simulator_run(refiner->simulator, model, NULL, 0, NULL);
  ph_penalties_add(&refiner->penalties, run, model, NULL, refiner->parameters,
                   refiner->count);
  int columns[PH_GRAM_COLUMNS];
  const int count = factor_weights(refiner, run, model, columns);

  // The target was the residual. Adding the model back makes it the recording.
  PhLeastSquares* const system = &refiner->system;
  for (int i = 0; i < count; ++i) {
    for (int j = i; j < count; ++j) {
      system->r[i][count] += system->r[i][j] * model->weights[columns[j]];
    }
  }
  return system;
}
