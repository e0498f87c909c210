// A summary of all that a recording holds, which tells a test tone from a note
// in music, and from the hum between sounds.

#ifndef PH_MEASURE_MAIN_TONE_H
#define PH_MEASURE_MAIN_TONE_H

#include "core/measure/steady.h"

#include <stdbool.h>

#define PH_CENSUS_LEVELS 1024
#define PH_CENSUS_PITCHES 16

typedef struct {
  double freq_hz;
  double seconds;
  double energy;
} PhPitch;

/// It starts as all zeros.
typedef struct {
  double seconds[PH_CENSUS_LEVELS];   ///< Spent at each level, in half decibels
  PhPitch pitches[PH_CENSUS_PITCHES]; ///< The strongest that were steady
  double steady_energy;               ///< Of all pitches, listed or not
} PhCensus;

/// Counts a stretch of any sound. A full-scale sine has a power of 1.
void
ph_census_add_sound(PhCensus* census, double power, double seconds);

/// Counts a stretch that was steady.
void
ph_census_add_tone(PhCensus* census, const PhMeasurement* tone, double seconds);

/// Sets the verdict on a span, and its rival. `named`: its pitch was asked for.
void
ph_census_judge(const PhCensus* census,
                double rate_hz,
                bool named,
                PhSteadyResult* result);

bool
ph_same_pitch(double a_hz, double b_hz);

/// Whether `span` is more likely than `other` to be the tone that was meant.
bool
ph_span_beats(const PhSpan* span, const PhSpan* other);

#endif
