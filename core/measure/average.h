// The average of a run of overlapping frames that show the same tone.
//
// A frame's window hides what happens near its ends, so the first and the last
// frame of a run may hold the tone's edges. Both are left out of the average.

#ifndef PH_MEASURE_AVERAGE_H
#define PH_MEASURE_AVERAGE_H

#include "core/measure/steady_tone.h"

/// The shortest run that has a frame between its edges.
#define PH_AVERAGE_MIN_FRAMES 3

/// Set `frames` to 0 to begin a run.
typedef struct {
  int frames;
  PhMeasurement newest; ///< Held back until another frame follows it
  PhSampleRange newest_range;
  double newest_weight;

  PhMeasurement mean;    ///< Set from PH_AVERAGE_MIN_FRAMES on
  PhSampleRange span;    ///< Of the frames in `mean`
  double weight;         ///< The sum of their weights
  double squared_weight; ///< The sum of the weights' squares
} PhFrameAverage;

/// The best measurement of the run's tone so far. The run has a frame.
const PhMeasurement*
ph_average_so_far(const PhFrameAverage* average);

typedef enum {
  PH_RUN_SAME,
  PH_RUN_OTHER_HARMONICS, ///< The fundamental is the same
  PH_RUN_OTHER_TONE,
} PhRunMatch;

/// Compares `frame` with a run that has a frame.
PhRunMatch
ph_average_match(const PhFrameAverage* average, const PhMeasurement* frame);

void
ph_average_add(PhFrameAverage* average,
               const PhMeasurement* frame,
               PhSampleRange range);

/// Completes `mean`. Call it once, for a run of PH_AVERAGE_MIN_FRAMES or more.
void
ph_average_finish(PhFrameAverage* average);

#endif
