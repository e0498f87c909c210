#include "tests/plugin/programme.h"

#include "core/math/constants.h"

#include <math.h>

#define SECONDS 2.0

static TestAudio
normalised(TestAudio audio, double peak_db)
{
  const double gain = pow(10.0, peak_db / 20.0) / test_audio_peak(&audio, 0);
  for (size_t i = 0; i < audio.frames; ++i) {
    audio.channel[0][i] = (float)(gain * (double)audio.channel[0][i]);
  }
  return audio;
}

// Low-passes two octaves apart, each at half the gain, fall 3 dB an octave.
TestAudio
test_pink_noise(double peak_db)
{
  const TestAudio audio = test_noise(TEST_RATE_HZ, SECONDS, 1.0, 11);
  double states[5] = {0};
  for (size_t i = 0; i < audio.frames; ++i) {
    double sum = 0.0;
    for (int s = 0; s < 5; ++s) {
      const double step =
        1.0 - exp(-PH_TAU * ldexp(40.0, 2 * s) / TEST_RATE_HZ);
      states[s] += step * ((double)audio.channel[0][i] - states[s]);
      sum += ldexp(states[s], -s);
    }
    audio.channel[0][i] = (float)sum;
  }
  return normalised(audio, peak_db);
}

/// A plucked string, `t` seconds on: its upper partials die first.
static double
pluck(double freq_hz, double t)
{
  double sum = 0.0;
  for (int k = 1; k <= 8; ++k) {
    sum += sin(PH_TAU * k * freq_hz * t) * exp(-(1.0 + 0.5 * k) * t) / k;
  }
  return sum;
}

TestAudio
test_band(double peak_db)
{
  static const double bass_hz[] = {55.0, 65.4, 73.4, 82.4};

  const TestAudio audio = test_noise(TEST_RATE_HZ, SECONDS, 1.0, 12);
  for (size_t i = 0; i < audio.frames; ++i) {
    const double t = (double)i / TEST_RATE_HZ;
    const int beat = (int)(2.0 * t);
    const double since = t - 0.5 * beat;
    const double noise = (double)audio.channel[0][i];
    const double drum =
      beat % 2 ? 0.7 * noise : sin(PH_TAU * (50.0 * since + 6.0 * sqrt(since)));
    const double hat = 0.2 * noise * exp(-60.0 * fmod(t, 0.25));
    const double chord = pluck(220.0, fmod(t, 1.0)) +
                         pluck(261.6, fmod(t, 1.0)) +
                         pluck(329.6, fmod(t, 1.0));
    audio.channel[0][i] =
      (float)(drum * exp(-14.0 * since) + hat +
              0.3 * pluck(bass_hz[beat], since) + 0.17 * chord);
  }
  return normalised(audio, peak_db);
}

double
test_loudness_db(const TestAudio* audio)
{
  // The standard's two sections for 48 kHz: b0, b1, b2, a1, a2.
  static const double sections[2][5] = {
    {1.53512485958697, -2.69169618940638, 1.19839281085285, -1.69065929318241,
     0.73248077421585},
    {1.0, -2.0, 1.0, -1.99004745483398, 0.99007225036621},
  };

  double states[2][2] = {{0}};
  double power = 0.0;
  for (size_t i = 0; i < audio->frames; ++i) {
    double x = (double)audio->channel[0][i];
    for (int s = 0; s < 2; ++s) {
      const double* const c = sections[s];
      const double y = c[0] * x + states[s][0];
      states[s][0] = c[1] * x - c[3] * y + states[s][1];
      states[s][1] = c[2] * x - c[4] * y;
      x = y;
    }
    power += x * x;
  }
  return 10.0 * log10(power / (double)audio->frames);
}
