// Sets one predicted harmonic, through inverse ETAP, and leaves the others.
// Levels are in dBFS at the output, for a sine at `pred_level`.

#ifndef PH_PLUGIN_UI_HARMONICS_H
#define PH_PLUGIN_UI_HARMONICS_H

#include "core/math/poly.h"
#include "core/text/format.h"
#include "plugin/ui/model.h"

#include <stdbool.h>

/// The foot of the bars. A harmonic that is set this low is removed.
#define PH_BAR_FLOOR_DB (-140.0)

typedef struct {
  PhPoly curve;    ///< In the same basis, and fit for the ports
  double level_db; ///< Where the harmonic is with that curve
  PhWords why;     ///< Empty, or why that is not where it was asked to be
} PhHarmonicEdit;

/// Why harmonic `k` cannot be set at all; empty if it can.
PhWords
ph_harmonic_obstacle(const PhModel* model, int k);

/// The level of harmonic `k` with the model's curve, without waiting for a
/// port.
double
ph_harmonic_level_db(const PhModel* model, int k);

/// The sign of harmonic `k` in the curve's output; if absent, that of a square.
double
ph_harmonic_sign(const PhModel* model, int k);

/// The level of the fundamental if the curve passed it unchanged.
double
ph_harmonic_unity_db(const PhModel* model);

/// The highest level that `k` can be given; PH_FLOOR_DB if it cannot be set.
double
ph_harmonic_reach_db(const PhModel* model, int k);

/**
   Finds the curve that puts harmonic `k` at `level_db` with `sign`, or as near
   as the coefficients' ranges allow. c0 stays, so silence gives what it gave.
*/
PhHarmonicEdit
ph_harmonic_set(const PhModel* model, int k, double level_db, double sign);

#endif
