#include "core/fit/fit_pair.h"

#include "core/dsp/fpu.h"
#include "core/fit/held_out.h"
#include "core/fit/identify.h"
#include "core/fit/memory.h"
#include "core/fit/straighten.h"
#include "core/math/constants.h"
#include "core/measure/clipping.h"

#include <math.h>
#include <stdlib.h>

/// A wet signal with more than this share unexplained does not follow the dry
/// one.
#define UNRELATED_SHARE 0.8

/// A wet signal that moves by less than this is silent: -200 dBFS.
#define SILENT_RANGE 1e-10

/// A term counts if it explains this many times the noise's variance, which
/// chance gives once in ten million, and more than rounding would.
#define SIGNIFICANT 30.0
#define ROUNDING_SHARE 1e-14

/// No fit is surer than this share of the wet signal's power allows.
#define LEAST_NOISE_SHARE 1e-17

/// Terms above degree 16 show a corner only if they explain this share of the
/// rest.
#define CORNER_SHARE 0.05

/// A smooth curve that leaves this share of the power has missed something.
#define UNEXPLAINED_SHARE 1e-3

/// The sum of squares that the terms up to `degree` leave.
static double
rest(const PhLeastSquares* terms, int degree)
{
  return ph_least_squares_rest(terms,
                               terms->columns - PH_MAX_MODEL_DEGREE + degree);
}

/// The weights of T₁ to T`degree`, as a series.
static PhExpansion
series_of(const PhLeastSquares* terms, const double* weights, int degree)
{
  PhExpansion series = {degree, {0.0}};
  for (int k = 1; k <= degree; ++k) {
    series.c[k] = weights[terms->columns - PH_MAX_MODEL_DEGREE - 1 + k];
  }
  return series;
}

/// Reads a fit of twice the engine's degree: what the recording shows of the
/// curve, the degree that it supports, and any corner.
static void
weigh_terms(PhFit* fit,
            const PhLeastSquares* terms,
            const PhRun* run,
            PhCurveEstimate* estimate)
{
  const double noise = rest(terms, PH_MAX_MODEL_DEGREE);
  const double least = fmax(SIGNIFICANT * noise / (double)run->rows,
                            ROUNDING_SHARE * run->wet_power);
  fit->best_degree = 1;
  for (int k = 2; k <= PH_MAX_DEGREE; ++k) {
    if (rest(terms, k - 1) - rest(terms, k) > least) {
      fit->best_degree = k;
    }
  }

  const double beyond = rest(terms, PH_MAX_DEGREE) - noise;
  ph_fit_find_corner(fit, beyond > CORNER_SHARE * noise ? beyond : 0.0,
                     rest(terms, 1) - noise, run->wet_power);

  const int first = terms->columns - PH_MAX_MODEL_DEGREE;
  double weights[PH_MAX_COLUMNS];
  for (int fewer = 0; fewer <= ph_estimate_shorter_count(PH_MAX_MODEL_DEGREE);
       ++fewer) {
    ph_least_squares_solve(terms, terms->columns - fewer, weights);
    *(fewer == 0 ? &estimate->series : &estimate->shorter[fewer - 1]) =
      series_of(terms, weights, PH_MAX_MODEL_DEGREE - fewer);
  }

  const double sigma =
    sqrt((noise + LEAST_NOISE_SHARE * run->wet_power) / (double)run->rows);
  estimate->mode_count = PH_MAX_MODEL_DEGREE;
  for (int k = 1; k <= PH_MAX_MODEL_DEGREE; ++k) {
    ph_least_squares_mode(terms, first + k - 1, weights);
    for (int i = 0; i < first + k; ++i) {
      weights[i] *= sigma;
    }
    estimate->modes[k - 1] = series_of(terms, weights, k);
  }
}

/// Sets the curve of a plain model, and what can be claimed for it.
static PhFitStatus
finish_plain(PhFit* fit,
             PhRefiner* refiner,
             PhDeviceModel* model,
             const PhPairOptions* options,
             PhTracePoint* trace,
             PhCurveEstimate* estimate)
{
  PhSimulator* const simulator = ph_refiner_simulator(refiner);
  const PhRun* const run = ph_simulator_last_run(simulator);
  fit->peak = ph_from_db(-model->drive_db);
  model->degree = PH_MAX_MODEL_DEGREE;
  ph_refine(refiner, model, (PhStop){0});
  weigh_terms(fit, ph_refiner_terms(refiner, model), run, estimate);

  ph_simulator_run(simulator, model, NULL, 0, trace);
  const PhMemoryFinding finding =
    ph_memory_find(trace, (size_t)run->rows, options->rate_hz);
  if (!(model->error - finding.filter / run->wet_power < UNRELATED_SHARE)) {
    return PH_FIT_UNRELATED;
  }
  const bool unexplained = !fit->corner && model->error > UNEXPLAINED_SHARE;
  fit->memory = finding.memory == PH_MEMORY_NONE && unexplained
                  ? PH_MEMORY_UNKNOWN
                  : finding.memory;

  model->degree = options->degree == 0 ? fit->best_degree : options->degree;
  model->error = 1.0;
  ph_straighten(refiner, model);
  ph_simulator_run(simulator, model, NULL, 0, trace);
  for (long i = 0; i < run->rows; ++i) {
    ph_fit_add_point(fit, fit->peak * trace[i].input, trace[i].residual);
  }

  // Behind a DC block the constant is unknown: silence in gives silence out.
  PhExpansion curve = ph_model_curve(model);
  if (ph_model_blocks_dc(model)) {
    fit->dc_block_hz = model->eq[PH_POST].bands[PH_EQ_HIGH_PASS].freq_hz;
    curve.c[0] -= ph_expansion_eval(&curve, 0.0);
  }
  ph_fit_finish(fit, &curve, estimate);
  return PH_FIT_DONE;
}

