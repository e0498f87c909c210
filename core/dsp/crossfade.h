// A cross-fade between two copies of something that cannot ramp.
// Everything here is real-time safe.

#ifndef PH_DSP_CROSSFADE_H
#define PH_DSP_CROSSFADE_H

#include "core/dsp/ramp.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct {
  PhRamp share; ///< Of the incoming copy
  int current;  ///< The copy in use, or going out: 0 or 1
  size_t left;  ///< Frames until the other takes over; 0 at rest
} PhCrossfade;

/// Fades to the other copy over `frames`, after `wait` frames in which that one
/// warms up. A zeroed PhCrossfade is at rest.
void
ph_crossfade_start(PhCrossfade* fade, size_t wait, size_t frames);

/// The copy that is coming in, or else the one in use.
static inline int
ph_crossfade_newest(const PhCrossfade* fade)
{
  return fade->left > 0U ? 1 - fade->current : fade->current;
}

/// Shortens a chunk so that it does not pass the end of the fade.
size_t
ph_crossfade_limit(const PhCrossfade* fade, size_t frames);

/// During a fade, computes the incoming share for the next chunk.
void
ph_crossfade_begin_chunk(PhCrossfade* fade, size_t frames);

/// Mixes that share of `incoming` into `outgoing`.
void
ph_crossfade_mix(const PhRamp* share,
                 const double* incoming,
                 double* outgoing,
                 size_t frames);

/// Counts a chunk; returns true if the other copy has now taken over.
bool
ph_crossfade_end_chunk(PhCrossfade* fade, size_t frames);

#endif
