// Finds where in a frame's spectrum the meter's fit should start.

#ifndef PH_MEASURE_TONE_SEARCH_H
#define PH_MEASURE_TONE_SEARCH_H

#include "core/measure/meter_frame.h"

typedef struct {
  PhToneState state; ///< PH_TONE_STEADY if there is a tone that is worth a fit
  double cycles;     ///< Of its fundamental
  int anchor;        ///< The harmonic to read the frequency from
} PhFind;

/// The strongest tone, or the one that the options give. Real-time safe.
PhFind
ph_search_tone(const PhScope* scope, const PhPowers* powers);

#endif
