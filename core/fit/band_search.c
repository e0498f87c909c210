// An iterated local search: change a few bands at random, let
// Levenberg-Marquardt tune all of them, and keep the result if it is better for
// its size.

#include "core/fit/band_search.h"

#include "core/dsp/dc_block.h"
#include "core/fit/parallel.h"
#include "core/math/constants.h"

#include <cminpack.h>

#include <math.h>
#include <stdint.h>

/// The response is compared at three points for each bell of the correction.
#define POINTS_PER_BELL 3
#define POINTS (POINTS_PER_BELL * PH_CORRECTION_BELLS)

/// The variables are a gain in nepers, a delay in frames, and the bands' own.
enum {
  GAIN,
  DELAY,
  FIRST_OF_BANDS,
  MAX_VARIABLES = FIRST_OF_BANDS + PH_EQ_BANDS * PH_MAX_BAND_PARAMETERS
};

/// Each point has a row for its level and one for its phase, and each variable
/// one for its prior.
#define MAX_ROWS (2 * POINTS + MAX_VARIABLES)

#define MAX_STEPS 20
#define TOLERANCE 0.01

/// The most bands that one trial changes.
#define MAX_CHANGES 3

/// A delay of a frame costs this share of a number's price, so that none is
/// taken where it does not matter.
#define DELAY_COST 0.01

/// A parameter that is its spread away from neutral costs this share of that
/// price.
#define PRIOR_PRICE 0.5

typedef struct {
  PhDeviceModel model;
  double nepers;
  double delay_frames;
  double cost;
} Trial;

typedef struct {
  int side;
  double rate_hz;
  double price;
  int trials;
  uint32_t random;
  double freq_hz[POINTS];
  double weights[POINTS]; ///< The root of what a squared neper costs
  double complex inverse_target[POINTS];
  Trial best;

  // The trial being tuned.
  Trial trial;
  PhParameter parameters[MAX_VARIABLES];
  PhEqBandId bands[MAX_VARIABLES];
} BandSearch;

/// From 0 up to 1, by a linear congruential generator.
static double
draw(BandSearch* search)
{
  search->random = search->random * 1664525U + 1013904223U;
  return ldexp((double)search->random, -32);
}

/// Multiplies each point by the band's response.
static void
apply_band(const BandSearch* search,
           PhEqBandId id,
           const PhEqBand* band,
           double complex* response)
{
  if (!ph_eq_band_is_flat(band)) {
    const PhBiquad analog = ph_eq_band_analog(id, band);
    for (int i = 0; i < POINTS; ++i) {
      response[i] *= ph_biquad_response(&analog, search->freq_hz[i]);
    }
  }
}

static void
apply_eq(const BandSearch* search,
         const PhDeviceModel* model,
         double complex* response)
{
  for (PhEqBandId id = 0; id < PH_EQ_BANDS; ++id) {
    apply_band(search, id, &model->eq[search->side].bands[id], response);
  }
  if (search->side == PH_POST && model->dc_block) {
    apply_band(search, PH_EQ_HIGH_PASS,
               &(PhEqBand){PH_DC_BLOCK_HZ, 1.0, 0.0, 6}, response);
  }
}

/// The phase that a frame of delay takes at a point. Only the post EQ can trade
/// its phase for a delay, as the clean share passes it too.
static double
phase_per_frame(const BandSearch* search, int point)
{
  return search->side == PH_POST
           ? PH_TAU * search->freq_hz[point] / search->rate_hz
           : 0.0;
}

static double
prior(const BandSearch* search, const PhDeviceModel* model, int variable)
{
  return sqrt(PRIOR_PRICE * search->price) *
         ph_parameter_surprise(&search->parameters[variable], model);
}

static void
find_residuals(const BandSearch* search, int count, double* rows)
{
  const Trial* const trial = &search->trial;
  double complex ratio[POINTS];
  for (int i = 0; i < POINTS; ++i) {
    ratio[i] = search->inverse_target[i];
  }
  apply_eq(search, &trial->model, ratio);
  for (int i = 0; i < POINTS; ++i) {
    rows[i] =
      search->weights[i] * (0.5 * log(ph_norm(ratio[i])) + trial->nepers);
    rows[POINTS + i] = search->weights[i] *
                       remainder(carg(ratio[i]) - trial->delay_frames *
                                                    phase_per_frame(search, i),
                                 PH_TAU);
  }

  double* const priors = &rows[POINTS + POINTS];
  priors[GAIN] = 0.0;
  priors[DELAY] = sqrt(DELAY_COST * search->price) * trial->delay_frames;
  for (int v = FIRST_OF_BANDS; v < count; ++v) {
    priors[v] = prior(search, &trial->model, v);
  }
}

