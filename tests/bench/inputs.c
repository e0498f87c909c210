#include "tests/bench/inputs.h"

#include "core/math/constants.h"
#include "tests/plugin/programme.h"

#define PEAK_DB (-6.0)

static TestAudio
music(void)
{
  const TestAudio audio = test_silence(TEST_RATE_HZ, INPUT_SECONDS);
  TestAudio bar = test_band(PEAK_DB);
  for (size_t n = 0; n < audio.frames; ++n) {
    audio.channel[0][n] = bar.channel[0][n % bar.frames];
  }
  test_audio_free(&bar);
  return audio;
}

/// Adds a string that is plucked near the bridge, and heard through a pickup
/// that falls off above 4 kHz. Its upper partials die first.
static void
add_pluck(TestAudio audio, double freq_hz)
{
  for (int k = 1; k * freq_hz < 8000.0; ++k) {
    const double partial_hz = k * freq_hz;
    const double complex step =
      cexp(ph_complex(-1.5 - 0.001 * partial_hz, PH_TAU * partial_hz) /
           TEST_RATE_HZ);
    double complex partial =
      sin(0.17 * PH_PI * k) / k / hypot(1.0, pow(partial_hz / 4000.0, 2.0));
    for (size_t n = 0; n < audio.frames; ++n) {
      audio.channel[0][n] += (float)cimag(partial);
      partial *= step;
    }
  }
}

/// The open chords of E and G, strummed twice a second.
static TestAudio
guitar(void)
{
  static const int semitones[2][6] = {{0, 7, 12, 16, 19, 24},
                                      {3, 7, 10, 15, 19, 27}};
  const TestAudio audio = test_silence(TEST_RATE_HZ, INPUT_SECONDS);
  for (int strum = 0; strum < 2 * INPUT_SECONDS; ++strum) {
    for (int string = 0; string < 6; ++string) {
      const double start = 0.5 * strum + 0.008 * string;
      add_pluck(
        test_audio_span(&audio, start, fmin(start + 0.5, INPUT_SECONDS)),
        82.41 * exp2(semitones[strum / 2 % 2][string] / 12.0));
    }
  }

  const double gain = ph_from_db(PEAK_DB) / test_audio_peak(&audio, 0);
  for (size_t n = 0; n < audio.frames; ++n) {
    audio.channel[0][n] *= (float)gain;
  }
  return audio;
}

TestAudio
input_new(Input input)
{
  switch (input) {
  case INPUT_MUSIC:
    return music();
  case INPUT_GUITAR:
    return guitar();
  case INPUT_NOISE:
    return test_noise(TEST_RATE_HZ, INPUT_SECONDS, 1.0, 1);
  case INPUT_QUIET_NOISE:
    return test_noise(TEST_RATE_HZ, INPUT_SECONDS, ph_from_db(-18.0), 1);
  default:
    return test_sine(TEST_RATE_HZ, INPUT_SECONDS, 997.0, PEAK_DB);
  }
}
