// Writes a new curve to the ports, and keeps the output under its ceiling.

#ifndef PH_PLUGIN_UI_STATE_CURVE_EDIT_H
#define PH_PLUGIN_UI_STATE_CURVE_EDIT_H

#include "core/text/format.h"
#include "plugin/ui/state/headroom.h"
#include "plugin/ui/state/state.h"

#include <stdbool.h>

/// What the user is told about an edit. The text may be empty.
typedef struct {
  PhWords text;
  bool is_error; ///< The edit was refused or cut short.
} PhNotice;

/// The state when a gesture began. Each move of a drag starts again from it, so
/// that dragging back restores everything.
typedef struct {
  PhPath path;
  PhHeadroom headroom;
  double drive_trim_db; ///< How much of Drive earlier bar edits added
  double wet_trim_db;   ///< How far earlier edits lowered Wet gain; at most 0
} PhCurveEdit;

PhCurveEdit
ph_curve_edit_start(const PhState* state);

/**
   Writes `curve` as it is. If it could be too loud, Wet gain is lowered to make
   room, and a later edit that needs less room raises it again.

   A curve that does not fit the ports in its own basis is tried in the other.
*/
PhNotice
ph_curve_edit_write(PhState* state, const PhCurveEdit* edit, PhPoly curve);

/// The same for a curve that owes nothing to the old one. Drive that bar edits
/// added for the old curve is taken off first.
PhNotice
ph_curve_replace(PhState* state, PhPoly curve);

/// Writes the curve, Drive, bias and Wet gain of `path`, which must fit.
void
ph_curve_edit_write_path(PhState* state,
                         const PhCurveEdit* edit,
                         const PhPath* path);

/// Whether every coefficient is inside its port's range.
bool
ph_curve_fits(const PhPoly* curve);

/// The same sound with the limit moved in by `drive_db`, or out if that is
/// negative: Drive rises by a factor s, and the curve f becomes f(x/s).
PhPath
ph_path_with_drive(PhPath path, double drive_db);

/// `curve` plus `amount` times `shape`, in a basis that the ports hold well.
PhPoly
ph_curve_add(const PhPoly* curve, const PhPoly* shape, double amount);

/// Converts the coefficients so that the sound stays, or refuses.
PhNotice
ph_curve_set_basis(PhState* state, PhBasis basis);

#endif
