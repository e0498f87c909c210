// A control value that moves to its target without a click.
//
// It follows a cubic that starts with the present value and slope and ends at
// rest, so a new target in every block leaves no corner either.
// Everything here is real-time safe.

#ifndef PH_DSP_GLIDE_H
#define PH_DSP_GLIDE_H

#include "core/dsp/chunk.h"

#include <stdalign.h>
#include <stdbool.h>
#include <stddef.h>

#define PH_GLIDE_SECONDS 0.04

typedef struct {
  /// The last chunk's values. At rest only the first tile is kept: read them
  /// through ph_glide_values().
  alignas(PH_ALIGN) float values[PH_CHUNK];
  size_t mask;   ///< All ones if `values` covers the chunk, else zero
  size_t moving; ///< How many frames of the last chunk were not yet at rest
  double target;
  double offset; ///< From the target, at the start
  double slope;  ///< At the start, in units a glide
  int length;    ///< In frames
  int position;  ///< Negative while it waits to start
} PhGlide;

/// Starts at rest.
void
ph_glide_init(PhGlide* glide, double rate_hz, double value);

/// Takes a value at once.
void
ph_glide_jump(PhGlide* glide, double value);

/// Sets off for `target`, unless that is the target already.
void
ph_glide_to(PhGlide* glide, double target);

/// Computes the values of the next chunk.
void
ph_glide_run(PhGlide* glide, size_t frames);

/// The values from `frame`: at least one, and a whole tile from a tile's start.
static inline const float*
ph_glide_values(const PhGlide* glide, size_t frame)
{
  return glide->values + (frame & glide->mask);
}

/// Whether every value in the last chunk was zero.
static inline bool
ph_glide_is_zero(const PhGlide* glide)
{
  return glide->mask == 0U && glide->values[0] == 0.0F;
}

/// A cross-fade between two copies of something that cannot glide.
typedef struct {
  PhGlide fade; ///< The share of the incoming copy
  int current;  ///< The copy in use, or going out: 0 or 1
  size_t left;  ///< Frames until the other takes over; 0 at rest
} PhSwitch;

void
ph_switch_init(PhSwitch* toggle, double rate_hz);

/// Fades to the other copy, after `wait` frames in which that one warms up.
void
ph_switch_start(PhSwitch* toggle, size_t wait);

/// Shortens a chunk so that it does not pass the end of the fade.
size_t
ph_switch_limit(const PhSwitch* toggle, size_t frames);

/// Computes the fade for the next chunk.
void
ph_switch_begin_chunk(PhSwitch* toggle, size_t frames);

/// Counts a chunk; returns true if the other copy has now taken over.
bool
ph_switch_end_chunk(PhSwitch* toggle, size_t frames);

#endif