static PhFitStatus
fit_model(PhFit* fit,
          PhRefiner* refiner,
          const PhExcerpts* excerpts,
          const PhPairOptions* options)
{
  PhIdentified found = ph_identify(refiner, excerpts, options);
  PhDeviceModel* const model = &found.model;
  PhFitStatus status = PH_FIT_OUT_OF_MEMORY;
  if (options->memory) {
    fit->path = ph_model_path(model);
    fit->degree = model->degree;
    fit->best_degree = model->degree;
    status = PH_FIT_DONE;
  } else {
    PhTracePoint* const trace =
      calloc((size_t)excerpts->list[0].frames, sizeof *trace);
    PhCurveEstimate* const estimate = calloc(1, sizeof *estimate);
    if (trace && estimate) {
      status = finish_plain(fit, refiner, model, options, trace, estimate);
    }
    free(estimate);
    free(trace);
  }

  const PhRun* const run = ph_simulator_last_run(ph_refiner_simulator(refiner));
  fit->lowest_driven = run->lowest;
  fit->highest_driven = run->highest;
  fit->aliasing = found.aliasing;
  fit->residual = sqrt(model->error);
  fit->delay_frames = options->removed_frames + ph_delay_at(&model->delay, 0);
  fit->drift = model->delay.drift;
  fit->inverted =
    model->weights[PH_WEIGHT_T0 + 1] * ph_from_db(model->drive_db) +
      model->weights[PH_WEIGHT_CLEAN] + model->weights[PH_WEIGHT_DRY] <
    0.0;
  if (status != PH_FIT_DONE) {
    return status;
  }
  if (!ph_test_held_out(fit, excerpts, &model->delay)) {
    return PH_FIT_OUT_OF_MEMORY;
  }

  // A model with memory has the freedom to follow a little of any signal.
  const double unexplained = fit->held_out.esr - fit->held_out.offset_esr;
  return options->memory && !(fmax(unexplained, model->error) < UNRELATED_SHARE)
           ? PH_FIT_UNRELATED
           : PH_FIT_DONE;
}

/// Notes what the excerpts themselves show, and whether they can be fitted.
static PhFitStatus
describe_excerpts(PhFit* fit, const PhExcerpts* excerpts)
{
  fit->peak = excerpts->peak;
  fit->periodic = excerpts->periodic;
  fit->start_frame = (double)excerpts->list[0].start;
  bool silent = true;
  for (int i = 0; i < excerpts->fitted_count; ++i) {
    const PhExcerpt* const excerpt = &excerpts->list[i];
    const double* const wet = ph_stretch_at(
      &excerpt->wet,
      excerpt->start + lround(ph_delay_at(&excerpts->delay, excerpt->start)));
    fit->start_frame = fmin(fit->start_frame, (double)excerpt->start);
    fit->frames += (double)excerpt->frames;
    fit->clipped =
      fit->clipped || ph_is_clipped(wet, (size_t)excerpt->frames, 0.0);
    for (long n = 0; n < excerpt->frames && silent; ++n) {
      silent = fabs(wet[n] - wet[0]) < SILENT_RANGE;
    }
  }

  if (!ph_fit_reaches(fit->peak)) {
    return PH_FIT_BAD_PEAK;
  }
  return silent ? PH_FIT_UNRELATED : PH_FIT_DONE;
}

PhFitStatus
ph_fit_pair(PhFit* fit,
            const PhSignal* dry,
            const PhSignal* wet,
            const PhPairOptions* options)
{
  // Filters that ring out in digital silence would reach denormal numbers.
  const PhFpuMode mode = ph_fpu_enter();
  ph_fit_start(fit);
  PhExcerpts excerpts;
  PhFitStatus status =
    ph_excerpts_read(&excerpts, dry, wet, options->rate_hz, options->memory);
  if (status == PH_FIT_DONE) {
    status = describe_excerpts(fit, &excerpts);
  }
  if (status == PH_FIT_DONE) {
    PhRefiner* const refiner = ph_refiner_new(&excerpts);
    status = refiner ? fit_model(fit, refiner, &excerpts, options)
                     : PH_FIT_OUT_OF_MEMORY;
    ph_refiner_free(refiner);
  }
  ph_excerpts_free(&excerpts);
  ph_fpu_leave(mode);
  return status;
}
