// Variable projection (Golub and Pereyra, 1973, with Kaufman's Jacobian): for
// any parameters the weights are solved exactly, so Levenberg-Marquardt
// searches the parameters alone.
//
// MINPACK's lmder would factor a Jacobian of a row for each frame. It is given
// the Cholesky factor of the Gram matrix in its place, which has a row for each
// parameter and one more, and leads to the same steps.

#include "core/fit/refine.h"

#include "core/math/constants.h"

#include <cminpack.h>

#include <math.h>
#include <stdlib.h>

/// The bound of the first step, in units.
#define FIRST_STEP 1.0

/// A parameter that is its spread away from neutral costs this share of the
/// error.
#define PRIOR_COST 8e-3

// The bells of a correction. Their Q makes neighbours overlap by half.
#define LOWEST_BELL_HZ 20.0
#define HIGHEST_BELL_HZ 16000.0
#define HIGHEST_BELL_SHARE 0.36
#define BELL_Q 2.5
#define TEST_GAIN_DB 1e-4

/// A correction's step of one unit costs this share of the error, and the next
/// share of the power by which it moves the output. Without these, steps that
/// nearly cancel each other would be huge.
#define STEP_COST 0.03
#define MOVE_COST 1e-3

/// What the mean square of the curve's second derivative costs, as a share of
/// the error, for a curve of the output's size. tanh(5x) has 66.
#define BEND_COST 5e-5

/// The bend is read at this many points. Where no sample reached, nothing else
/// holds a polynomial, so a bend costs the model's `straightness` there if that
/// is more. That is a share of the wet power, since with part of the curve
/// unseen the error itself is too ill-conditioned to scale by.
#define BEND_POINTS 64

/// A model that blocks DC pays this share of the offset's power, so that DC
/// which the device makes is not taken for the recorder's.
#define OFFSET_COST 0.1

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
  PhGramRow penalties[BEND_POINTS + PH_MAX_PARAMETERS + 1];
  PhDeviceModel variants[PH_MAX_VARIANTS];

  // The refinement under way. lmder's variables are steps from `starts`.
  PhStop stop;
  int count;
  PhParameter parameters[PH_MAX_PARAMETERS];
  double starts[PH_MAX_PARAMETERS];
  PhDeviceModel best;
  double best_variables[PH_MAX_PARAMETERS];
  double best_cost; ///< Its error with the penalties
  double scale;     ///< The error that the penalties are shares of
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

/// Tₖ″(x) for k = 0…degree, from the second derivative of the recurrence.
static void
term_bends(double x, int degree, double* bends)
{
  double values[PH_MAX_MODEL_DEGREE + 1] = {1.0, x};
  double slopes[PH_MAX_MODEL_DEGREE + 1] = {0.0, 1.0};
  bends[0] = 0.0;
  bends[1] = 0.0;
  for (int k = 2; k <= degree; ++k) {
    values[k] = 2.0 * x * values[k - 1] - values[k - 2];
    slopes[k] = 2.0 * (x * slopes[k - 1] + values[k - 1]) - slopes[k - 2];
    bends[k] = 2.0 * (x * bends[k - 1] + 2.0 * slopes[k - 1]) - bends[k - 2];
  }
}

/// Rows that want the weights, but for the fit, to be a straight line and no
/// offset.
static int
weight_penalties(PhRefiner* refiner,
                 const PhRun* run,
                 const PhDeviceModel* model)
{
  for (int i = 0; i <= BEND_POINTS; ++i) {
    double* const row = refiner->penalties[i];
    for (int column = 0; column < PH_GRAM_COLUMNS; ++column) {
      row[column] = 0.0;
    }

    if (i < BEND_POINTS) {
      const double x = (2.0 * i + 1.0) / BEND_POINTS - 1.0;
      const bool unseen = x < run->lowest || x > run->highest;
      const double cost = fmax(unseen ? model->straightness : 0.0,
                               model->plain ? 0.0 : BEND_COST * refiner->scale);
      const double weight = sqrt(cost * (double)run->rows / BEND_POINTS);
      term_bends(x, model->degree, row + PH_WEIGHT_T0);
      for (int k = 2; k <= model->degree; ++k) {
        row[PH_WEIGHT_T0 + k] *= weight;
      }
    } else if (!model->plain) {
      row[PH_WEIGHT_OFFSET] = sqrt(OFFSET_COST * (double)run->rows);
    }

    for (int column = 0; column < run->residual_column; ++column) {
      row[run->residual_column] -= row[column] * model->weights[column];
    }
  }
  return BEND_POINTS + 1;
}

static double
prior(const PhRefiner* refiner,
      const PhRun* run,
      const PhDeviceModel* model,
      const PhParameter* parameter)
{
  return sqrt(PRIOR_COST * refiner->scale * run->wet_power) *
         ph_parameter_surprise(parameter, model);
}

