// Tests a fit on the excerpts that were held out, through the real engine.

#ifndef PH_FIT_HELD_OUT_H
#define PH_FIT_HELD_OUT_H

#include "core/fit/excerpts.h"

/// Sets `fit->held_out` for `fit->path`. Returns false if memory is short.
bool
ph_test_held_out(PhFit* fit, const PhExcerpts* excerpts, const PhDelay* delay);

#endif
