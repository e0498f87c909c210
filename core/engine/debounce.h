// Waits for a set of port writes to be complete.
//
// LV2 has no atomic write of several ports, so a block can see half of a
// preset, or a new basis with the old coefficients. That may be far louder than
// either whole sound. One set writes each port once, so values are taken as
// complete when a later block has changed no further port. Small steps, as most
// automation makes, pass at once. Everything here is real-time safe.

#ifndef PH_ENGINE_DEBOUNCE_H
#define PH_ENGINE_DEBOUNCE_H

#include "core/controls/settings.h"

#include <stdbool.h>
#include <stddef.h>

/// A set is held for this long after its last port. Blocks up to this length,
/// such as 1024 frames at 44.1 kHz, all give the same samples. A longer block
/// has to wait for the next.
#define PH_HOLD_SECONDS 0.025

typedef struct {
  PhSettings settings;            ///< What the engine should play
  float released[PH_INPUT_COUNT]; ///< The values behind `settings`
  float last[PH_INPUT_COUNT];     ///< The values in the block before
  bool written[PH_INPUT_COUNT];   ///< The ports of the set that is held
  bool holding;
  bool started; ///< Frames have been run since the reset
  size_t hold_frames;
  size_t left; ///< Frames until the hold ends
} PhDebounce;

/// After this, values pass at once until the first frame has been run.
void
ph_debounce_reset(PhDebounce* debounce, double rate_hz);

/**
   Takes the ports' values for a block of `frames`. Returns true if `settings`
   has changed, and then sets `at` to the frame of the block where it applies.
*/
bool
ph_debounce_run(PhDebounce* debounce,
                const float inputs[PH_INPUT_COUNT],
                size_t frames,
                size_t* at);

#endif
