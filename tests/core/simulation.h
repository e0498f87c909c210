// The analog path as one system of differential equations, run from rest by the
// classical Runge-Kutta method until it repeats. The product never does this.

#ifndef PH_TESTS_CORE_SIMULATION_H
#define PH_TESTS_CORE_SIMULATION_H

#include "core/dsp/path.h"
#include "core/math/wave.h"

#include <complex.h>

/**
   Gives the DC and harmonics 1 to `count` after the wet gain, and returns the
   THD over all harmonics. The path has no filter, and the tone is a sine,
   square, triangle or saw, or a pulse whose duty is a whole number of
   hundredths.
*/
double
test_simulate(const PhTone* tone,
              const PhPath* path,
              int count,
              double complex* harmonics);

#endif
