// The error of a model with memory has many local minima. So the search begins
// with many simple models on a little audio, and gives more bands and more
// audio to ever fewer of them. A plain curve is the same model with no EQ and
// one start.

#include "core/fit/identify.h"

#include "core/dsp/dc_block.h"
#include "core/fit/band_search.h"
#include "core/fit/straighten.h"
#include "core/fit/structure.h"
#include "core/math/constants.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

// clang-format off
//                                 excerpts  frames    lead-in stride factor reach beta
static const PhEffort sketch      = {4,       9216,     1536,   3,     2,     8,    5.0};
static const PhEffort draft       = {10,      41472,    4608,   3,     2,     8,    5.0};
static const PhEffort whole       = {INT_MAX, LONG_MAX, 6144,   3,     4,     16,   7.0};

// A plain curve can be right to -140 dB, and its filters must be too.
static const PhEffort exact_draft = {1,       8192,     0,      1,     8,     80,   14.5};
static const PhEffort exact_whole = {1,       LONG_MAX, 0,      1,     8,     80,   14.5};
// clang-format on

/// What each further number in a model must gain: a share of the error, and a
/// share of the wet signal's power, which nobody could hear.
typedef struct {
  double share;
  double power;
} Price;

static const Price memory_price = {0.012, 3e-7};
static const Price plain_price = {0.25, 1e-14};

/// One sampling beats another if it leaves this share of the other's error.
#define CLEARLY_LESS 0.8

/// A model aliases as the device does only if that halves the error.
#define WORTH_ALIASING 0.5

/// Nobody hears an error of this share of the wet signal's power: -50 dB.
#define UNHEARD_POWER 1e-5

/// A delay of whole frames is worth this much more error, as any tool can undo
/// it.
#define WHOLE_DELAY_FACTOR 1.25
#define TOP_LOW_PASS_HZ 19000.0

/// A device that hardly reaches the limit should not meet it on louder playing.
/// So the peak is moved to this share of the limit, if that costs little.
#define HEADROOM_SHARE 0.5
#define HEADROOM_FACTOR 1.1

/// With more error than this, the wet signal does not follow from the dry one.
#define HOPELESS 0.9

/// The degree is lowered while that adds no more than this share to the error.
#define LOWER_DEGREE_SHARE 0.005

/// How many models start, and how many of them pass each cut.
#define STARTS 36
#define SKETCHES 6
#define DRAFTS 2
#define SKETCH_DEGREE 8

/// The trials of a search for bands, for each draft and then for the best.
#define FEW_BAND_TRIALS 90
#define BAND_TRIALS 200

/// The search goes round until it has twice failed to cut the error to this
/// share, by more than the next number, or until it has done this much work.
#define GOOD_ROUND 0.92
#define NEGLIGIBLE_POWER 1e-6
#define WORK_BUDGET 0.9e9

typedef struct {
  PhRefiner* refiner;
  PhSimulator* simulator;
  const PhExcerpts* excerpts;
  const PhPairOptions* options;
  Price price;
} Search;

static const PhStop weights_only = {0};

static void
refine(const Search* search, PhDeviceModel* model, PhStop stop)
{
  ph_refine(search->refiner, model, stop);
  ph_structure_order_passes(model);
  if (search->options->progress) {
    const double work = ph_simulator_work(search->simulator);
    search->options->progress(tanh(1.5 * work / WORK_BUDGET));
  }
}

/// Replaces the model by the trial if that can get its error under `goal`.
static bool
try_model(const Search* search,
          PhDeviceModel* model,
          PhDeviceModel trial,
          double goal)
{
  refine(search, &trial, (PhStop){6, 0.003, goal});
  const bool better = trial.error < goal;
  if (better) {
    *model = trial;
  }
  return better;
}

