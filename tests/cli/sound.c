#include "tests/cli/sound.h"

#include <check.h>

#include <math.h>
#include <stdlib.h>

TestSound
test_sound_read(const char* path)
{
  TestSound sound = {0};
  SNDFILE* const file = sf_open(path, SFM_READ, &sound.info);
  ck_assert_msg(file != NULL, "%s: %s", path, sf_strerror(NULL));
  sound.frames = (size_t)sound.info.frames;
  sound.samples =
    calloc(sound.frames * (size_t)sound.info.channels, sizeof(double));
  ck_assert(sound.samples != NULL);
  ck_assert_int_eq(sf_readf_double(file, sound.samples, sound.info.frames),
                   sound.info.frames);
  sf_close(file);
  return sound;
}

void
test_sound_write(const char* path,
                 int format,
                 double seconds,
                 double (*signal)(double))
{
  SF_INFO info = {.samplerate = 48000, .channels = 1, .format = format};
  const sf_count_t frames = llround(seconds * info.samplerate);
  double* const samples = calloc((size_t)frames, sizeof(double));
  if (!samples) {
    abort();
  }
  for (sf_count_t i = 0; i < frames; ++i) {
    samples[i] = signal((double)i / info.samplerate);
  }

  SNDFILE* const file = sf_open(path, SFM_WRITE, &info);
  ck_assert_msg(file != NULL, "%s: %s", path, sf_strerror(NULL));
  ck_assert_int_eq(sf_writef_double(file, samples, frames), frames);
  sf_close(file);
  free(samples);
}
