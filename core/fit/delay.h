// The first estimate of the delay between a dry and a wet signal, and of its
// drift, by cross-correlation. Both functions return false if memory is short.

#ifndef PH_FIT_DELAY_H
#define PH_FIT_DELAY_H

#include "core/fit/excerpts.h"

#include <stdbool.h>

/// A signal that rises later than this in a stretch is taken to start there.
#define PH_ONSET_FRAMES 2048L

/// The drift is found in windows of this length, which may overhang an excerpt.
#define PH_DRIFT_WINDOW_FRAMES 8192

/// Sets `delay.frames` to within about a hundred frames, and `periodic`.
bool
ph_delay_find(PhExcerpts* excerpts, const PhStretch* dry, const PhStretch* wet);

/// Once the excerpts are read, sets the drift, and the delay to a few frames.
bool
ph_delay_find_drift(PhExcerpts* excerpts);

#endif
