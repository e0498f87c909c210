// A run of neighbouring frames that show the same tone, and their average.

#ifndef PH_MEASURE_AVERAGE_H
#define PH_MEASURE_AVERAGE_H

#include "core/measure/steady.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct {
  int frames;     ///< 0 for an empty run
  uint64_t start; ///< Of its first frame
  PhSpan newest;  ///< Held back until the next frame shows it is not the edge
  PhSpan mean;    ///< Of the frames between the first and the newest
  double weight;  ///< The sum of their weights
  double squared_weight; ///< The sum of the weights' squares
  double newest_weight;
} PhRun;

/// Everything in the band: harmonics and noise.
double
ph_tone_power(const PhMeasurement* tone);

/// Whether the fundamentals are the same, within `tolerance_db` and the noise.
bool
ph_same_level(const PhMeasurement* a,
              const PhMeasurement* b,
              double tolerance_db);

/// Sets a span from a measurement of `length` samples.
void
ph_span_set(PhSpan* span,
            const PhMeasurement* tone,
            const double* samples,
            uint64_t start,
            size_t length);

void
ph_run_clear(PhRun* run);

typedef enum {
  PH_RUN_SAME,
  PH_RUN_OTHER_HARMONICS, ///< The fundamental is the same
  PH_RUN_OTHER_TONE,
} PhRunMatch;

/// Compares `tone` with a run that has frames.
PhRunMatch
ph_run_match(const PhRun* run, const PhMeasurement* tone);

void
ph_run_add(PhRun* run, const PhSpan* frame);

/// Completes the average, once. Returns NULL if the run has only edges.
const PhSpan*
ph_run_finish(PhRun* run);

#endif
