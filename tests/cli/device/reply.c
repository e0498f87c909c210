#include "tests/cli/device/reply.h"

#include "tests/cli/sound.h"
#include "tests/support/runner.h"

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

static size_t
first_sound(const TestSound* sound)
{
  size_t i = 0;
  while (i < sound->frames && fabs(sound->samples[i]) < 1e-4) {
    ++i;
  }
  return i;
}

size_t
test_assert_reply(double gain)
{
  const TestSound in = test_sound_read("in.wav");
  const TestSound out = test_sound_read("out.wav");
  ck_assert_uint_eq(out.frames, in.frames + 48000);
  const size_t delay = first_sound(&out) - first_sound(&in);
  double error = 0.0;
  for (size_t i = 0; i < out.frames; ++i) {
    const bool sent = i >= delay && i - delay < in.frames;
    const double expected = sent ? gain * in.samples[i - delay] : 0.0;
    error = fmax(error, fabs(out.samples[i] - expected));
  }
  ASSERT_BELOW(error, 1e-6);
  free(in.samples);
  free(out.samples);
  return delay;
}
