// Undo and redo, and the two settings that A/B compares.
//
// Hosts keep no undo for a plugin's controls, and the plugin keeps no state but
// its ports. So all of this lives in the window, for as long as that is open.

#ifndef PH_PLUGIN_UI_STATE_HISTORY_H
#define PH_PLUGIN_UI_STATE_HISTORY_H

#include "plugin/ui/state/state.h"

#include <stdbool.h>

/// Beyond this many edits, the oldest is forgotten.
#define PH_UNDO_STEPS 256

/// A step holds only the controls that its edit changed, so undoing it leaves
/// automation of the others alone.
typedef struct {
  PhPatch steps[PH_UNDO_STEPS]; ///< What each undo or redo would write
  int count;
  int done; ///< The steps before this one can be undone, and the rest redone
} PhUndoList;

typedef struct {
  PhUndoList lists[2]; ///< A and B are undone separately.
  int side;            ///< 0 while A is heard, and 1 for B
  PhPatch other;       ///< The side that is not heard; empty until it is set
} PhHistory;

/**
   Records a gesture from what ph_state_release() returned, unless that is
   empty, and returns whether it did. With `merge` it joins the last step, as
   notches of the wheel do.
*/
bool
ph_history_record(PhHistory* history,
                  const PhState* state,
                  const PhPatch* earlier,
                  bool merge);

bool
ph_history_can_undo(const PhHistory* history);

bool
ph_history_can_redo(const PhHistory* history);

void
ph_history_undo(PhHistory* history, PhState* state);

void
ph_history_redo(PhHistory* history, PhState* state);

/// Makes `side` the one that is heard. B starts as a copy of A.
void
ph_history_switch(PhHistory* history, PhState* state, int side);

/// Copies the side that is heard over the other, where it can be undone.
void
ph_history_copy(PhHistory* history, const PhState* state);

#endif
