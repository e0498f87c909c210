// A device as the fitter sees it: the engine's signal path, and what lies
// between that and the recording.
//
//   dry ─ pre EQ ─ drive ─ bias ─ limit ─ curve ─ + clean ─ post EQ ─ + dry ─
//   delay ─ wet
//
// The output is linear in the `weights`. Every other setting is a parameter.

#ifndef PH_FIT_DEVICE_MODEL_H
#define PH_FIT_DEVICE_MODEL_H

#include "core/dsp/bias.h"
#include "core/dsp/eq_design.h"
#include "core/dsp/path.h"
#include "core/fit/excerpts.h"

#include <stdbool.h>
#include <stddef.h>

/// The curve may have more terms than the engine's, to see what that one
/// misses.
#define PH_MAX_MODEL_DEGREE 32

/// The weights, in order. T₁ and the later terms follow T₀.
enum {
  PH_WEIGHT_OFFSET, ///< The recording's DC offset, which is no part of the
                    ///< device
  PH_WEIGHT_DRY,
  PH_WEIGHT_CLEAN,
  PH_WEIGHT_T0, ///< Behind a high-pass, this stands for its unknown first state
  PH_MAX_WEIGHTS = PH_WEIGHT_T0 + 1 + PH_MAX_MODEL_DEGREE,
};

/// When the curve is evaluated. That decides its aliases.
typedef enum {
  PH_SAMPLING_CONTINUOUS, ///< An analog or oversampled device, with none
  PH_SAMPLING_DRY,        ///< At the dry samples, and the delay comes after
  PH_SAMPLING_WET,        ///< At the wet samples, and the delay comes before
  PH_SAMPLING_COUNT,
} PhSampling;

enum { PH_PRE, PH_POST, PH_SIDES };

/// A gain, slope, bias, follower or drift of exactly zero is off, and stays
/// off.
typedef struct {
  PhEqSpec eq[PH_SIDES];
  PhEqBand test_bell[PH_SIDES]; ///< In a variant, to see what a bell would do
  double drive_db;
  PhBiasSpec bias;
  PhDelay delay;
  PhSampling sampling;

  bool dc_block;
  bool plain; ///< Its only filter is a DC block, in the post EQ's high-pass
  bool fixed_drive; ///< The drive and the bias stay as they are
  bool fixed_delay;
  bool has_dry;
  bool has_clean;

  int degree;
  double straightness; ///< What a bend costs where no sample reached
  double weights[PH_MAX_WEIGHTS];

  double error; ///< The power that it leaves, over the wet signal's
} PhDeviceModel;

/// Lists the weights that are in use; returns how many.
int
ph_model_weights(const PhDeviceModel* model, int indices[PH_MAX_WEIGHTS]);

bool
ph_model_blocks_dc(const PhDeviceModel* model);

/// Turns off all weights but those in use, as after a change of the structure.
void
ph_model_clear_unused(PhDeviceModel* model);

/// What the model's post EQ is multiplied by, to have unit gain in the middle
/// of the band. The curve then has the output's size whatever the EQ does.
double
ph_model_post_gain(const PhDeviceModel* model);

/// The curve alone, as a Chebyshev series.
PhExpansion
ph_model_curve(const PhDeviceModel* model);

/// The engine's settings for a model with memory. Silence in gives silence out.
PhPath
ph_model_path(const PhDeviceModel* model);

#endif
