#include "plugin/ui/state/history.h"

#include "plugin/ui/state/values.h"

#include <string.h>

static bool
is_part_of_curve(int input)
{
  return input == PH_IN_BASIS || ph_is_coefficient((PhInput)input);
}

static void
push(PhUndoList* list, const PhPatch* step)
{
  if (list->done == PH_UNDO_STEPS) {
    --list->done;
    memmove(list->steps, list->steps + 1, (size_t)list->done * sizeof(*step));
  }
  list->steps[list->done++] = *step;
  list->count = list->done;
}

bool
ph_history_record(PhHistory* history,
                  const PhState* state,
                  const PhPatch* earlier,
                  bool merge)
{
  bool changed = false;
  bool changed_curve = false;
  for (int i = 0; i < PH_INPUT_COUNT; ++i) {
    changed |= earlier->has[i];
    changed_curve |= earlier->has[i] && is_part_of_curve(i);
  }
  if (!changed) {
    return false;
  }

  PhUndoList* const list = &history->lists[history->side];
  if (!merge || list->done == 0 || list->done < list->count) {
    push(list, &(PhPatch){{false}, {0.0F}});
  }

  // A curve is restored whole, with the Wet gain that kept it safe. The host
  // may have loaded a preset since, and half of each sound can be very loud.
  PhPatch* const step = &list->steps[list->done - 1];
  for (int i = 0; i < PH_INPUT_COUNT; ++i) {
    const bool goes_with_curve = is_part_of_curve(i) || i == PH_IN_WET_GAIN;
    if (!step->has[i] &&
        (earlier->has[i] || (changed_curve && goes_with_curve))) {
      step->has[i] = true;
      step->values[i] = earlier->has[i] ? earlier->values[i] : state->inputs[i];
    }
  }
  return true;
}

/// Writes `patch` to the ports, and leaves in it the values that it replaced.
static void
exchange(PhPatch* patch, PhState* state)
{
  for (int i = 0; i < PH_INPUT_COUNT; ++i) {
    if (patch->has[i]) {
      const float replaced = state->inputs[i];
      ph_state_write(state, (PhInput)i, patch->values[i]);
      patch->values[i] = replaced;
    }
  }
  ph_state_release(state);
}

bool
ph_history_can_undo(const PhHistory* history)
{
  return history->lists[history->side].done > 0;
}

bool
ph_history_can_redo(const PhHistory* history)
{
  const PhUndoList* const list = &history->lists[history->side];
  return list->done < list->count;
}

void
ph_history_undo(PhHistory* history, PhState* state)
{
  PhUndoList* const list = &history->lists[history->side];
  if (ph_history_can_undo(history)) {
    exchange(&list->steps[--list->done], state);
  }
}

void
ph_history_redo(PhHistory* history, PhState* state)
{
  PhUndoList* const list = &history->lists[history->side];
  if (ph_history_can_redo(history)) {
    exchange(&list->steps[list->done++], state);
  }
}

/// The controls that make the sound. The source, bypass, Delta and the meter
/// are ways of listening, and stay as they are for a fair comparison.
static PhPatch
sound_of(const PhState* state)
{
  PhPatch sound;
  for (int i = 0; i < PH_INPUT_COUNT; ++i) {
    sound.has[i] = ph_path_has((PhInput)i) && i != PH_IN_DELTA;
    sound.values[i] = state->inputs[i];
  }
  return sound;
}

static bool
has_other(const PhHistory* history)
{
  return history->other.has[PH_IN_DRIVE];
}

void
ph_history_switch(PhHistory* history, PhState* state, int side)
{
  if (side != history->side) {
    history->other = has_other(history) ? history->other : sound_of(state);
    exchange(&history->other, state);
    history->side = side;
  }
}

void
ph_history_copy(PhHistory* history, const PhState* state)
{
  if (has_other(history)) {
    push(&history->lists[1 - history->side], &history->other);
  }
  history->other = sound_of(state);
}
