#include "core/fit/fit_pair.h"

#include "core/fit/memory.h"
#include "core/fit/rows.h"
#include "core/math/constants.h"
#include "core/math/least_squares.h"

#include <math.h>
#include <stdlib.h>

// The curve is linear in its terms. The lag and the high-pass are not, so they
// move by Gauss-Newton steps: first on a short piece, for each guess about the
// device, and then on the whole span for the guess that fits best.

enum { CONSTANT, DECAY, BY_LAG, BY_CORNER, FIRST_TERM };

#define SHORT_FRAMES 8192U
#define MAX_STEPS 8
#define GAP_ROWS 32

/// How far the lag may move from its first guess, in frames.
#define SLACK 48

/// A DC block starts as our own. A higher one than this counts as a filter.
#define FIRST_CORNER_HZ 5.0
#define MAX_CORNER_HZ 20.0

/// One guess beats another when it leaves this share of the other's residual.
#define CLEARLY_LESS 0.8

/// Differences this far under the signal's power are rounding.
#define ROUNDING 1e-14

typedef struct {
  PhDevice device;
  double first_lag;
  PhFrameRange span; ///< Where both signals exist
  PhExpansion curve; ///< For the input over `peak`
  double peak;
  double left; ///< The share of the wet signal's power that is not explained
} Guess;

typedef struct {
  const PhAudioExcerpt* dry;
  const PhAudioExcerpt* wet;
  double rate_hz;
  PhRows* rows;
  double* model;
  double* residual;
  PhLeastSquares system;
  PhEvidence evidence;
} Work;

/// The frames of the dry signal that have a wet partner, and room for filters.
static PhFrameRange
shared_span(const Work* work, double lag)
{
  const long margin = PH_ROWS_MARGIN;
  const long wet_begin = margin + SLACK - lround(lag);
  const long wet_end = (long)work->wet->frames - margin - SLACK - lround(lag);
  const long dry_end = (long)work->dry->frames - margin;
  const long begin = wet_begin > margin ? wet_begin : margin;
  const long end = wet_end < dry_end ? wet_end : dry_end;
  return (PhFrameRange){(size_t)begin,
                        end > begin ? (size_t)(end - begin) : 0U};
}

/// A short piece of a span, around its peak.
static PhFrameRange
short_span(const Work* work, PhFrameRange span)
{
  if (span.frames <= SHORT_FRAMES) {
    return span;
  }

  const double* const samples = work->dry->samples + span.begin;
  size_t loudest = 0;
  for (size_t i = 0; i < span.frames; ++i) {
    loudest = fabs(samples[i]) > fabs(samples[loudest]) ? i : loudest;
  }
  const double offset = ph_clamp((double)loudest - 0.25 * SHORT_FRAMES, 0.0,
                                 (double)(span.frames - SHORT_FRAMES));
  return (PhFrameRange){span.begin + (size_t)offset, SHORT_FRAMES};
}

/// Factors the rows that have been started. A slope that is off gets zeros.
static void
factor(Work* work, PhFrameRange span, int terms, bool by_lag, bool by_corner)
{
  ph_least_squares_start(&work->system, FIRST_TERM + terms,
                         1e-8 * sqrt((double)span.frames));
  for (const PhRow* row = NULL; (row = ph_rows_next(work->rows));) {
    double values[PH_MAX_COLUMNS + 1] = {1.0, row->decay,
                                         by_lag ? row->by_lag : 0.0,
                                         by_corner ? row->by_corner : 0.0};
    for (int k = 0; k < terms; ++k) {
      values[FIRST_TERM + k] = row->terms[k];
    }
    values[FIRST_TERM + terms] = row->wet;
    ph_least_squares_add(&work->system, values);
  }
}

/// The sum of squares that the terms up to `degree` leave.
static double
rest(const Work* work, int degree)
{
  return ph_least_squares_rest(&work->system, FIRST_TERM + degree);
}

static double
wet_power(const Work* work)
{
  return ph_least_squares_rest(&work->system, DECAY) + 1e-300;
}

static PhExpansion
series_of(const double* weights, int degree)
{
  PhExpansion series = {degree, {weights[CONSTANT]}};
  for (int k = 1; k <= degree; ++k) {
    series.c[k] = weights[FIRST_TERM + k - 1];
  }
  return series;
}

