#include "tests/plugin/rig.h"

#include "core/math/constants.h"
#include "tests/support/reference.h"

#include <check.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static size_t
frames_in(double rate_hz, double seconds)
{
  return (size_t)llround(rate_hz * seconds);
}

static TestAudio
audio_new(double rate_hz, size_t frames)
{
  float* const samples = calloc(2 * frames, sizeof(float));
  if (!samples) {
    abort();
  }
  return (TestAudio){{samples, samples + frames}, frames, rate_hz};
}

TestAudio
test_silence(double rate_hz, double seconds)
{
  return audio_new(rate_hz, frames_in(rate_hz, seconds));
}

TestAudio
test_sine(double rate_hz, double seconds, double freq_hz, double level_db)
{
  const TestAudio audio = test_silence(rate_hz, seconds);
  const double amplitude = pow(10.0, level_db / 20.0);
  for (size_t i = 0; i < audio.frames; ++i) {
    audio.channel[0][i] = audio.channel[1][i] =
      (float)(amplitude * sin(PH_TAU * freq_hz * (double)i / rate_hz));
  }
  return audio;
}

TestAudio
test_noise(double rate_hz, double seconds, double peak, TestRandom seed)
{
  const TestAudio audio = test_silence(rate_hz, seconds);
  for (size_t i = 0; i < 2 * audio.frames; ++i) {
    audio.channel[i % 2][i / 2] = (float)test_uniform(&seed, -peak, peak);
  }
  return audio;
}

TestAudio
test_audio_copy(const TestAudio* audio)
{
  const TestAudio copy = audio_new(audio->rate_hz, audio->frames);
  for (int c = 0; c < 2; ++c) {
    memcpy(copy.channel[c], audio->channel[c], audio->frames * sizeof(float));
  }
  return copy;
}

void
test_audio_free(TestAudio* audio)
{
  free(audio->channel[0]);
}

TestAudio
test_audio_part(const TestAudio* audio, size_t start, size_t frames)
{
  if (start + frames > audio->frames) {
    abort();
  }
  return (TestAudio){{audio->channel[0] + start, audio->channel[1] + start},
                     frames,
                     audio->rate_hz};
}

TestAudio
test_audio_span(const TestAudio* audio, double start, double end)
{
  const size_t first = frames_in(audio->rate_hz, start);
  return test_audio_part(audio, first, frames_in(audio->rate_hz, end) - first);
}

double
test_audio_peak(const TestAudio* audio, int channel)
{
  double peak = 0.0;
  for (size_t i = 0; i < audio->frames && !isnan(peak); ++i) {
    const double size = fabs((double)audio->channel[channel][i]);
    peak = size <= peak ? peak : size;
  }
  return peak;
}

void
test_assert_same_audio(const TestAudio* a, const TestAudio* b)
{
  ck_assert_uint_eq(a->frames, b->frames);
  for (size_t i = 0; i < 2 * a->frames; ++i) {
    const float x = a->channel[i % 2][i / 2];
    const float y = b->channel[i % 2][i / 2];
    if (x != y || !signbit(x) != !signbit(y)) {
      ck_abort_msg("frame %zu of channel %zu is %.9g in one, %.9g in the other",
                   i / 2, i % 2, (double)x, (double)y);
    }
  }
}

TestPlugin*
test_open(const char* uri, double rate_hz, const char* settings)
{
  TestPlugin* const plugin = test_plugin_new(uri, rate_hz);
  ck_assert_msg(plugin != NULL, "cannot instantiate %s at %g Hz", uri, rate_hz);
  test_plugin_set_all(plugin, settings);
  return plugin;
}

void
test_play(TestPlugin* plugin, TestAudio audio)
{
  const float* const in[] = {audio.channel[0], audio.channel[1]};
  test_plugin_process(plugin, in, audio.channel, audio.frames, TEST_BLOCK);
}

void
test_play_silence(TestPlugin* plugin, double rate_hz, double seconds)
{
  TestAudio audio = test_silence(rate_hz, seconds);
  test_play(plugin, audio);
  test_audio_free(&audio);
}

double
test_outside_thd_db(TestAudio audio, int channel, double freq_hz)
{
  TestSignal* const signal = test_signal_from_floats(
    audio.channel[channel], audio.frames, audio.rate_hz);
  const double thd_db = test_signal_thd_db(signal, freq_hz);
  test_signal_free(signal);
  return thd_db;
}

double
test_outside_level_db(TestAudio audio, double freq_hz)
{
  TestSignal* const signal =
    test_signal_from_floats(audio.channel[0], audio.frames, audio.rate_hz);
  const double level_db = test_signal_level_db(signal, freq_hz);
  test_signal_free(signal);
  return level_db;
}

float*
test_numbered_port(TestPlugin* plugin, const char* prefix, int number)
{
  char symbol[32];
  snprintf(symbol, sizeof(symbol), "%s%d", prefix, number);
  return test_plugin_port(plugin, symbol);
}

const PhControl*
test_control_of(PhPort port)
{
  if (port.type == PH_PORT_INPUT) {
    return ph_input_control((PhInput)port.id);
  }
  return port.type == PH_PORT_OUTPUT ? ph_output_control((PhOutput)port.id)
                                     : NULL;
}
