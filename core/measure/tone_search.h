// Finds the tone in a frame's spectrum, as a start for the meter's fit.

#ifndef PH_MEASURE_TONE_SEARCH_H
#define PH_MEASURE_TONE_SEARCH_H

#include "core/measure/meter_frame.h"
#include "core/measure/periodogram.h"

typedef struct {
  PhToneState state; ///< PH_TONE_STEADY if there is a tone that is worth a fit
  double cycles;     ///< Of its fundamental
  int anchor;        ///< The harmonic to read the frequency from
} PhToneEstimate;

/// The strongest tone, or the one that the options name. Real-time safe.
PhToneEstimate
ph_tone_search(const PhMeterFrame* frame, const PhPowers* powers);

#endif
