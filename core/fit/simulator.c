// Each column of the problem is a signal in a lane of its own. A weight's
// column is its term through the post EQ. A variant's column is that whole
// model's output, except that it borrows the curve: a small change of the
// curve's argument passes through the curve's slope, which saves oversampling
// every variant.

#include "core/fit/simulator.h"

#include "core/dsp/allocate.h"
#include "core/fit/interpolator.h"
#include "core/fit/lane_curve.h"
#include "core/fit/lane_filter.h"
#include "core/fit/parallel.h"
#include "core/math/constants.h"
#include "core/math/spectrum.h"

#include <math.h>
#include <stdalign.h>
#include <stdlib.h>

#define MAX_GROUPS (PH_GRAM_COLUMNS / PH_LANES)

/// The band ends this share of the rate under the measuring band's top.
#define BAND_MARGIN 0.02

/// The bias follower is run for this many time constants before a lead-in.
#define FOLLOWER_TIMES 4.0

_Static_assert(PH_LANE_BLOCK >= PH_MAX_TAPS,
               "one block holds the frames before a run");

struct PhSimulator {
  const PhExcerpts* excerpts;
  PhSimulator* partner; ///< Takes the odd excerpts, on another thread
  int first_excerpt;
  PhEffort effort;
  PhInterpolator full_band; ///< For the curve's argument
  PhInterpolator low_pass;
  double work;
  PhRun run;

  // The run under way.
  const PhDeviceModel* model;
  const PhDeviceModel* variants;
  int variant_count;
  PhTracePoint* trace;
  double wet_sum;
  PhLaneCurve curve;
  PhLaneFilter pre[MAX_GROUPS];
  PhLaneFilter post[MAX_GROUPS];
  bool moves_input[MAX_GROUPS]; ///< It has variants before the curve

  // The excerpt under way: the curve's argument at each frame, and oversampled.
  double* inputs;
  double* fine;
  double first_power[2];

  // The block under way.
  double slopes[PH_LANE_BLOCK];
  alignas(PH_ALIGN) PhGramRow rows[PH_LANE_BLOCK];
};

static PhSimulator*
new_half(const PhExcerpts* excerpts)
{
  PhSimulator* const simulator = ph_allocate(sizeof *simulator);
  if (!simulator) {
    return NULL;
  }

  const size_t frames = (size_t)excerpts->list[0].dry.frames;
  simulator->excerpts = excerpts;
  simulator->inputs = calloc(frames, sizeof(double));
  simulator->fine = calloc(frames * PH_MAX_FACTOR_FITTED, sizeof(double));
  return simulator;
}

static bool
is_whole(const PhSimulator* half)
{
  return half && half->inputs && half->fine;
}

static void
free_half(PhSimulator* half)
{
  if (half) {
    free(half->fine);
    free(half->inputs);
    free(half);
  }
}

PhSimulator*
ph_simulator_new(const PhExcerpts* excerpts)
{
  PhSimulator* const simulator = new_half(excerpts);
  PhSimulator* const partner = new_half(excerpts);
  if (!is_whole(simulator) || !is_whole(partner)) {
    free_half(partner);
    free_half(simulator);
    return NULL;
  }
  simulator->partner = partner;
  partner->first_excerpt = 1;
  return simulator;
}

void
ph_simulator_free(PhSimulator* simulator)
{
  if (simulator) {
    free_half(simulator->partner);
    free_half(simulator);
  }
}

void
ph_simulator_set_effort(PhSimulator* simulator, const PhEffort* effort)
{
  // The low-pass's transition ends by half the rate, so that nothing aliases.
  const double rate_hz = simulator->excerpts->rate_hz;
  const double top = ph_band_top_hz(rate_hz) / rate_hz;
  const double transition = effort->beta / (PH_PI * effort->reach);
  const double cutoff =
    fmin(fmax(top - BAND_MARGIN, 0.9 * top), 0.5 - 0.5 * transition);
  ph_interpolator_init(&simulator->full_band, 0.5, effort->reach, effort->beta);
  ph_interpolator_init(&simulator->low_pass, cutoff, effort->reach,
                       effort->beta);
  simulator->effort = *effort;
  simulator->partner->full_band = simulator->full_band;
  simulator->partner->low_pass = simulator->low_pass;
  simulator->partner->effort = *effort;
}