/// The error at which `trial` is as good as `model`, for its size.
static double
break_even(const Search* search,
           const PhDeviceModel* model,
           const PhDeviceModel* trial)
{
  const int more = ph_structure_size(trial, search->excerpts) -
                   ph_structure_size(model, search->excerpts);
  return model->error * pow(1.0 + search->price.share, -more) -
         more * search->price.power;
}

/// Tries the first `count` edits, and keeps those that pay. One that makes the
/// model smaller and worse is kept only with `simplify`.
static void
try_edits(const Search* search, PhDeviceModel* model, int count, bool simplify)
{
  for (int index = 0; index < count; ++index) {
    PhDeviceModel trial = *model;
    if (!ph_structure_edit(&trial, index)) {
      continue;
    }
    const double even = break_even(search, model, &trial);
    const bool smaller = even > model->error;
    const double goal = smaller && !simplify ? model->error : even;
    if (goal > 0.0 && try_model(search, model, trial, goal) && !smaller) {
      refine(search, model, (PhStop){6, 0.005, 0.0});
    }
  }
}

/// Adds bands for as long as they pay.
static void
grow(const Search* search, PhDeviceModel* model, int rounds, int steps)
{
  for (int i = 0; i < rounds; ++i) {
    PhDeviceModel trial = *model;
    if (!ph_structure_grow(search->refiner, &trial) ||
        break_even(search, model, &trial) <= 0.0) {
      return;
    }
    refine(search, &trial, (PhStop){steps, 0.003, 0.0});
    if (trial.error > break_even(search, model, &trial)) {
      return;
    }
    *model = trial;
  }
}

/// Asks what any EQ could do, and looks for bands that do it. Returns whether
/// those were better.
static bool
rebuild_eqs(const Search* search, PhDeviceModel* model, int trials)
{
  PhDeviceModel trial = *model;
  PhCorrection correction;
  ph_correction_find(&correction, search->refiner, search->excerpts, &trial);
  const double price =
    search->price.share * correction.error + search->price.power;
  const unsigned seed =
    (unsigned)fmod(ph_simulator_work(search->simulator), 65521.0);
  ph_search_bands(&trial, &correction, search->excerpts, price, trials, seed);
  refine(search, &trial, (PhStop){12, 0.01, 0.0});
  const bool better = trial.error < break_even(search, model, &trial);
  if (better) {
    *model = trial;
  }
  return better;
}

/// Moves the upper and the lower limit in turn by large steps. A polynomial can
/// mimic a corner that is in the wrong place, so small steps do not find it.
static void
scan_limits(const Search* search, PhDeviceModel* model)
{
  static const double factors[] = {0.4, 0.55, 0.7, 0.85, 1.2, 1.5, 2.0};
  PhDeviceModel best = *model;
  for (int sign = -1; sign <= 1; sign += 2) {
    const PhDeviceModel from = best;
    for (size_t i = 0; i < sizeof factors / sizeof *factors; ++i) {
      // These are the distances from silence to the limit that stays, and to
      // the other.
      const double kept = 1.0 + sign * from.bias.fixed;
      const double moved = factors[i] * (2.0 - kept);
      PhDeviceModel trial = from;
      trial.drive_db -= ph_to_db(0.5 * (kept + moved));
      trial.bias.fixed = sign * (kept - moved) / (kept + moved);
      refine(search, &trial, weights_only);
      if (trial.error < best.error && fabs(trial.bias.fixed) < PH_MOST_BIAS &&
          fabs(trial.drive_db) < PH_FIT_MAX_PEAK_DB) {
        best = trial;
      }
    }
  }
  if (best.error < break_even(search, model, &best)) {
    *model = best;
    refine(search, model, (PhStop){8, 0.01, 0.0});
  }
}

