// One steady, band-limited test tone, in double precision.
// Everything here is real-time safe.

#ifndef PH_DSP_GENERATOR_H
#define PH_DSP_GENERATOR_H

#include "core/dsp/oscillator.h"
#include "core/math/wave.h"

#include <stddef.h>

typedef struct {
  PhTone tone;
  PhOscillator carrier;
  PhOscillator envelope; ///< For a burst
} PhGenerator;

/**
   The highest frequency of a wave at this rate. A sine may go to just under
   half the rate. Other waves end at 20 kHz, or lower for rates under 44.1 kHz.
*/
double
ph_tone_max_freq_hz(PhWave wave, double rate_hz);

/// Starts `tone` from its first sample.
void
ph_generator_start(PhGenerator* generator, const PhTone* tone, double rate_hz);

/// Writes the next samples. They do not depend on how the calls are split.
void
ph_generator_run(PhGenerator* generator, double* out, size_t frames);

#endif