const PhRun*
ph_simulator_last_run(const PhSimulator* simulator)
{
  return &simulator->run;
}

double
ph_simulator_work(const PhSimulator* simulator)
{
  return simulator->work + simulator->partner->work;
}

/// The model whose output a column holds. NULL bypasses the post EQ.
static const PhDeviceModel*
model_of_column(const PhSimulator* simulator, int column)
{
  const int variant = column - simulator->run.residual_column - 1;
  if (variant >= 0 && variant < simulator->variant_count) {
    return &simulator->variants[variant];
  }
  return column < PH_WEIGHT_CLEAN ? NULL : simulator->model;
}

static bool
same_input(const PhDeviceModel* a, const PhDeviceModel* b)
{
  bool same = a->test_bell[PH_PRE].gain_db == b->test_bell[PH_PRE].gain_db;
  for (int id = 0; id < PH_EQ_BANDS; ++id) {
    const PhEqBand* const x = &a->eq[PH_PRE].bands[id];
    const PhEqBand* const y = &b->eq[PH_PRE].bands[id];
    same = same && x->freq_hz == y->freq_hz && x->q == y->q &&
           x->gain_db == y->gain_db;
  }
  return same && a->drive_db == b->drive_db && a->bias.fixed == b->bias.fixed &&
         a->bias.follow == b->bias.follow && a->bias.time_ms == b->bias.time_ms;
}

static void
start_filters(PhSimulator* simulator)
{
  const double rate_hz = simulator->excerpts->rate_hz;
  for (int group = 0; group < ph_lane_groups(simulator->run.gram.columns);
       ++group) {
    const PhDeviceModel* models[PH_LANES];
    simulator->moves_input[group] = false;
    for (int lane = 0; lane < PH_LANES; ++lane) {
      models[lane] = model_of_column(simulator, group * PH_LANES + lane);
      if (models[lane] && !same_input(models[lane], simulator->model)) {
        simulator->moves_input[group] = true;
      }
    }
    ph_lane_filter_start(&simulator->post[group], PH_POST, models, rate_hz);
    if (simulator->moves_input[group]) {
      ph_lane_filter_start(&simulator->pre[group], PH_PRE, models, rate_hz);
    }
  }
}

/// Runs dry frames through a stage before the curve, into a group of the rows.
static void
run_input_stage(PhSimulator* simulator,
                PhLaneFilter* stage,
                int group,
                const double* dry,
                int frames)
{
  const int column = group * PH_LANES;
  for (int n = 0; n < frames; ++n) {
    *(PhLanes*)&simulator->rows[n][column] =
      (PhLanes){dry[n], dry[n], dry[n], dry[n]};
  }
  ph_lane_filter_run(stage, &simulator->rows[0][column], PH_GRAM_COLUMNS,
                     frames);
}

/// A slow bias follower remembers more than a lead-in holds. This finds its
/// power at `dry` from the frames before, in lane 1 for a variant with another
/// time.
static void
find_first_power(PhSimulator* simulator, const double* dry, long available)
{
  const PhDeviceModel* const model = simulator->model;
  const PhDeviceModel* lanes[PH_LANES] = {model, model, model, model};
  for (int v = 0; v < simulator->variant_count; ++v) {
    if (simulator->variants[v].bias.time_ms != model->bias.time_ms) {
      lanes[1] = &simulator->variants[v];
    }
  }

  const double rate_hz = simulator->excerpts->rate_hz;
  const double wanted =
    model->bias.follow == 0.0
      ? 0.0
      : FOLLOWER_TIMES * model->bias.time_ms * rate_hz / 1e3;
  PhLaneFilter stage;
  ph_lane_filter_start(&stage, PH_PRE, lanes, rate_hz);
  for (long blocks = (long)fmin(wanted, (double)available) / PH_LANE_BLOCK;
       blocks > 0; --blocks) {
    run_input_stage(simulator, &stage, 0, dry - blocks * PH_LANE_BLOCK,
                    PH_LANE_BLOCK);
  }
  simulator->first_power[0] = stage.powers[0][0];
  simulator->first_power[1] = stage.powers[0][1];
}