/// Fills a column of the Jacobian, whose rows are zeros so far.
static void
find_band_slopes(const BandSearch* search,
                 int variable,
                 double value,
                 double* rows)
{
  const PhEqBandId id = search->bands[variable];
  const PhDeviceModel* const model = &search->trial.model;
  PhDeviceModel moved = *model;
  ph_parameter_set(&search->parameters[variable], &moved,
                   value + PH_DIFFERENCE_STEP);
  const PhBiquad before =
    ph_eq_band_analog(id, &model->eq[search->side].bands[id]);
  const PhBiquad after =
    ph_eq_band_analog(id, &moved.eq[search->side].bands[id]);

  // The logarithm changes by dN/N - dD/D.
  PhBiquad upper;
  PhBiquad lower;
  for (int k = 0; k < 3; ++k) {
    upper.n[k] = after.n[k] - before.n[k];
    upper.d[k] = before.n[k];
    lower.n[k] = after.d[k] - before.d[k];
    lower.d[k] = before.d[k];
  }
  for (int i = 0; i < POINTS; ++i) {
    const double complex change =
      ph_biquad_response(&upper, search->freq_hz[i]) -
      ph_biquad_response(&lower, search->freq_hz[i]);
    rows[i] = search->weights[i] * creal(change) / PH_DIFFERENCE_STEP;
    rows[POINTS + i] = search->weights[i] * cimag(change) / PH_DIFFERENCE_STEP;
  }
  rows[2 * POINTS + variable] =
    (prior(search, &moved, variable) - prior(search, model, variable)) /
    PH_DIFFERENCE_STEP;
}

static void
find_slopes(const BandSearch* search, int variable, double value, double* rows)
{
  if (variable >= FIRST_OF_BANDS) {
    find_band_slopes(search, variable, value, rows);
    return;
  }
  for (int i = 0; i < POINTS; ++i) {
    rows[i] = variable == GAIN ? search->weights[i] : 0.0;
    rows[POINTS + i] = variable == DELAY
                         ? -search->weights[i] * phase_per_frame(search, i)
                         : 0.0;
  }
  rows[2 * POINTS + DELAY] =
    variable == DELAY ? sqrt(DELAY_COST * search->price) : 0.0;
}

static void
set_variables(BandSearch* search, int count, const double* variables)
{
  search->trial.nepers = variables[GAIN];
  search->trial.delay_frames = variables[DELAY];
  for (int v = FIRST_OF_BANDS; v < count; ++v) {
    ph_parameter_set(&search->parameters[v], &search->trial.model,
                     variables[v]);
  }
}

/// lmder's callback, where a request of 1 is for the residuals.
static int
evaluate(void* context,
         int rows,
         int count,
         const double* variables,
         double* residuals,
         double* jacobian,
         int pitch,
         int request)
{
  BandSearch* const search = context;
  set_variables(search, count, variables);
  if (request == 1) {
    find_residuals(search, count, residuals);
    return 0;
  }
  for (int v = 0; v < count; ++v, jacobian += pitch) {
    for (int i = 0; i < rows; ++i) {
      jacobian[i] = 0.0;
    }
    find_slopes(search, v, variables[v], jacobian);
  }
  return 0;
}

/// Moves the trial to its nearest minimum, and sets its cost.
static void
tune(BandSearch* search)
{
  Trial* const trial = &search->trial;
  double variables[MAX_VARIABLES] = {trial->nepers, trial->delay_frames};
  double scales[MAX_VARIABLES] = {1.0, 0.3};
  int count = FIRST_OF_BANDS;
  for (PhEqBandId id = 0; id < PH_EQ_BANDS; ++id) {
    const int end = count + ph_band_parameters(&trial->model, search->side, id,
                                               &search->parameters[count]);
    for (; count < end; ++count) {
      search->bands[count] = id;
      variables[count] =
        ph_parameter_variable(&search->parameters[count], &trial->model);
      scales[count] = 1.0;
    }
  }

  const int rows = 2 * POINTS + count;
  double residuals[MAX_ROWS];
  double jacobian[MAX_ROWS * MAX_VARIABLES];
  double room[5][MAX_ROWS];
  int order[MAX_VARIABLES];
  int evaluations = 0;
  int jacobians = 0;
  const int given_scales = 2;
  const double first_step = 0.5; // A share of the variables' own size
  lmder(evaluate, search, rows, count, variables, residuals, jacobian, rows,
        TOLERANCE, 1e-6, 0.0, MAX_STEPS, scales, given_scales, first_step, 0,
        &evaluations, &jacobians, order, room[0], room[1], room[2], room[3],
        room[4]);
  set_variables(search, count, variables);
  trial->cost = pow(enorm(rows, residuals), 2.0) +
                search->price * (count + !trial->model.dc_block);
}

