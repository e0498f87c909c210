// Audio files for the tests, written from a formula and read back whole.

#ifndef PH_TESTS_CLI_SOUND_H
#define PH_TESTS_CLI_SOUND_H

#include <sndfile.h>

#include <stddef.h>

/// Makes exact.wav in doubles and ref.wav in 24 bits: two seconds of 997 Hz at
/// half of full scale, with harmonic 2 at -40 dB.
#define TEST_MAKE_REFERENCE                                           \
  "ffmpeg -v error -f lavfi -i "                                      \
  "'aevalsrc=0.5*cos(2*PI*997*t)+0.005*cos(4*PI*997*t):s=48000:d=2' " \
  "-c:a pcm_f64le exact.wav && sox -V1 -D exact.wav -b 24 -e signed ref.wav"

typedef struct {
  SF_INFO info;
  size_t frames;
  double* samples; ///< Interleaved; to be freed
} TestSound;

TestSound
test_sound_read(const char* path);

/// Writes a mono file at 48 kHz from a function of the time in seconds.
void
test_sound_write(const char* path,
                 int format,
                 double seconds,
                 double (*signal)(double));

#endif
