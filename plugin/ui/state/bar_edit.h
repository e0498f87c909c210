// Sets one harmonic of the reference sine, and leaves the others as they are.
// Levels are in dBFS at the output.

#ifndef PH_PLUGIN_UI_STATE_BAR_EDIT_H
#define PH_PLUGIN_UI_STATE_BAR_EDIT_H

#include "core/math/etap.h"
#include "plugin/ui/state/curve_edit.h"

#include <stdbool.h>

/// The foot of the bars. A harmonic that is set this low is removed.
#define PH_BAR_FLOOR_DB (-140.0)

/**
   An edit of harmonic `k`, as things stood when it began.

   The output is linear in the curve. So if the curve's own harmonic changes by
   t, the output's has the amplitude hypot(least, slope·(t - quietest)). Three
   runs of the predictor give those numbers, with every stage of the path in
   them.
*/
typedef struct {
  int k;
  PhCurveEdit start;
  PhReference reference;
  PhBiasedSine sine; ///< The reference, where it enters the curve
  double slope;
  double quietest;
  double least; ///< What the curve cannot cancel, as it is out of phase
  double fundamental_db;
  double sign; ///< Negate it to turn the harmonic upside down.
} PhBarEdit;

/// Prepares `edit`. Returns why harmonic `k` cannot be set, or empty text.
PhWords
ph_bar_edit_start(PhBarEdit* edit, const PhState* state, int k);

/// The harmonic's level before the edit, and no lower than the bars' floor.
double
ph_bar_edit_level_db(const PhBarEdit* edit);

typedef struct {
  PhPath path;     ///< For ph_curve_edit_write_path()
  double level_db; ///< Where the harmonic is with that path
  PhNotice notice;
} PhBarResult;

/**
   Finds the path that puts the harmonic at `level_db`, or as near as is safe.

   If the new curve f would be too loud for a louder input, the limit is moved
   in with ph_path_with_drive(). The sound is the same up to the new limit, and
   there the curve stops growing.
*/
PhBarResult
ph_bar_edit_solve(const PhBarEdit* edit, double level_db);

#endif
