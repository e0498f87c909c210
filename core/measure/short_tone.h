// Finds a short tone, between silences or fades, in samples that are at hand.

#ifndef PH_MEASURE_SHORT_TONE_H
#define PH_MEASURE_SHORT_TONE_H

#include "core/measure/steady.h"

#include <stddef.h>

typedef struct {
  PhMeter* meter;
  const PhMeterOptions* options;
  double rate_hz;
  const double* samples;
  size_t length;
} PhExcerpt;

/**
   Sets `span`, counted from the excerpt's start, and returns PH_TONE_STEADY; or
   returns what the meter makes of the whole excerpt.
*/
PhToneState
ph_excerpt_search(const PhExcerpt* excerpt, PhSpan* span);

#endif
