// The readings that need no steady tone: the peak levels, and the distortion's
// share of the output. They come from samples alone.
// Everything here is real-time safe.

#ifndef PH_ENGINE_LEVELS_H
#define PH_ENGINE_LEVELS_H

#include "core/controls/controls.h"
#include "core/dsp/chain.h"

#include <stdbool.h>
#include <stddef.h>

/// The readings cover this many slots of time, so the past is wholly forgotten.
#define PH_LEVEL_SLOTS 8

/// Peaks are read at the input, at the limit and at the output, in the order of
/// their outputs from PH_OUT_IN_LEVEL.
#define PH_LEVEL_PLACES 3

typedef struct {
  size_t frames;
  PhSummary mixed;                      ///< Of the metered channel
  PhSummary distortion;                 ///< The same
  double peak_squares[PH_LEVEL_PLACES]; ///< Over all channels
} PhLevelSlot;

/// All zeros is silence.
typedef struct {
  PhLevelSlot slots[PH_LEVEL_SLOTS]; ///< The newest first
  size_t unshown;                    ///< Frames since the outputs were written
} PhLevels;

/// Takes the chunk that `chain` has just run with the channel `metered`. In
/// bypass the chain runs unheard, so its distortion does not count.
void
ph_levels_run(PhLevels* levels,
              const PhChain* chain,
              int metered,
              bool bypassed,
              size_t frames,
              float outputs[PH_OUTPUT_COUNT]);

/// Forgets all audio, and clears the outputs.
void
ph_levels_clear(PhLevels* levels, float outputs[PH_OUTPUT_COUNT]);

#endif