/// Takes a Gauss-Newton step; returns whether it was too small to matter.
static bool
step(const Work* work, Guess* guess, const double* weights)
{
  PhDevice* const device = &guess->device;
  const PhDevice old = *device;
  device->lag = ph_clamp(old.lag + weights[BY_LAG], guess->first_lag - SLACK,
                         guess->first_lag + SLACK);
  device->corner_hz =
    ph_clamp(old.corner_hz + weights[BY_CORNER], 0.0, MAX_CORNER_HZ);

  const double by_lag =
    (device->lag - old.lag) * work->system.r[BY_LAG][BY_LAG];
  const double by_corner =
    (device->corner_hz - old.corner_hz) * work->system.r[BY_CORNER][BY_CORNER];
  return by_lag * by_lag + by_corner * by_corner <
         1e-3 * work->system.rest + ROUNDING * wet_power(work);
}

/// Fits a guess to a short piece. A corner of 0 stays there.
static Guess
try_guess(Work* work, Guess guess)
{
  const PhFrameRange span = short_span(work, guess.span);
  for (int i = 0; i < MAX_STEPS; ++i) {
    guess.peak = ph_rows_start(work->rows, &guess.device, span, PH_MAX_DEGREE);
    factor(work, span, PH_MAX_DEGREE, true, guess.device.corner_hz > 0.0);

    double weights[PH_MAX_COLUMNS];
    ph_least_squares_solve(&work->system, work->system.columns, weights);
    guess.curve = series_of(weights, PH_MAX_DEGREE);
    if (step(work, &guess, weights)) {
      break;
    }
  }

  // Judged as it stands, without the slopes' help.
  guess.peak = ph_rows_start(work->rows, &guess.device, span, PH_MAX_DEGREE);
  factor(work, span, PH_MAX_DEGREE, false, false);
  guess.left = rest(work, PH_MAX_DEGREE) / wet_power(work) + ROUNDING;
  return guess;
}

/// Replaces `best` with another guess if that fits clearly better.
static double
challenge(Work* work, Guess* best, Guess other)
{
  other = try_guess(work, other);
  if (other.left < CLEARLY_LESS * best->left) {
    *best = other;
  }
  return other.left;
}

static Guess
best_lag(Work* work, const PhDelayGuesses* lags)
{
  Guess best = {.left = (double)INFINITY};
  for (int i = 0; i < lags->count; ++i) {
    const double lag = lags->lags[i];
    const Guess guess = {.device = {PH_ROUTE_CURVE_FIRST, lag, 0.0},
                         .first_lag = round(lag),
                         .span = shared_span(work, lag)};
    if (guess.span.frames >= PH_FIT_MIN_FRAMES / 2) {
      challenge(work, &best, guess);
    }
  }
  return best;
}

static PhAliasing
find_device(Work* work, Guess* best)
{
  // A DC block that is left out would hide the differences between routes.
  Guess blocked = *best;
  blocked.device.corner_hz = FIRST_CORNER_HZ;
  blocked = try_guess(work, blocked);
  const double plain = blocked.left;

  Guess other = blocked;
  other.device.route = PH_ROUTE_DELAY_FIRST;
  const double aliased = fmin(plain, challenge(work, &blocked, other));
  other.device.route = PH_ROUTE_OVERSAMPLED;
  other.device.corner_hz = FIRST_CORNER_HZ;
  const double clean = challenge(work, &blocked, other);

  // The block stays only if it is clearly needed.
  if (blocked.device.route != best->device.route) {
    best->device.route = blocked.device.route;
    *best = try_guess(work, *best);
  }
  if (blocked.left < CLEARLY_LESS * best->left) {
    *best = blocked;
  }

  if (clean < CLEARLY_LESS * aliased) {
    return PH_ALIASING_ABSENT;
  }
  return aliased < CLEARLY_LESS * clean ? PH_ALIASING_PRESENT
                                        : PH_ALIASING_UNKNOWN;
}

/// Moves the lag and the corner to suit the whole span.
static void
polish(Work* work, Guess* guess)
{
  for (int i = 0; i < MAX_STEPS; ++i) {
    ph_rows_start(work->rows, &guess->device, guess->span, 1);
    ph_rows_use_curve(work->rows, &guess->curve, guess->peak);
    factor(work, guess->span, 1, true, guess->device.corner_hz > 0.0);

    double weights[PH_MAX_COLUMNS];
    ph_least_squares_solve(&work->system, work->system.columns, weights);
    if (step(work, guess, weights)) {
      break;
    }
  }
}

