// Seeded random numbers, the same on every machine.

#ifndef PH_TESTS_SUPPORT_RANDOM_H
#define PH_TESTS_SUPPORT_RANDOM_H

#include <stdint.h>

/// Any value is a seed.
typedef uint64_t TestRandom;

double
test_uniform(TestRandom* random, double low, double high);

/// From `low` to `high`, both included.
int
test_integer(TestRandom* random, int low, int high);

#endif
