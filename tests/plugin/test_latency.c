// One latency, which the wet path, the dry path and bypass all keep.

#include "tests/plugin/rig.h"
#include "tests/support/runner.h"

#include <math.h>

static const double rates[] = {8000, 44100, 48000, 96000, 192000, 384000};
static const double factors[] = {1, 2, 4, 8, 16};

static size_t
latency_of(TestPlugin* plugin)
{
  test_plugin_set(plugin, "latency", -1.0);
  test_plugin_run(plugin, 0);
  const double latency = test_plugin_get(plugin, "latency");
  ck_assert(latency >= 0.0 && latency == floor(latency));
  ASSERT_BELOW(latency, (double)ph_output_control(PH_OUT_LATENCY)->max);
  return (size_t)latency;
}

static TestPlugin*
open_case(int index, const char* settings)
{
  TestPlugin* const plugin =
    test_open(PH_URI_STEREO, rates[index / COUNT(factors)], settings);
  test_plugin_set(plugin, "oversampling", factors[index % COUNT(factors)]);
  return plugin;
}

START_TEST(latency_is_the_delay_of_an_impulse)
{
  const double rate_hz = rates[_i / COUNT(factors)];
  TestPlugin* const usual = test_open(PH_URI_MONO, rate_hz, "");
  TestPlugin* const plugin = open_case(_i, "dc_block=0");
  const size_t latency = latency_of(plugin);
  ck_assert_uint_eq(latency, latency_of(usual));

  const size_t at = 500;
  TestAudio audio = test_silence(rate_hz, 1500 / rate_hz);
  audio.channel[0][at] = audio.channel[1][at] = 0.5F;
  test_play(plugin, audio);

  // The peak gives the whole frames, and symmetry shows that there is no more.
  for (int c = 0; c < 2; ++c) {
    const float* const peak = audio.channel[c] + at + latency;
    ck_assert(*peak > 0.3F);
    ASSERT_NEAR(*peak, test_audio_peak(&audio, c), 0);
    for (int i = 1; i < 300; ++i) {
      ASSERT_NEAR(peak[i], peak[-i], 1e-6);
    }
  }
  ck_assert_uint_eq(latency_of(plugin), latency);

  test_audio_free(&audio);
  test_plugin_free(plugin);
  test_plugin_free(usual);
}
END_TEST

/// Asserts that the output is the input, delayed, from `seconds` on.
static void
assert_delays(TestPlugin* plugin, double rate_hz, double seconds)
{
  const size_t latency = latency_of(plugin);
  const size_t start = (size_t)(seconds * rate_hz);
  TestAudio in = test_noise(rate_hz, seconds + 2000 / rate_hz, 2.0, 3);
  TestAudio out = test_audio_copy(&in);
  test_play(plugin, out);

  const TestAudio before = test_audio_part(&in, start, 1000);
  const TestAudio after = test_audio_part(&out, start + latency, 1000);
  test_assert_same_audio(&before, &after);
  test_audio_free(&in);
  test_audio_free(&out);
}

START_TEST(bypass_is_the_delayed_input)
{
  const double rate_hz = rates[_i / COUNT(factors)];
  TestPlugin* const plugin =
    open_case(_i, "enabled=0 drive=9 c2=0.4 filter=1 mix=0.6 gain=-7");
  test_plugin_set(plugin, "source", _i % 2 ? 2 : 0);
  assert_delays(plugin, rate_hz, 0.0);

  test_plugin_set(plugin, "enabled", 1);
  test_play_silence(plugin, rate_hz, 0.1);
  test_plugin_set(plugin, "enabled", 0);
  assert_delays(plugin, rate_hz, 0.1);
  test_plugin_free(plugin);
}
END_TEST

// One frame of error between the paths would cost 3 dB at a quarter of the
// rate.
START_TEST(half_mix_has_no_comb)
{
  const double rate_hz = rates[_i / COUNT(factors)];
  const double top_hz = fmin(20000.0, 0.41 * rate_hz);
  TestPlugin* const plugin = open_case(_i, "mix=0.5 meter=0");
  for (int step = 1; step <= 12; ++step) {
    const double freq_hz = top_hz * step / 12.0;
    TestAudio audio = test_sine(rate_hz, 9000 / rate_hz, freq_hz, -6.0);
    test_play(plugin, audio);
    ASSERT_NEAR(
      test_outside_level_db(test_audio_part(&audio, 1000, 8000), freq_hz), -6.0,
      0.01);
    test_audio_free(&audio);
  }
  test_plugin_free(plugin);
}
END_TEST

int
main(void)
{
  const int cases = COUNT(rates) * COUNT(factors);
  TCase* const tests = tcase_create("latency");
  tcase_add_loop_test(tests, latency_is_the_delay_of_an_impulse, 0, cases);
  tcase_add_loop_test(tests, bypass_is_the_delayed_input, 0, cases);
  tcase_add_loop_test(tests, half_mix_has_no_comb, 0, cases);
  return test_run("latency", tests);
}
