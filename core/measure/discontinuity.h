// Finds where a tone breaks: a dropout, a click, a lost sample, or its end.
//
// A steady tone repeats, so taking from it its own last period leaves only the
// noise. A break shows as a sudden rise in what is left, or as a change of
// level. This is cheap enough to run on every sample of a long recording.

#ifndef PH_MEASURE_DISCONTINUITY_H
#define PH_MEASURE_DISCONTINUITY_H

#include "core/measure/measurement.h"

#include <stddef.h>

/**
   The place of the first break in samples that start as `tone`, to within a few
   milliseconds or one period; or `count` if there is none. The first 30 ms, or
   five periods, set the levels to compare with, and are not searched.
   `flutter` is the RMS change of speed that must not be taken for a break.
*/
size_t
ph_find_discontinuity(const double* samples,
                      size_t count,
                      double rate_hz,
                      const PhMeasurement* tone,
                      double flutter);

#endif