/// Adds the penalties to the run as rows; returns how many are in `penalties`.
static int
add_penalties(PhRefiner* refiner, PhRun* run, const PhDeviceModel* model)
{
  int count = weight_penalties(refiner, run, model);
  for (int i = 0; i < refiner->count; ++i) {
    double* const row = refiner->penalties[count++];
    for (int column = 0; column < PH_GRAM_COLUMNS; ++column) {
      row[column] = 0.0;
    }
    const double here = prior(refiner, run, model, &refiner->parameters[i]);
    row[run->residual_column] = -here;
    if (run->gram.columns > run->residual_column + 1) {
      row[run->residual_column + 1 + i] =
        prior(refiner, run, &refiner->variants[i], &refiner->parameters[i]) -
        here;
    }
  }
  ph_gram_add(&run->gram, refiner->penalties, count);
  return count;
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
  if (refiner->scale == 0.0) {
    const int count = factor_weights(refiner, run, model, columns);
    const double error =
      ph_least_squares_rest(&refiner->system, count) / run->wet_power;
    refiner->scale = fmin(error, model->error) + ROUNDING;
  }

  const int rows = add_penalties(refiner, run, model);
  const int count = factor_weights(refiner, run, model, columns);
  double steps[PH_GRAM_COLUMNS];
  ph_least_squares_solve(&refiner->system, count, steps);
  for (int i = 0; i < count; ++i) {
    model->weights[columns[i]] += steps[i];
  }

  double penalty = 0.0;
  for (int row = 0; row < rows; ++row) {
    double left = refiner->penalties[row][run->residual_column];
    for (int i = 0; i < count; ++i) {
      left -= refiner->penalties[row][columns[i]] * steps[i];
    }
    penalty += left * left;
  }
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
  add_penalties(refiner, run, &refiner->best);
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
  refiner->scale = 0.0;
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

void
ph_refiner_rate(PhRefiner* refiner,
                const PhDeviceModel* model,
                const PhDeviceModel* candidates,
                int count,
                double* shares)
{
  start(refiner, model, true);
  refiner->scale = model->error;
  for (int i = 0; i < count; ++i) {
    refiner->variants[refiner->count + i] = candidates[i];
  }
  const PhRun* const run = run_variants(refiner, count);
  for (int i = 0; i < count; ++i) {
    const int last = factor_variants(refiner, run, i) + refiner->count;
    const double explained = refiner->system.r[last][last + 1];
    shares[i] = explained * fabs(explained) / (model->error * run->wet_power);
  }
}

double
ph_correction_hz(double place, double rate_hz)
{
  const double top_hz = fmin(HIGHEST_BELL_HZ, HIGHEST_BELL_SHARE * rate_hz);
  return LOWEST_BELL_HZ *
         pow(top_hz / LOWEST_BELL_HZ, place / (PH_CORRECTION_BELLS - 1));
}

double complex
ph_correction_response(const PhCorrection* correction,
                       int side,
                       double freq_hz,
                       double rate_hz)
{
  // A bell of small gain adds that many nepers of a band-pass.
  double complex sum = 0.0;
  for (int k = 0; k < PH_CORRECTION_BELLS; ++k) {
    const double ratio = freq_hz / ph_correction_hz(k, rate_hz);
    sum += correction->nepers[side][k] /
           ph_complex(1.0, BELL_Q * (ratio - 1.0 / ratio));
  }
  return cexp(sum);
}

void
ph_refiner_correct(PhRefiner* refiner,
                   PhDeviceModel* model,
                   PhCorrection* correction)
{
  enum { BELLS = PH_SIDES * PH_CORRECTION_BELLS };
  const double rate_hz = refiner->excerpts->rate_hz;
  start(refiner, model, false);
  refiner->scale = model->error;
  const int count = refiner->count;
  for (int i = 0; i < BELLS; ++i) {
    PhDeviceModel* const variant = &refiner->variants[count + i];
    *variant = refiner->best;
    variant->test_bell[i / PH_CORRECTION_BELLS] =
      (PhEqBand){ph_correction_hz(i % PH_CORRECTION_BELLS, rate_hz), BELL_Q,
                 TEST_GAIN_DB, 0};
  }
  PhRun* const run = run_variants(refiner, BELLS);

  // A band-pass covers π/2Q of the logarithm of frequency.
  const double bell_step = TEST_GAIN_DB / PH_NEPER_DB;
  const double overlap =
    0.5 * PH_PI / BELL_Q / log(ph_correction_hz(1.0, rate_hz) / LOWEST_BELL_HZ);
  int columns[PH_GRAM_COLUMNS];
  const int first = ph_model_weights(model, columns);
  for (int i = 0; i < count + BELLS; ++i) {
    const int column = run->residual_column + 1 + i;
    const double unit =
      pow(i < count ? PH_DIFFERENCE_STEP : bell_step, 2.0) * run->wet_power;
    double* const power = &run->gram.sums[column][column];
    if (i >= count) {
      correction->costs[(i - count) / PH_CORRECTION_BELLS]
                       [(i - count) % PH_CORRECTION_BELLS] =
        *power / unit / overlap;
    }
    *power += MOVE_COST * *power + STEP_COST * model->error * unit;
    columns[first + i] = column;
  }
  columns[first + count + BELLS] = run->residual_column;
  ph_gram_factor(&run->gram, columns, first + count + BELLS + 1,
                 &refiner->system);

  double steps[PH_GRAM_COLUMNS];
  ph_least_squares_solve(&refiner->system, refiner->system.columns, steps);
  for (int i = 0; i < count; ++i) {
    ph_parameter_set(&refiner->parameters[i], model,
                     refiner->starts[i] +
                       PH_DIFFERENCE_STEP * steps[first + i]);
  }
  for (int i = 0; i < BELLS; ++i) {
    correction->nepers[i / PH_CORRECTION_BELLS][i % PH_CORRECTION_BELLS] =
      bell_step * steps[first + count + i];
  }
  correction->error = refiner->system.rest / run->wet_power;
}

const PhLeastSquares*
ph_refiner_terms(PhRefiner* refiner, const PhDeviceModel* model)
{
  start(refiner, model, true);
  refiner->scale = model->error;
  PhRun* const run = ph_simulator_run(refiner->simulator, model, NULL, 0, NULL);
  add_penalties(refiner, run, model);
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
