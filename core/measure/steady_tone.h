// One steady tone in a recording: its measurement, its place, and its samples.

#ifndef PH_MEASURE_STEADY_TONE_H
#define PH_MEASURE_STEADY_TONE_H

#include "core/measure/measurement.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/// Samples of a recording, counted from 0. `end` is one past the last.
typedef struct {
  uint64_t start;
  uint64_t end;
} PhSampleRange;

/// It takes 64 kB.
typedef struct {
  PhMeasurement measurement; ///< Its `phase_rad` is that of no one sample
  PhSampleRange span;        ///< What was measured. It holds no break.
  PhSampleRange extent;      ///< Where the tone sounds, breaks included
  const double* samples;     ///< The span's first second, or all of it
  size_t sample_count;

  int breaks;           ///< Dropouts, clicks and jumps of phase within `extent`
  uint64_t first_break; ///< Where the first is
  uint64_t stop; ///< Where it stops at its end, unless it fades away; or 0
  bool wavers;   ///< The harmonics keep changing under a steady fundamental
  bool buried;   ///< See ph_is_buried()
} PhSteadyTone;

static inline uint64_t
ph_range_length(PhSampleRange range)
{
  return range.end - range.start;
}

/// What two ranges that meet have in common.
static inline PhSampleRange
ph_range_overlap(PhSampleRange a, PhSampleRange b)
{
  return (PhSampleRange){a.start > b.start ? a.start : b.start,
                         a.end < b.end ? a.end : b.end};
}

/// Copies a tone, and its samples into `buffer`, which must have room for them.
void
ph_steady_tone_copy(PhSteadyTone* to, double* buffer, const PhSteadyTone* from);

/// Whether its peaks are cut off at full scale.
bool
ph_steady_tone_is_clipped(const PhSteadyTone* tone);

/**
   Whether the tone is only part of another sound, as one whose frequency was
   named can be: a harmonic of a lower tone, hum under a higher one, or the
   missing fundamental of a tone at a multiple. `named` says that it was.
*/
bool
ph_is_buried(const PhMeasurement* tone, bool named);

/// Whether two tones have a distortion that a user would call the same.
bool
ph_same_distortion(const PhMeasurement* a, const PhMeasurement* b);

/// Whether two frequencies are within 1%.
bool
ph_same_pitch(double a_hz, double b_hz);

/// Whether a frequency is that of mains hum, or twice it.
bool
ph_is_hum(double freq_hz);

#endif
