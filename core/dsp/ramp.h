// A control value that moves to its target without a click.
//
// It follows a cubic that starts with the present value and slope and ends at
// rest, so a new target in every block leaves no corner either.
// Everything here is real-time safe.

#ifndef PH_DSP_RAMP_H
#define PH_DSP_RAMP_H

#include "core/dsp/chunk.h"

#include <stdalign.h>
#include <stdbool.h>
#include <stddef.h>

#define PH_RAMP_SECONDS 0.04

typedef struct {
  /// The last chunk's values. At rest only the first tile is kept: read them
  /// through ph_ramp_values().
  alignas(PH_ALIGN) float values[PH_CHUNK];
  size_t mask;   ///< All ones if `values` covers the chunk, else zero
  size_t moving; ///< How many frames of the last chunk were not yet at rest
  double target;
  double offset; ///< From the target, at the start
  double slope;  ///< At the start, in units for the ramp's whole length
  int length;    ///< In frames
  int position;  ///< Negative while it waits to start
} PhRamp;

/// Starts at rest.
void
ph_ramp_init(PhRamp* ramp, double rate_hz, double value);

/// Takes a value at once.
void
ph_ramp_jump(PhRamp* ramp, double value);

/// Starts toward `target`, unless that is the target already.
void
ph_ramp_to(PhRamp* ramp, double target);

/// Computes the values of the next chunk.
void
ph_ramp_run(PhRamp* ramp, size_t frames);

/// The values from `frame`: at least one, and a whole tile from a tile's start.
static inline const float*
ph_ramp_values(const PhRamp* ramp, size_t frame)
{
  return ramp->values + (frame & ramp->mask);
}

/// Whether every value in the last chunk was zero.
static inline bool
ph_ramp_is_zero(const PhRamp* ramp)
{
  return ramp->mask == 0U && ramp->values[0] == 0.0F;
}

/// Gives `out` the exponentials of the values in the last chunk of `log_ramp`.
void
ph_ramp_exp(const PhRamp* log_ramp, PhRamp* out, size_t frames);

#endif
