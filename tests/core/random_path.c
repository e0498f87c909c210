#include "tests/core/random_path.h"

#include <math.h>

static void
random_eq(TestRandom* random, double freq_hz, PhEqSpec* eq)
{
  for (int b = 0; b < PH_EQ_BANDS; ++b) {
    // Each band lies about half an octave above the one before it.
    const double octaves = 0.5 * b + test_uniform(random, -1.5, 0.5);
    const bool pass = b == PH_EQ_HIGH_PASS || b == PH_EQ_LOW_PASS;
    PhEqBand* const band = &eq->bands[b];
    band->freq_hz = fmin(freq_hz * exp2(octaves), 18000.0);
    band->q = exp2(test_uniform(random, -1.5, 1.0));
    band->slope_db = pass ? 6 * test_integer(random, 0, 2) : 0;
    band->gain_db = pass ? 0.0 : test_uniform(random, -9.0, 9.0);
  }
}

void
test_random_stages(TestRandom* random, double freq_hz, PhPath* path)
{
  random_eq(random, freq_hz, &path->pre);
  random_eq(random, freq_hz, &path->post);
  path->bias.fixed = test_uniform(random, -0.4, 0.4);
  path->clean = test_uniform(random, -0.3, 1.0);
  path->wet_gain_db = test_uniform(random, -6.0, 6.0);
  path->mix = test_uniform(random, 0.6, 1.0);
}