/// Reads the long fit: the evidence, the degree that it supports, any corner.
static void
weigh_terms(PhFit* fit, Work* work, PhFrameRange span)
{
  const double total = wet_power(work);
  const double noise = rest(work, PH_ROWS_MAX_TERMS) / (double)span.frames;
  const double least = fmax(30.0 * noise, ROUNDING * total);
  fit->best_degree = 1;
  for (int k = 2; k <= PH_MAX_DEGREE; ++k) {
    if (rest(work, k - 1) - rest(work, k) > least) {
      fit->best_degree = k;
    }
  }

  const double floor = rest(work, PH_ROWS_MAX_TERMS);
  const double beyond = rest(work, PH_MAX_DEGREE) - floor;
  ph_fit_judge_corner(fit, beyond > 0.05 * floor ? beyond : 0.0,
                      rest(work, 1) - floor, total);

  PhEvidence* const evidence = &work->evidence;
  double weights[PH_MAX_COLUMNS];
  ph_least_squares_solve(&work->system, work->system.columns, weights);
  evidence->series = series_of(weights, PH_ROWS_MAX_TERMS);
  for (int i = 0; i < ph_evidence_shorter_count(PH_ROWS_MAX_TERMS); ++i) {
    const int degree = PH_ROWS_MAX_TERMS - 1 - i;
    ph_least_squares_solve(&work->system, FIRST_TERM + degree, weights);
    evidence->shorter[i] = series_of(weights, degree);
  }
  evidence->mode_count = PH_ROWS_MAX_TERMS;
  const double sigma = sqrt(noise + 1e-17 * total / (double)span.frames);
  for (int k = 1; k <= PH_ROWS_MAX_TERMS; ++k) {
    ph_least_squares_mode(&work->system, FIRST_TERM + k - 1, weights);
    for (int i = 0; i < FIRST_TERM + k; ++i) {
      weights[i] *= sigma;
    }
    evidence->modes[k - 1] = series_of(weights, k);
  }
}

/// Most audio peaks higher on one side. On the other, no sample holds the
/// curve, and a polynomial can run wild. If it does, faint rows lead it
/// straight on.
static void
tame(const PhFit* fit, const Work* work, int degree, double* weights)
{
  double low = 1.0;
  double high = -1.0;
  for (int i = 0; i < PH_FIT_POINTS; ++i) {
    low = fmin(low, fit->points[i].input / fit->peak);
    high = fmax(high, fit->points[i].input / fit->peak);
  }
  const double side = -low < high ? -1.0 : 1.0;
  const double edge = side < 0.0 ? low : high;
  const double inside = edge - 0.1 * side * (high - low);

  const PhExpansion curve = series_of(weights, degree);
  const double at_edge = ph_expansion_eval(&curve, edge);
  const double slope =
    (at_edge - ph_expansion_eval(&curve, inside)) / (edge - inside);
  double allowed = 1e-30;
  for (int i = 0; i <= GAP_ROWS; ++i) {
    const double x = low + (high - low) * i / GAP_ROWS;
    allowed = fmax(allowed, 0.1 * fabs(ph_expansion_eval(&curve, x) - at_edge));
  }

  // To stray by `allowed` all the way costs as much as the whole residual.
  PhLeastSquares system = work->system;
  const double weight = sqrt(rest(work, degree) / GAP_ROWS) / allowed;
  bool wild = false;
  for (int i = 1; i <= GAP_ROWS; ++i) {
    const double x = edge + (side - edge) * i / GAP_ROWS;
    const double rise = slope * (x - edge);
    wild =
      wild || fabs(ph_expansion_eval(&curve, x) - at_edge - rise) > allowed;

    double row[PH_MAX_COLUMNS + 1] = {0.0};
    for (int k = 1; k <= degree; ++k) {
      row[FIRST_TERM + k - 1] =
        weight * (cos(k * acos(ph_clamp(x, -1.0, 1.0))) -
                  cos(k * acos(ph_clamp(edge, -1.0, 1.0))));
    }
    row[system.columns] = weight * rise;
    ph_least_squares_add(&system, row);
  }
  if (wild) {
    ph_least_squares_solve(&system, FIRST_TERM + degree, weights);
  }
}

/// Runs a solution through the device, and keeps what it leaves.
static PhExpansion
run_model(PhFit* fit,
          Work* work,
          const Guess* guess,
          const double* weights,
          int degree)
{
  PhExpansion curve = series_of(weights, degree);
  curve.c[0] = 0.0;

  ph_rows_start(work->rows, &guess->device, guess->span, 1);
  ph_rows_use_curve(work->rows, &curve, fit->peak);
  ph_fit_clear_points(fit);
  double left = 0.0;
  double sum = 0.0;
  size_t i = 0;
  for (const PhRow* row = NULL; (row = ph_rows_next(work->rows)); ++i) {
    work->model[i] =
      row->terms[0] + weights[CONSTANT] + weights[DECAY] * row->decay;
    work->residual[i] = row->wet - work->model[i];
    ph_fit_add_point(fit, fit->peak * row->input, work->residual[i]);
    left += work->residual[i] * work->residual[i];
    sum += work->model[i];
  }
  for (i = 0; i < guess->span.frames; ++i) {
    work->model[i] -= sum / (double)guess->span.frames;
  }
  fit->residual = sqrt(left / wet_power(work));

  // Behind a DC block the constant is unknown: silence in gives silence out.
  const double middle = 0.5 * (double)guess->span.frames / work->rate_hz;
  curve.c[0] = guess->device.corner_hz > 0.0
                 ? -ph_expansion_eval(&curve, 0.0)
                 : weights[CONSTANT] + weights[DECAY] * middle;
  return curve;
}

