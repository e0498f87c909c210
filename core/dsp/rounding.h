// Rounding to float for signals that have no noise of their own.
//
// Where a tone's samples repeat, as those of 4 kHz at 48 kHz do, the errors of
// rounding to the nearest float repeat too, and add to its harmonics.

#ifndef PH_DSP_ROUNDING_H
#define PH_DSP_ROUNDING_H

#include <float.h>
#include <stdint.h>

/// Rounds up or down at random, with no error on average. Any `state` will do.
static inline float
ph_round_unbiased(double x, uint64_t* state)
{
  const unsigned lost = DBL_MANT_DIG - FLT_MANT_DIG;
  *state = *state * 6364136223846793005U + 1U;
  union {
    double value;
    uint64_t bits;
  } number = {x};
  number.bits = (number.bits + (*state >> (64U - lost))) >> lost << lost;
  return (float)number.value;
}

#endif
