// Tells whether a recording is clipped at full scale.

#ifndef PH_MEASURE_CLIPPING_H
#define PH_MEASURE_CLIPPING_H

#include <stdbool.h>
#include <stddef.h>

/**
   Whether the samples have peaks that were cut off at ±1. Real-time safe.

   Any signal is recognised by its flat tops. A high tone has too few samples in
   a peak to show one, so a caller that has measured a tone gives its amplitude
   plus its offset as `tone_peak`. Other callers give 0.
*/
bool
ph_is_clipped(const double* samples, size_t count, double tone_peak);

#endif