static PhFitStatus
fit_guess(PhFit* fit, Work* work, const Guess* guess, int degree)
{
  const PhFrameRange span = guess->span;
  fit->peak =
    ph_rows_start(work->rows, &guess->device, span, PH_ROWS_MAX_TERMS);
  const double peak_db = ph_to_db(fit->peak);
  if (peak_db < PH_FIT_MIN_PEAK_DB || peak_db > PH_FIT_MAX_PEAK_DB) {
    return PH_FIT_BAD_PEAK;
  }
  factor(work, span, PH_ROWS_MAX_TERMS, false, false);
  weigh_terms(fit, work, span);

  double weights[PH_MAX_COLUMNS];
  ph_least_squares_solve(&work->system, work->system.columns, weights);
  run_model(fit, work, guess, weights, PH_ROWS_MAX_TERMS);
  const PhMemoryFinding finding =
    ph_memory_find(work->model, work->residual, span.frames, work->rate_hz);
  const double left = rest(work, PH_ROWS_MAX_TERMS);
  if (wet_power(work) < 1e-20 * (double)span.frames ||
      left - finding.filter > 0.8 * wet_power(work)) {
    return PH_FIT_UNRELATED;
  }
  const bool unexplained = !fit->corner && left > 1e-3 * wet_power(work);
  fit->memory = finding.memory == PH_MEMORY_NONE && unexplained
                  ? PH_MEMORY_UNKNOWN
                  : finding.memory;

  const int chosen = degree == 0 ? fit->best_degree : degree;
  ph_least_squares_solve(&work->system, FIRST_TERM + chosen, weights);
  tame(fit, work, chosen, weights);
  const PhExpansion curve = run_model(fit, work, guess, weights, chosen);
  fit->delay_frames =
    guess->device.lag + (double)work->wet->start - (double)work->dry->start;
  fit->dc_block_hz = guess->device.corner_hz;
  fit->inverted = curve.c[1] < 0.0;
  fit->start_frame = (double)(work->dry->start + span.begin);
  fit->frames = (double)span.frames;
  ph_fit_finish(fit, &curve, &work->evidence);
  return PH_FIT_DONE;
}

PhFitStatus
ph_fit_pair(PhFit* fit,
            const PhAudioExcerpt* dry,
            const PhAudioExcerpt* wet,
            double rate_hz,
            int degree)
{
  ph_fit_start(fit);
  if (dry->frames < PH_FIT_MIN_FRAMES || wet->frames < PH_FIT_MIN_FRAMES) {
    return PH_FIT_TOO_SHORT;
  }
  for (size_t i = 0; i < dry->frames; ++i) {
    fit->peak = fmax(fit->peak, fabs(dry->samples[i]));
  }
  if (ph_to_db(fit->peak) < PH_FIT_MIN_PEAK_DB) {
    return PH_FIT_BAD_PEAK;
  }

  PhDelayGuesses lags;
  if (!ph_delay_guess(&lags, dry, wet)) {
    return PH_FIT_NO_MEMORY;
  }

  Work* const work = calloc(1, sizeof *work);
  PhRows* const rows = ph_rows_new(dry, wet, rate_hz);
  double* const signals = calloc(2U * dry->frames, sizeof *signals);
  PhFitStatus status = PH_FIT_NO_MEMORY;
  if (work && rows && signals) {
    work->dry = dry;
    work->wet = wet;
    work->rate_hz = rate_hz;
    work->rows = rows;
    work->model = signals;
    work->residual = signals + dry->frames;

    Guess guess = best_lag(work, &lags);
    status = PH_FIT_UNRELATED;
    if (guess.span.frames > 0) {
      fit->periodic =
        lags.periodic && fabs(guess.first_lag - lags.lags[0]) < 1.0;
      fit->aliasing = find_device(work, &guess);
      polish(work, &guess);
      status = fit_guess(fit, work, &guess, degree);
    }
  }
  free(signals);
  ph_rows_free(rows);
  free(work);
  return status;
}
