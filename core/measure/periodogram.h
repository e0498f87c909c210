// The power spectrum of a windowed frame, in single precision. A long transform
// is split into short ones, by decimation in time, so that no step is long.
// All but new and free are real-time safe.

#ifndef PH_MEASURE_PERIODOGRAM_H
#define PH_MEASURE_PERIODOGRAM_H

#include <stdbool.h>
#include <stddef.h>

/// Frequencies are in cycles a frame, where the window's lobes are 1 wide.
typedef struct {
  const float* power; ///< A sine's peak is its squared amplitude
  size_t bins;
  double spacing; ///< Of the bins; at most 1
} PhPowers;

typedef struct PhPeriodogram PhPeriodogram;

/// Returns NULL if memory is short.
PhPeriodogram*
ph_periodogram_new(size_t max_frames);

void
ph_periodogram_free(PhPeriodogram* periodogram);

/// Begins the spectrum up to `top` cycles. `windowed` must last until it is
/// done.
void
ph_periodogram_start(PhPeriodogram* periodogram,
                     const double* windowed,
                     size_t frames,
                     double top);

/// Takes one short step, and charges `budget`. Returns the result when done.
const PhPowers*
ph_periodogram_step(PhPeriodogram* periodogram, double* budget);

#endif