/// Sets the drive so that the signal's peak at the curve is `share` of the
/// limit, in whole hundredths of a dB, and holds it there.
static void
place_peak(const Search* search, PhDeviceModel* model, double share)
{
  const PhRun* const run =
    ph_simulator_run(search->simulator, model, NULL, 0, NULL);
  const double wanted_db =
    model->drive_db + ph_to_db(share / fmax(-run->lowest, run->highest));
  const double drive_db = ph_clamp(floor(100.0 * wanted_db + 1e-4) / 100.0,
                                   -PH_FIT_MAX_PEAK_DB, -PH_FIT_MIN_PEAK_DB);
  model->bias.fixed *= ph_from_db(drive_db - model->drive_db);
  model->drive_db = drive_db;
  model->fixed_drive = true;
}

/// Takes the sampling that fits best, if clearly so, and tells what it shows.
static PhAliasing
choose_sampling(const Search* search, PhDeviceModel* model)
{
  // The engine can only alias before the delay.
  const PhSampling count = model->plain ? PH_SAMPLING_COUNT : PH_SAMPLING_WET;
  double errors[PH_SAMPLING_COUNT] = {(double)INFINITY, (double)INFINITY,
                                      (double)INFINITY};
  const PhDeviceModel first = *model;
  errors[first.sampling] = first.error + search->price.power;
  for (PhSampling sampling = 0; sampling < count; ++sampling) {
    PhDeviceModel trial = first;
    trial.sampling = sampling;
    if (sampling == first.sampling) {
      continue;
    }
    if (trial.plain) {
      place_peak(search, &trial, 1.0);
    }
    refine(search, &trial, (PhStop){6, 0.01, 0.0});
    errors[sampling] = trial.error + search->price.power;
    const double factor = trial.plain                   ? CLEARLY_LESS
                          : sampling == PH_SAMPLING_DRY ? WORTH_ALIASING
                                                        : 1.0 / WORTH_ALIASING;
    if (errors[sampling] < factor * errors[model->sampling]) {
      *model = trial;
    }
  }

  const double clean = errors[PH_SAMPLING_CONTINUOUS];
  const double aliased = fmin(errors[PH_SAMPLING_DRY], errors[PH_SAMPLING_WET]);
  if (clean < CLEARLY_LESS * aliased) {
    return PH_ALIASING_ABSENT;
  }
  return aliased < CLEARLY_LESS * clean ? PH_ALIASING_PRESENT
                                        : PH_ALIASING_UNKNOWN;
}

static PhIdentified
identify_plain(const Search* search)
{
  // A DC block that was left out would hide the differences between samplings.
  PhDeviceModel model = {.sampling = PH_SAMPLING_DRY,
                         .delay = search->excerpts->delay,
                         .bias.time_ms = 1.0,
                         .plain = true,
                         .degree = PH_MAX_DEGREE,
                         .error = 1.0};
  model.eq[PH_POST].bands[PH_EQ_HIGH_PASS] =
    (PhEqBand){.freq_hz = PH_DC_BLOCK_HZ, .slope_db = 6};
  ph_simulator_set_effort(search->simulator, &exact_draft);
  place_peak(search, &model, 1.0);
  refine(search, &model, (PhStop){20, 1e-3, 0.0});
  const PhAliasing aliasing = choose_sampling(search, &model);
  try_edits(search, &model, PH_ALL_EDITS, true);

  ph_simulator_set_effort(search->simulator, &exact_whole);
  place_peak(search, &model, 1.0);
  model.delay.drift = search->excerpts->delay.drift;
  refine(search, &model, (PhStop){8, 1e-3, 0.0});
  try_edits(search, &model, PH_ALL_EDITS, true);
  place_peak(search, &model, 1.0);
  return (PhIdentified){model, aliasing};
}

