// Joins the neighbouring pieces of one tone. A dropout, a click or a slow drift
// cuts a tone into pieces, and the longest then stands for all of them.

#ifndef PH_MEASURE_TONE_JOINER_H
#define PH_MEASURE_TONE_JOINER_H

#include "core/measure/recording_buffer.h"
#include "core/measure/steady_tone.h"

#include <stdbool.h>
#include <stdint.h>

/// It starts as all zeros but for `samples`.
typedef struct {
  double* samples; ///< Room for those of any piece

  /// The pieces so far. Its `sample_count` is 0 before the first.
  PhSteadyTone tone;
} PhToneJoiner;

/// Whether `piece` belongs to the joiner's tone.
bool
ph_joiner_accepts(const PhToneJoiner* joiner,
                  const PhSteadyTone* piece,
                  double rate_hz);

/// Adds a piece that the joiner accepts, or else begins a new tone with it. The
/// buffer holds the piece's end.
void
ph_joiner_add(PhToneJoiner* joiner,
              const PhSteadyTone* piece,
              const PhRecordingBuffer* buffer);

#endif
