// Signals and assertions that the plugin's tests share.

#ifndef PH_TESTS_PLUGIN_RIG_H
#define PH_TESTS_PLUGIN_RIG_H

#include "plugin/ports.h"
#include "tests/plugin/host.h"
#include "tests/support/random.h"

#include <stddef.h>

#define TEST_RATE_HZ 48000.0
#define TEST_BLOCK 256U

/// The time in which the readings are promised to settle.
#define TEST_SETTLE_SECONDS 1.5

/// Two channels; a mono plugin uses the first.
typedef struct {
  float* channel[2];
  size_t frames;
  double rate_hz;
} TestAudio;

TestAudio
test_silence(double rate_hz, double seconds);

/// The same sine in both channels, starting from zero.
TestAudio
test_sine(double rate_hz, double seconds, double freq_hz, double level_db);

/// White noise within ±peak, different in each channel.
TestAudio
test_noise(double rate_hz, double seconds, double peak, TestRandom seed);

TestAudio
test_audio_copy(const TestAudio* audio);

void
test_audio_free(TestAudio* audio);

/// A view of part of `audio`. It is not freed.
TestAudio
test_audio_part(const TestAudio* audio, size_t start, size_t frames);

/// A view from `start` to `end`, in seconds. It is not freed.
TestAudio
test_audio_span(const TestAudio* audio, double start, double end);

/// The largest magnitude in a channel; NaN if there is one.
double
test_audio_peak(const TestAudio* audio, int channel);

/// Asserts that two channels of each hold the same bits.
void
test_assert_same_audio(const TestAudio* a, const TestAudio* b);

/// An instance with `settings` applied, as for test_plugin_set_all().
TestPlugin*
test_open(const char* uri, double rate_hz, const char* settings);

/// Processes `audio` in place, in blocks of TEST_BLOCK. Real-time safe.
void
test_play(TestPlugin* plugin, TestAudio audio);

/// Processes silence, and drops the output.
void
test_play_silence(TestPlugin* plugin, double rate_hz, double seconds);

/// The outside measurement of a channel's THD.
double
test_outside_thd_db(TestAudio audio, int channel, double freq_hz);

/// The outside measurement of a component of the first channel, in dBFS.
double
test_outside_level_db(TestAudio audio, double freq_hz);

/// The port that is named `prefix` and then `number`.
float*
test_numbered_port(TestPlugin* plugin, const char* prefix, int number);

/// The table's entry for a port; NULL for audio.
const PhControl*
test_control_of(PhPort port);

#endif