/// The starts are every mix of a few high-passes, drives and low-passes.
static PhDeviceModel
start_model(const Search* search, int index)
{
  static const double pre_high_pass_hz[] = {20.0, 150.0, 800.0};
  static const double driven_rms[] = {0.15, 0.7, 4.0};
  static const PhEqBand post_high_passes[] = {{.slope_db = 0},
                                              {.freq_hz = 40.0, .slope_db = 6}};
  static const double post_low_pass_hz[] = {800.0, 6000.0};

  PhDeviceModel model = {.bias = {PH_BARELY_ON, 0.0, 20.0},
                         .delay = search->excerpts->delay,
                         .has_clean = true,
                         .degree = SKETCH_DEGREE,
                         .error = 1.0};
  PhEqBand* const pre = model.eq[PH_PRE].bands;
  PhEqBand* const post = model.eq[PH_POST].bands;
  pre[PH_EQ_HIGH_PASS] =
    (PhEqBand){.freq_hz = pre_high_pass_hz[index % 3], .slope_db = 6};
  pre[PH_EQ_LOW_PASS] = (PhEqBand){.freq_hz = 6000.0, .slope_db = 6};
  post[PH_EQ_HIGH_PASS] = post_high_passes[index / 9 % 2];
  post[PH_EQ_LOW_PASS] =
    (PhEqBand){.freq_hz = post_low_pass_hz[index / 18], .slope_db = 6};

  // The low-passes themselves delay the peak of the correlation.
  model.delay.frames -= 0.5;
  const double rms =
    ph_simulator_run(search->simulator, &model, NULL, 0, NULL)->input_rms;
  model.drive_db = ph_clamp(ph_to_db(driven_rms[index / 3 % 3] / rms),
                            -PH_FIT_MAX_PEAK_DB, -PH_FIT_MIN_PEAK_DB);
  return model;
}

static int
compare_errors(const void* a, const void* b)
{
  const double left = ((const PhDeviceModel*)a)->error;
  const double right = ((const PhDeviceModel*)b)->error;
  return (left > right) - (left < right);
}

/// Moves the best `wanted` models to the front, leaving out any that has
/// reached the same minimum as a better one. Returns how many there are.
static int
keep_best(PhDeviceModel* models, int count, int wanted)
{
  qsort(models, (size_t)count, sizeof *models, compare_errors);
  int kept = 1;
  for (int i = 1; i < count && kept < wanted; ++i) {
    bool twin = false;
    for (int j = 0; j < kept; ++j) {
      twin = twin || (models[i].error < 1.1 * models[j].error &&
                      fabs(models[i].drive_db - models[j].drive_db) < 3.0);
    }
    if (!twin) {
      models[kept++] = models[i];
    }
  }
  return kept;
}

static int
full_degree(const Search* search)
{
  return search->options->degree > 0 ? search->options->degree : PH_MAX_DEGREE;
}

static PhDeviceModel
best_of_starts(const Search* search)
{
  PhDeviceModel models[STARTS];
  ph_simulator_set_effort(search->simulator, &sketch);
  for (int i = 0; i < STARTS; ++i) {
    models[i] = start_model(search, i);
    refine(search, &models[i], (PhStop){10, 0.01, 0.0});
  }
  int count = keep_best(models, STARTS, SKETCHES);
  if (models[0].error > HOPELESS) {
    return models[0];
  }

  for (int i = 0; i < count; ++i) {
    refine(search, &models[i], (PhStop){10, 0.005, 0.0});
    grow(search, &models[i], 1, 10);
    try_edits(search, &models[i], PH_ALL_EDITS, false);
    grow(search, &models[i], 2, 10);
  }
  count = keep_best(models, count, DRAFTS);

  ph_simulator_set_effort(search->simulator, &draft);
  for (int i = 0; i < count; ++i) {
    models[i].degree = full_degree(search);
    refine(search, &models[i], (PhStop){12, 0.003, 0.0});
    scan_limits(search, &models[i]);
    rebuild_eqs(search, &models[i], FEW_BAND_TRIALS);
    grow(search, &models[i], 1, 12);
  }
  keep_best(models, count, 1);
  return models[0];
}