static void
reset_input_stage(const PhSimulator* simulator, PhLaneFilter* stage, int group)
{
  const PhDeviceModel* const model = simulator->model;
  double powers[PH_LANES];
  for (int lane = 0; lane < PH_LANES; ++lane) {
    const PhDeviceModel* const variant =
      model_of_column(simulator, group * PH_LANES + lane);
    powers[lane] =
      ph_from_db(2.0 * (variant->drive_db - model->drive_db)) *
      simulator->first_power[variant->bias.time_ms != model->bias.time_ms];
  }
  ph_lane_filter_reset(stage, powers);
}

/// Fills `inputs`, and `fine` but for a filter's reach at each end.
static void
find_inputs(PhSimulator* simulator, const double* dry, long frames)
{
  const PhDeviceModel* const model = simulator->model;
  PhLaneFilter stage;
  ph_lane_filter_start(&stage, PH_PRE,
                       (const PhDeviceModel*[]){model, model, model, model},
                       simulator->excerpts->rate_hz);
  const double power = simulator->first_power[0];
  ph_lane_filter_reset(&stage, (const double[]){power, power, power, power});
  for (long start = 0; start < frames; start += PH_LANE_BLOCK) {
    const int count =
      (int)(frames - start < PH_LANE_BLOCK ? frames - start : PH_LANE_BLOCK);
    run_input_stage(simulator, &stage, 0, dry + start, count);
    for (int n = 0; n < count; ++n) {
      simulator->inputs[start + n] = simulator->rows[n][0];
    }
  }
  ph_lane_curve_upsample(&simulator->curve, simulator->inputs, frames,
                         simulator->fine);
}

/// The model's weights applied to a row's first columns.
__attribute__((always_inline)) static inline double
weighted_sum(const PhSimulator* simulator, const double* row)
{
  PhLanes sum = {0.0};
  for (int i = 0; i < simulator->run.residual_column; i += PH_LANES) {
    sum +=
      *(const PhLanes*)&simulator->model->weights[i] * *(const PhLanes*)&row[i];
  }
  return (sum[0] + sum[1]) + (sum[2] + sum[3]);
}

/// What the offset and the dry signal add after the post EQ.
__attribute__((always_inline)) static inline double
unfiltered_part(const PhDeviceModel* model, const double* row)
{
  return model->weights[PH_WEIGHT_OFFSET] +
         model->weights[PH_WEIGHT_DRY] * row[PH_WEIGHT_DRY];
}

/// Turns each variant's argument into its signal before the post EQ.
PH_VECTORISED static void
shape_variants(PhSimulator* simulator, const double* inputs, int frames)
{
  const PhRun* const run = &simulator->run;
  for (int n = 0; n < frames; ++n) {
    double* const row = simulator->rows[n];
    const double shaped =
      weighted_sum(simulator, row) - unfiltered_part(simulator->model, row);
    const double slope = simulator->slopes[n];
    for (int column = run->residual_column; column < run->gram.columns;
         column += PH_LANES) {
      PhLanes* const lanes = (PhLanes*)&row[column];
      if (simulator->moves_input[column / PH_LANES]) {
        *lanes = shaped + slope * (*lanes - inputs[n]);
      } else {
        *lanes = (PhLanes){shaped, shaped, shaped, shaped};
      }
    }
  }
}

/// Fills the rows of a block, whose first frame is `at` in the inputs.
static void
run_block(PhSimulator* simulator, const double* dry, long at, int frames)
{
  const PhRun* const run = &simulator->run;
  ph_lane_curve_run(&simulator->curve,
                    simulator->fine + at * simulator->curve.factor, dry + at,
                    frames, simulator->rows,
                    simulator->variant_count > 0 ? simulator->slopes : NULL);

  int columns = run->residual_column;
  if (simulator->variant_count > 0) {
    columns = run->gram.columns;
    for (int group = 0; group < ph_lane_groups(columns); ++group) {
      if (simulator->moves_input[group]) {
        run_input_stage(simulator, &simulator->pre[group], group, dry + at,
                        frames);
      }
    }
    shape_variants(simulator, simulator->inputs + at, frames);
  }
  for (int column = 0; column < columns; column += PH_LANES) {
    ph_lane_filter_run(&simulator->post[column / PH_LANES],
                       &simulator->rows[0][column], PH_GRAM_COLUMNS, frames);
  }
}

