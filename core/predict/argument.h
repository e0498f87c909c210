// The argument x of the curve f(x), for a periodic input: its peak, and its
// spectrum after the pre EQ, the drive, the bias and upsampling. A bias that
// follows the level has a ripple, which adds harmonics. Everything here is
// real-time safe.

#ifndef PH_PREDICT_ARGUMENT_H
#define PH_PREDICT_ARGUMENT_H

#include "core/predict/period.h"
#include "core/predict/stages.h"

#include <stdbool.h>

typedef enum {
  PH_ARGUMENT_DRIVE,   ///< The input after the pre EQ and the drive
  PH_ARGUMENT_SQUARE,  ///< For a moving bias: the square of that,
  PH_ARGUMENT_AVERAGE, ///< its average,
  PH_ARGUMENT_ROOT,    ///< and the root of the average
  PH_ARGUMENT_BIAS,    ///< The sum, upsampled
  PH_ARGUMENT_PEAK,
  PH_ARGUMENT_DONE,
} PhArgumentStage;

typedef struct {
  const PhLinearStages* stages;
  const PhSpectrum* input;
  PhPeriod* period;
  PhArgumentStage stage;
  int k; ///< The next harmonic, in stages that take them one by one

  PhSpectrum level;    ///< What a moving bias follows
  PhSpectrum spectrum; ///< The result, with no zeros listed at its end
  double peak;
} PhArgument;

/// The arguments are not copied, and must outlive the steps. `period` is
/// scratch space.
void
ph_argument_start(PhArgument* argument,
                  const PhLinearStages* stages,
                  const PhSpectrum* input,
                  PhPeriod* period);

/// Takes one short step, and charges `budget`. Returns true when done.
bool
ph_argument_step(PhArgument* argument, double* budget);

#endif