static void
round_delay(const Search* search, PhDeviceModel* model)
{
  const double goal = WHOLE_DELAY_FACTOR * model->error + UNHEARD_POWER;
  const double frames = model->delay.frames;
  PhDeviceModel trial = *model;
  trial.fixed_delay = true;
  const double removed = search->options->removed_frames;
  trial.delay.frames = round(removed + frames) - removed;
  if (model->delay.drift != 0.0 || try_model(search, model, trial, goal)) {
    return;
  }

  // A low-pass at the top of the band may be standing in for a delay.
  PhDeviceModel open = trial;
  bool opened = false;
  for (int side = 0; side < PH_SIDES; ++side) {
    PhEqBand* const band = &open.eq[side].bands[PH_EQ_LOW_PASS];
    if (band->freq_hz > TOP_LOW_PASS_HZ) {
      *band = (PhEqBand){0};
      opened = true;
    }
  }
  if (!opened || !try_model(search, model, open, goal)) {
    // An earlier frame leaves a delay that a low-pass can make up.
    trial.delay.frames += trial.delay.frames > frames ? -1.0 : 1.0;
    try_model(search, model, trial, goal);
  }
}

static void
add_headroom(const Search* search, PhDeviceModel* model)
{
  const double goal = HEADROOM_FACTOR * model->error + UNHEARD_POWER;
  PhDeviceModel trial = *model;
  place_peak(search, &trial, HEADROOM_SHARE);
  refine(search, &trial, (PhStop){6, 0.003, goal});
  ph_straighten(search->refiner, &trial);
  if (trial.error < goal) {
    *model = trial;
  }
}

static void
lower_degree(const Search* search, PhDeviceModel* model)
{
  const PhLeastSquares* const terms = ph_refiner_terms(search->refiner, model);
  const double power = ph_simulator_last_run(search->simulator)->wet_power;
  const double most =
    (1.0 + LOWER_DEGREE_SHARE) * ph_least_squares_rest(terms, terms->columns) +
    search->price.power * power;
  for (int n = terms->columns - 1;
       model->degree > 1 && ph_least_squares_rest(terms, n) <= most; --n) {
    --model->degree;
  }
  ph_straighten(search->refiner, model);
}

static PhIdentified
identify_memory(const Search* search)
{
  PhDeviceModel model = best_of_starts(search);
  if (model.error > HOPELESS) {
    return (PhIdentified){model, PH_ALIASING_UNKNOWN};
  }

  PhAliasing aliasing = PH_ALIASING_UNKNOWN;
  for (int idle = 0;
       idle < 2 && ph_simulator_work(search->simulator) < WORK_BUDGET;) {
    const double before = model.error;
    rebuild_eqs(search, &model, BAND_TRIALS);
    grow(search, &model, 1, 10);
    scan_limits(search, &model);
    if (idle == 0) {
      aliasing = choose_sampling(search, &model);
      try_edits(search, &model, PH_STAGE_EDITS, true);
    }
    idle = model.error < GOOD_ROUND * before - NEGLIGIBLE_POWER ? 0 : idle + 1;
  }
  try_edits(search, &model, PH_ALL_EDITS, true);

  ph_simulator_set_effort(search->simulator, &whole);
  model.error = 1.0;
  refine(search, &model, (PhStop){6, 0.005, 0.0});
  ph_structure_drop_slight_bands(&model);
  try_edits(search, &model, PH_DC_BLOCK_EDITS, true);
  round_delay(search, &model);
  add_headroom(search, &model);
  refine(search, &model, (PhStop){3, 0.005, 0.0});
  ph_straighten(search->refiner, &model);
  if (search->options->degree == 0) {
    lower_degree(search, &model);
  }
  return (PhIdentified){model, aliasing};
}

PhIdentified
ph_identify(PhRefiner* refiner,
            const PhExcerpts* excerpts,
            const PhPairOptions* options)
{
  const Search search = {refiner, ph_refiner_simulator(refiner), excerpts,
                         options, options->memory ? memory_price : plain_price};
  return options->memory ? identify_memory(&search) : identify_plain(&search);
}
