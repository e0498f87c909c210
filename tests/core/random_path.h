// Random settings for the stages around the curve.

#ifndef PH_TESTS_CORE_RANDOM_PATH_H
#define PH_TESTS_CORE_RANDOM_PATH_H

#include "core/dsp/path.h"
#include "tests/support/random.h"

/// Sets both EQs, with their bands near `freq_hz` and its harmonics, and the
/// fixed bias, the clean share, the wet gain and the mix.
void
test_random_stages(TestRandom* random, double freq_hz, PhPath* path);

#endif