/// Compares a block with the recording from its row `first`, which is dry
/// `frame`.
PH_VECTORISED static void
compare_block(PhSimulator* simulator,
              const PhExcerpt* excerpt,
              long frame,
              int first,
              int frames,
              const double* inputs)
{
  PhRun* const run = &simulator->run;
  const PhDeviceModel* const model = simulator->model;
  const int stride = simulator->effort.stride;
  const int count = (frames - first + stride - 1) / stride;

  double wet[PH_LANE_BLOCK];
  ph_interpolator_read(&simulator->low_pass, &excerpt->wet, &model->delay,
                       frame, stride, count, wet);

  // The rows that are compared move to the front.
  for (int i = 0; i < count; ++i) {
    const double* const from = simulator->rows[first + i * stride];
    double* const row = simulator->rows[i];
    const double output = weighted_sum(simulator, from);
    const double filtered = from[run->residual_column];
    for (int column = 0; column < run->gram.columns; column += PH_LANES) {
      *(PhLanes*)&row[column] =
        *(const PhLanes*)&from[column] -
        (column < run->residual_column ? 0.0 : filtered);
    }
    row[run->residual_column] = wet[i] - output;

    simulator->wet_sum += wet[i];
    run->wet_power += wet[i] * wet[i];
    const double input = inputs[first + i * stride];
    run->input_rms += (input - model->bias.fixed) * (input - model->bias.fixed);
    if (simulator->trace) {
      simulator->trace[run->rows + i] =
        (PhTracePoint){input, output, wet[i] - output};
    }
  }

  // A variant with another delay is compared with other frames of the
  // recording.
  for (int v = 0; v < simulator->variant_count; ++v) {
    const PhDelay* const delay = &simulator->variants[v].delay;
    if (delay->frames != model->delay.frames ||
        delay->drift != model->delay.drift) {
      double moved[PH_LANE_BLOCK];
      ph_interpolator_read(&simulator->low_pass, &excerpt->wet, delay, frame,
                           stride, count, moved);
      for (int i = 0; i < count; ++i) {
        simulator->rows[i][run->residual_column + 1 + v] -= moved[i] - wet[i];
      }
    }
  }
  ph_gram_add(&run->gram, simulator->rows, count);
  run->rows += count;
}

/// Widens the run's range of arguments by all that the compared frames depend
/// on.
static void
note_range(PhSimulator* simulator, long begin, long end)
{
  PhRun* const run = &simulator->run;
  const int reach = simulator->effort.reach;
  for (long i = (begin - reach) * simulator->curve.factor;
       i < (end + reach) * simulator->curve.factor; ++i) {
    const double input = simulator->fine[i];
    run->lowest = input < run->lowest ? input : run->lowest;
    run->highest = input > run->highest ? input : run->highest;
  }
}

static int
excerpt_count(const PhSimulator* simulator)
{
  const int count = simulator->excerpts->fitted_count;
  return count < simulator->effort.excerpts ? count
                                            : simulator->effort.excerpts;
}

