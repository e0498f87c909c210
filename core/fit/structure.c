#include "core/fit/structure.h"

#include "core/dsp/dc_block.h"
#include "core/math/constants.h"

#include <math.h>

/// A new pole starts here, where it changes little.
#define NEW_HIGH_PASS_HZ 8.0
#define NEW_LOW_PASS_HZ 18000.0

/// An addition must promise this share of the error, and the next share of what
/// the best one promises.
#define LEAST_PROMISE 0.005
#define LEAST_SHARE_OF_BEST 0.25

/// A follower's strength that changes the sound about as much as a band of 1
/// dB.
#define FOLLOW_PER_DB 0.1

/// A band with less gain than this changes the ESR by about 1e-5 at most.
#define SLIGHT_DB 0.03

/// A dry share counts as this many numbers. A drift counts as more, since it
/// could pass for a phase shift where the playing moves from low notes to high
/// ones.
#define DRY_SIZE 2
#define DRIFT_SIZE 10

int
ph_structure_size(const PhDeviceModel* model, const PhExcerpts* excerpts)
{
  // Users expect the DC block on and the mix fully wet, so other settings
  // count.
  PhParameter parameters[PH_MAX_PARAMETERS];
  return ph_model_parameters(model, excerpts, true, parameters) +
         model->has_clean + DRY_SIZE * model->has_dry +
         DRIFT_SIZE * (model->delay.drift != 0.0 && !model->plain) +
         !model->dc_block;
}

/// Turns the band off, or drops the pole that matters less.
static bool
reduce_band(PhEqBand* band, PhEqBandId id)
{
  if (band->slope_db < 12) {
    const bool was_on = !ph_eq_band_is_flat(band);
    *band = (PhEqBand){0};
    return was_on;
  }

  // Real poles lie this factor to each side. For a complex pair, the factor
  // keeps the phase in the pass band.
  const double half = 0.5 / band->q;
  const double factor =
    half > 1.0 ? half + sqrt(half * half - 1.0) : 2.0 * half;
  band->freq_hz *= id == PH_EQ_HIGH_PASS ? factor : 1.0 / factor;
  band->slope_db = 6;
  return true;
}

static bool
add_pole(PhEqBand* band, PhEqBandId id, double pole_hz)
{
  if ((id != PH_EQ_HIGH_PASS && id != PH_EQ_LOW_PASS) || band->slope_db == 12) {
    return false;
  }
  const double other_hz = band->slope_db == 0 ? pole_hz : band->freq_hz;
  band->freq_hz = sqrt(pole_hz * other_hz);
  band->q = band->freq_hz / (pole_hz + other_hz);
  band->slope_db += 6;
  return true;
}

/// The edits that are not of one band.
enum {
  MOVE_DC_BLOCK, ///< Into or out of the post EQ's high-pass
  TOGGLE_DC_BLOCK,
  TOGGLE_DRIFT,
  TOGGLE_CLEAN,
  TOGGLE_DRY,
  TOGGLE_BIAS,
  REMOVE_FOLLOWER,
  FIRST_BAND_EDIT,
};

_Static_assert(TOGGLE_DRIFT == PH_DC_BLOCK_EDITS &&
                 FIRST_BAND_EDIT == PH_STAGE_EDITS,
               "the header counts them");

static bool
edit_band(PhDeviceModel* model, int index)
{
  const PhEqBandId id = (PhEqBandId)(index / 2 % PH_EQ_BANDS);
  PhEqBand* const band = &model->eq[index / 2 / PH_EQ_BANDS].bands[id];
  if (index % 2 == 0) {
    return reduce_band(band, id);
  }
  return !model->plain &&
         add_pole(band, id,
                  id == PH_EQ_HIGH_PASS ? NEW_HIGH_PASS_HZ : NEW_LOW_PASS_HZ);
}

bool
ph_structure_edit(PhDeviceModel* model, int index)
{
  PhEqBand* const high_pass = &model->eq[PH_POST].bands[PH_EQ_HIGH_PASS];
  switch (index) {
  case MOVE_DC_BLOCK:
    model->dc_block = !model->dc_block;
    return !model->plain &&
           (model->dc_block
              ? reduce_band(high_pass, PH_EQ_HIGH_PASS)
              : add_pole(high_pass, PH_EQ_HIGH_PASS, PH_DC_BLOCK_HZ));
  case TOGGLE_DC_BLOCK:
    model->dc_block = !model->dc_block;
    return !model->plain;
  case TOGGLE_DRIFT:
    model->delay.drift = model->delay.drift == 0.0
                           ? PH_BARELY_ON * PH_BARELY_ON * PH_MAX_DRIFT
                           : 0.0;
    return !model->fixed_delay;
  case TOGGLE_CLEAN:
    model->has_clean = !model->has_clean;
    return !model->plain;
  case TOGGLE_DRY:
    model->has_dry = !model->has_dry;
    return !model->plain;
  case TOGGLE_BIAS:
    model->bias.fixed = model->bias.fixed == 0.0 ? PH_BARELY_ON : 0.0;
    return !model->fixed_drive;
  case REMOVE_FOLLOWER: {
    const bool was_on = model->bias.follow != 0.0;
    model->bias.follow = 0.0;
    return was_on;
  }
  default:
    return edit_band(model, index - FIRST_BAND_EDIT);
  }
}

