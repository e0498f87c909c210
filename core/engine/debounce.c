#include "core/engine/debounce.h"

#include "core/engine/change.h"

#include <string.h>

/// Several steps of this size together still overshoot by less than 1 dB.
#define SMALL_STEP_DB 0.25

#define BYTES (PH_INPUT_COUNT * sizeof(float))

void
ph_debounce_reset(PhDebounce* debounce, double rate_hz)
{
  *debounce = (PhDebounce){.hold_frames = (size_t)(PH_HOLD_SECONDS * rate_hz)};
}

/// Compares bits. As floats, a NaN that stays on a port would always differ.
static bool
differ(const void* a, const void* b, size_t bytes)
{
  return memcmp(a, b, bytes) != 0;
}

static void
release(PhDebounce* debounce, const float inputs[PH_INPUT_COUNT])
{
  debounce->settings = ph_settings_from_inputs(inputs);
  debounce->holding = false;
  memcpy(debounce->released, inputs, BYTES);
  memset(debounce->written, 0, sizeof debounce->written);
}

/// Adds the changed ports to the set. Returns true, and restarts the hold, if
/// any is new to it.
static bool
extend_set(PhDebounce* debounce, const float inputs[PH_INPUT_COUNT])
{
  bool grown = false;
  for (int i = 0; i < PH_INPUT_COUNT; ++i) {
    if (!debounce->written[i] &&
        differ(&inputs[i], &debounce->released[i], sizeof(float))) {
      debounce->written[i] = debounce->holding = grown = true;
      debounce->left = debounce->hold_frames;
    }
  }
  return grown;
}

static bool
is_small_step(const PhDebounce* debounce, const float inputs[PH_INPUT_COUNT])
{
  const PhSettings next = ph_settings_from_inputs(inputs);
  return ph_settings_change(&debounce->settings, &next).total_db <=
         SMALL_STEP_DB;
}

bool
ph_debounce_run(PhDebounce* debounce,
                const float inputs[PH_INPUT_COUNT],
                size_t frames,
                size_t* at)
{
  *at = 0U;
  if (debounce->started && !debounce->holding &&
      !differ(inputs, debounce->released, BYTES)) {
    return false;
  }
  if (!debounce->started ||
      (!debounce->holding && is_small_step(debounce, inputs))) {
    release(debounce, inputs);
    debounce->started |= frames > 0U;
    return true;
  }
  if (frames == 0U) {
    return false;
  }

  // This block vouches for the one before. Its own values may begin a new set.
  const bool complete =
    !extend_set(debounce, inputs) && debounce->left < frames;
  if (complete) {
    *at = debounce->left;
    release(debounce, debounce->last);
    extend_set(debounce, inputs);
  }
  debounce->left -= frames < debounce->left ? frames : debounce->left;
  memcpy(debounce->last, inputs, BYTES);
  return complete;
}