static void
run_excerpt(PhSimulator* simulator, const PhExcerpt* excerpt)
{
  const PhExcerpts* const excerpts = simulator->excerpts;
  const PhEffort* const effort = &simulator->effort;
  const double scale = ph_frames_scale(excerpts->rate_hz);
  const long frames =
    lround(fmin(scale * (double)effort->frames / excerpt_count(simulator),
                (double)excerpt->frames));
  const long lead_in = lround(fmin(scale * scale * (double)effort->lead_in,
                                   (double)excerpts->lead_in_frames));
  // Part of the first excerpt is taken round the peak. The rest are a fair
  // sample.
  const double wanted = excerpt == excerpts->list
                          ? (double)excerpt->loudest - 0.25 * (double)frames
                          : 0.0;
  const long start =
    lround(ph_clamp(wanted, (double)excerpt->start,
                    (double)(excerpt->start + excerpt->frames - frames)));

  // Places count from `origin`. Two filters in a row need a margin at each end.
  const int margin = 2 * effort->reach;
  const long origin = start - lead_in - margin;
  const long begin = start - origin;
  const long end = begin + frames;
  const double* const dry = ph_stretch_at(&excerpt->dry, origin);
  find_first_power(simulator, dry, origin - excerpt->dry.start);
  find_inputs(simulator, dry, end + margin);
  note_range(simulator, begin, end);

  for (int group = 0; group < ph_lane_groups(simulator->run.gram.columns);
       ++group) {
    ph_lane_filter_reset(&simulator->post[group], NULL);
    if (simulator->moves_input[group]) {
      reset_input_stage(simulator, &simulator->pre[group], group);
      run_input_stage(simulator, &simulator->pre[group], group, dry, margin);
    }
  }
  for (long at = margin; at < end; at += PH_LANE_BLOCK) {
    const int count =
      (int)(end - at < PH_LANE_BLOCK ? end - at : PH_LANE_BLOCK);
    run_block(simulator, dry, at, count);
    if (at + count > begin) {
      const int first = (int)(begin > at ? begin - at : 0);
      compare_block(simulator, excerpt, origin + at + first, first, count,
                    simulator->inputs + at);
    }
  }
  simulator->work += (double)end * simulator->run.gram.columns;
}

static void
start_run(PhSimulator* simulator,
          const PhDeviceModel* model,
          const PhDeviceModel* variants,
          int variant_count,
          PhTracePoint* trace)
{
  PhRun* const run = &simulator->run;
  run->residual_column = PH_LANES * (1 + ph_lane_groups(model->degree));
  ph_gram_start(&run->gram, run->residual_column + 1 + variant_count);
  run->rows = 0;
  run->wet_power = 0.0;
  run->input_rms = 0.0;
  run->lowest = (double)INFINITY;
  run->highest = -(double)INFINITY;

  simulator->model = model;
  simulator->variants = variants;
  simulator->variant_count = variant_count;
  simulator->trace = trace;
  simulator->wet_sum = 0.0;
}

static void*
run_half(void* half)
{
  PhSimulator* const simulator = half;
  ph_lane_curve_start(&simulator->curve, simulator->model,
                      simulator->effort.factor, &simulator->full_band,
                      &simulator->low_pass);
  start_filters(simulator);
  for (int i = simulator->first_excerpt; i < excerpt_count(simulator); i += 2) {
    run_excerpt(simulator, &simulator->excerpts->list[i]);
  }
  return NULL;
}

static void
add_partner_run(PhSimulator* simulator)
{
  PhRun* const run = &simulator->run;
  const PhRun* const other = &simulator->partner->run;
  for (int i = 0; i < run->gram.columns; ++i) {
    for (int j = i; j < run->gram.columns; ++j) {
      run->gram.sums[i][j] += other->gram.sums[i][j];
    }
  }
  run->rows += other->rows;
  run->wet_power += other->wet_power;
  run->input_rms += other->input_rms;
  run->lowest = fmin(run->lowest, other->lowest);
  run->highest = fmax(run->highest, other->highest);
  simulator->wet_sum += simulator->partner->wet_sum;
}

PhRun*
ph_simulator_run(PhSimulator* simulator,
                 const PhDeviceModel* model,
                 const PhDeviceModel* variants,
                 int variant_count,
                 PhTracePoint* trace)
{
  start_run(simulator, model, variants, variant_count, trace);
  if (excerpt_count(simulator) > 1) {
    start_run(simulator->partner, model, variants, variant_count, NULL);
    ph_run_both(run_half, simulator, simulator->partner);
    add_partner_run(simulator);
  } else {
    run_half(simulator);
  }

  PhRun* const run = &simulator->run;
  run->wet_power -= simulator->wet_sum * simulator->wet_sum / (double)run->rows;
  run->input_rms = sqrt(run->input_rms / (double)run->rows);

  for (long i = 0; trace && i < run->rows; ++i) {
    trace[i].output -= simulator->wet_sum / (double)run->rows;
  }
  return run;
}