void
ph_structure_drop_slight_bands(PhDeviceModel* model)
{
  for (int side = 0; side < PH_SIDES; ++side) {
    for (PhEqBandId id = 0; id < PH_EQ_BANDS; ++id) {
      PhEqBand* const band = &model->eq[side].bands[id];
      if (band->slope_db == 0 && fabs(band->gain_db) < SLIGHT_DB) {
        *band = (PhEqBand){0};
      }
    }
  }
}

void
ph_structure_order_passes(PhDeviceModel* model)
{
  for (int side = 0; side < PH_SIDES; ++side) {
    PhEqBand* const bands = model->eq[side].bands;
    const PhEqBand high = bands[PH_EQ_HIGH_PASS];
    const PhEqBand low = bands[PH_EQ_LOW_PASS];
    if (high.slope_db == 0 || high.slope_db != low.slope_db ||
        high.freq_hz <= low.freq_hz) {
      continue;
    }

    // The swap raises the gain. After the curve, ph_model_post_gain() undoes
    // that.
    const double rise_db =
      side == PH_PRE
        ? high.slope_db / 6.0 * ph_to_db(high.freq_hz / low.freq_hz)
        : 0.0;
    if (model->drive_db - rise_db > -PH_FIT_MAX_PEAK_DB) {
      bands[PH_EQ_HIGH_PASS] = low;
      bands[PH_EQ_LOW_PASS] = high;
      model->drive_db -= rise_db;
    }
  }
}

/// Where an addition goes: an EQ's side, or this.
enum { FOLLOWER = PH_SIDES, PLACES };

typedef struct {
  int place;
  PhEqBandId id;
  double value; ///< The band's frequency, or the follower's time
  double q;
} Addition;

static void
add(PhDeviceModel* model, const Addition* addition, double gain_db)
{
  if (addition->place == FOLLOWER) {
    model->bias.follow = FOLLOW_PER_DB * gain_db;
    model->bias.time_ms = addition->value;
  } else {
    model->eq[addition->place].bands[addition->id] =
      (PhEqBand){addition->value, addition->q, gain_db, 0};
  }
}

/// Appends `steps` additions, whose values rise by `ratio`.
static Addition*
list_series(Addition* next, Addition first, double ratio, int steps)
{
  for (int i = 0; i < steps; ++i) {
    *next++ = first;
    first.value *= ratio;
  }
  return next;
}

static int
list_additions(const PhDeviceModel* model, Addition* list)
{
  Addition* next = list;
  for (int side = 0; side < PH_SIDES; ++side) {
    const PhEqBand* const bands = model->eq[side].bands;
    PhEqBandId bell = PH_EQ_BELL_1;
    while (bell < PH_EQ_BELL_3 && !ph_eq_band_is_flat(&bands[bell])) {
      ++bell;
    }
    if (ph_eq_band_is_flat(&bands[bell])) {
      next = list_series(next, (Addition){side, bell, 40.0, 1.2}, 1.5, 15);
    }
    if (ph_eq_band_is_flat(&bands[PH_EQ_LOW_SHELF])) {
      next = list_series(next, (Addition){side, PH_EQ_LOW_SHELF, 40.0, 0.55},
                         2.2, 5);
    }
    if (ph_eq_band_is_flat(&bands[PH_EQ_HIGH_SHELF])) {
      next = list_series(next, (Addition){side, PH_EQ_HIGH_SHELF, 500.0, 0.55},
                         2.2, 5);
    }
  }
  if (model->bias.follow == 0.0) {
    next =
      list_series(next, (Addition){.place = FOLLOWER, .value = 0.5}, 5.0, 4);
  }
  return (int)(next - list);
}

bool
ph_structure_grow(PhRefiner* refiner, PhDeviceModel* model)
{
  Addition list[PH_MAX_CANDIDATES];
  const int count = list_additions(model, list);
  if (count < 1) {
    return false;
  }

  PhDeviceModel candidates[PH_MAX_CANDIDATES];
  for (int i = 0; i < count; ++i) {
    candidates[i] = *model;
    add(&candidates[i], &list[i], PH_BARELY_ON);
  }
  double shares[PH_MAX_CANDIDATES];
  ph_refiner_rate(refiner, model, candidates, count, shares);

  double least = LEAST_PROMISE;
  for (int i = 0; i < count; ++i) {
    least = fmax(least, LEAST_SHARE_OF_BEST * fabs(shares[i]));
  }

  bool added = false;
  for (int place = 0; place < PLACES; ++place) {
    int best = -1;
    for (int i = 0; i < count; ++i) {
      if (list[i].place == place &&
          fabs(shares[i]) > (best < 0 ? least : fabs(shares[best]))) {
        best = i;
      }
    }
    if (best >= 0) {
      // It starts with a gain that changes the output by about the error's
      // size.
      add(model, &list[best],
          copysign(fmin(1.0, 10.0 * sqrt(model->error)), shares[best]));
      added = true;
    }
  }
  return added;
}