/// Turns a band off, or starts it afresh at any frequency.
static void
change_band(BandSearch* search, PhDeviceModel* model)
{
  const PhEqBandId id = (PhEqBandId)(draw(search) * PH_EQ_BANDS);
  PhEqBand* const band = &model->eq[search->side].bands[id];
  const double place = draw(search);
  const bool coin = draw(search) < 0.5;
  if (!ph_eq_band_is_flat(band) && draw(search) < 0.5) {
    *band = (PhEqBand){0};
  } else if (id == PH_EQ_HIGH_PASS) {
    *band = (PhEqBand){10.0 * pow(100.0, place), 0.6, 0.0, coin ? 6 : 12};
  } else if (id == PH_EQ_LOW_PASS) {
    *band = (PhEqBand){16000.0 * pow(20.0, -place), 0.6, 0.0, coin ? 6 : 12};
  } else {
    const bool shelf = id == PH_EQ_LOW_SHELF || id == PH_EQ_HIGH_SHELF;
    *band = (PhEqBand){50.0 * pow(200.0, place), shelf ? 0.7 : 1.2,
                       coin ? 2.0 : -2.0, 0};
  }
  if (id == PH_EQ_HIGH_PASS && search->side == PH_POST) {
    model->dc_block = draw(search) < 0.6;
  }
}

static Trial
descend(BandSearch* search, Trial from, int trials)
{
  search->trial = from;
  tune(search);
  from = search->trial;
  for (int i = 0; i < trials; ++i) {
    search->trial = from;
    for (int changes = (int)(draw(search) * MAX_CHANGES); changes >= 0;
         --changes) {
      change_band(search, &search->trial.model);
    }
    tune(search);
    from = search->trial.cost < from.cost ? search->trial : from;
  }
  return from;
}

/// Searches from the bands as they are, and from none.
static void*
search_side(void* context)
{
  BandSearch* const search = context;
  Trial flat = search->best;
  flat.model.eq[search->side] = (PhEqSpec){0};
  const Trial kept = descend(search, search->best, search->trials / 3);
  const Trial rebuilt =
    descend(search, flat, search->trials - search->trials / 3);
  search->best = rebuilt.cost < kept.cost ? rebuilt : kept;
  return NULL;
}

static void
set_target(BandSearch* search, const PhCorrection* correction)
{
  double complex response[POINTS];
  for (int i = 0; i < POINTS; ++i) {
    const int bell = i / POINTS_PER_BELL;
    const double freq_hz =
      ph_correction_hz((i - 1.0) / POINTS_PER_BELL, search->rate_hz);
    search->freq_hz[i] = freq_hz;
    search->weights[i] =
      sqrt(correction->costs[search->side][bell] / POINTS_PER_BELL);
    response[i] = ph_correction_response(correction, search->side, freq_hz,
                                         search->rate_hz);
  }
  apply_eq(search, &search->best.model, response);
  for (int i = 0; i < POINTS; ++i) {
    search->inverse_target[i] = 1.0 / response[i];
  }
}

void
ph_search_bands(PhDeviceModel* model,
                const PhCorrection* correction,
                const PhExcerpts* excerpts,
                double price,
                int trials,
                unsigned seed)
{
  BandSearch searches[PH_SIDES];
  for (int side = 0; side < PH_SIDES; ++side) {
    searches[side] = (BandSearch){.side = side,
                                  .rate_hz = excerpts->rate_hz,
                                  .price = price,
                                  .trials = trials,
                                  .random = seed * PH_SIDES + (unsigned)side,
                                  .best.model = *model};
    set_target(&searches[side], correction);
  }
  ph_run_both(search_side, &searches[PH_PRE], &searches[PH_POST]);

  const Trial* const pre = &searches[PH_PRE].best;
  const Trial* const post = &searches[PH_POST].best;
  *model = post->model;
  model->eq[PH_PRE] = pre->model.eq[PH_PRE];
  model->drive_db += PH_NEPER_DB * pre->nepers;
  model->delay.frames += post->delay_frames;
}
