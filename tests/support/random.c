#include "tests/support/random.h"

double
test_uniform(TestRandom* random, double low, double high)
{
  // A counter through a multiply-and-shift mixer, with SplitMix64's constants.
  uint64_t bits = *random += 0x9E3779B97F4A7C15U;
  bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
  bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
  bits ^= bits >> 31U;
  return low + (high - low) * ((double)(bits >> 11U) * 0x1p-53);
}

int
test_integer(TestRandom* random, int low, int high)
{
  return low + (int)test_uniform(random, 0.0, high - low + 1.0);
}
