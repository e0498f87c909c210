// One period of an ideal wave through the analog pre EQ, the drive, the bias
// and a curve, with the clean share added, by numerical integration.
//
// The pre EQ turns corners into exponentials, and a moving bias is the root of
// a filtered square, so neither leaves a piecewise polynomial. The period is
// cut into cells, whose edges include the wave's corners. Each filter's
// differential equation is stepped through them by the implicit midpoint rule,
// from the state that repeats after a period. The result has about five digits.
// Everything here is real-time safe.

#ifndef PH_PREDICT_INTEGRATION_H
#define PH_PREDICT_INTEGRATION_H

#include "core/dsp/eq_design.h"
#include "core/dsp/kernels.h"
#include "core/dsp/path.h"
#include "core/math/piecewise.h"
#include "core/math/wave.h"

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

#define PH_INTEGRATION_CELLS 32768U

/// A harmonic with fewer cells than this to a cycle is not to be trusted.
#define PH_CELLS_A_CYCLE 8U

/// A filter's output and its slope, before the numerator is applied.
typedef struct {
  double value;
  double slope;
} PhFilterState;

typedef struct {
  const PhKernels* kernels;
  const PhTone* tone;
  const PhPath* path;
  const PhPiecewise* curve;
  PhWaveform waveform;
  size_t edges[PH_MAX_WAVE_PIECES + 1]; ///< Each piece's first cell
  size_t count;                         ///< Of the cells
  double* cells;                        ///< The values at their middles
  double clean; ///< The share of `tone` that is added after the curve

  int filter_count;
  PhBiquad filters[PH_EQ_BANDS + 1]; ///< The pre EQ's, then the bias's average
  PhFilterState states[3];           ///< See find_response()
  int pass;                          ///< Over the cells
  size_t cell;                       ///< The next in this pass

  double low; ///< The range of the curve's argument
  double high;
  double complex first[2]; ///< The DC and the fundamental
  double distortion; ///< The sum of the other harmonics' squared amplitudes
} PhIntegration;

/**
   `tone` has the drive in its amplitude, and is taken at phase zero. For a
   sine, the pre EQ and the clean share are left to the caller, who has them
   exactly.

   `count` is a power of two from 128 to PH_INTEGRATION_CELLS. The arguments are
   not copied, and must outlive the steps.
*/
void
ph_integration_start(PhIntegration* integration,
                     const PhTone* tone,
                     const PhPath* path,
                     const PhPiecewise* curve,
                     double* cells,
                     size_t count);

/// Takes one short step, and charges `budget`. Returns true when done.
bool
ph_integration_step(PhIntegration* integration, double* budget);

/// Once that is done: harmonic `k` as in PhSpectrum, or the DC for k = 0.
double complex
ph_integration_harmonic(const PhIntegration* integration, int k);

#endif
