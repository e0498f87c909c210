// The auto gain keeps the loudness, and leaves the sound alone otherwise.

#include "core/math/constants.h"
#include "tests/plugin/programme.h"
#include "tests/plugin/rig.h"
#include "tests/support/runner.h"

#include <math.h>

#define SOFT_CLIP "c1=1.5 c3=-0.5 meter=0"

static const char* const presets[] = {"Neutral", "Tanh hot", "Valve",
                                      "Dark fuzz", "Mid-hump overdrive"};

static TestPlugin*
open_driven(const char* uri, const char* preset, double drive_db)
{
  TestPlugin* const plugin = test_open(uri, TEST_RATE_HZ, "meter=0");
  ck_assert(test_plugin_load_preset(plugin, preset));
  test_plugin_set_all(plugin, "auto_gain=1 wet_gain=0 gain=0");
  test_plugin_set(plugin, "drive", drive_db);
  return plugin;
}

/// Plays a copy of `audio`, and returns how much louder it comes out.
static double
loudness_change_db(TestPlugin* plugin, const TestAudio* audio)
{
  TestAudio copy = test_audio_copy(audio);
  test_play(plugin, copy);
  const double change_db = test_loudness_db(&copy) - test_loudness_db(audio);
  test_audio_free(&copy);
  return change_db;
}

// In the first bar the gain has heard little, so that one counts in a mean.
START_TEST(the_loudness_stays_within_1_lu)
{
  TestAudio audio = _i % 2 ? test_band(-6.0) : test_pink_noise(-12.0);
  for (int drive_db = 0; drive_db <= 24; drive_db += 12) {
    TestPlugin* const plugin =
      open_driven(PH_URI_MONO, presets[_i / 2], drive_db);
    const double first_db = loudness_change_db(plugin, &audio);
    const double second_db = loudness_change_db(plugin, &audio);
    ASSERT_NEAR(0.5 * (first_db + second_db), 0.0, 1.0);
    ASSERT_NEAR(second_db, 0.0, 1.0);
    test_plugin_free(plugin);
  }
  test_audio_free(&audio);
}
END_TEST

START_TEST(a_move_of_the_drive_needs_no_second_knob)
{
  TestAudio audio = test_band(-12.0);
  TestPlugin* const plugin = open_driven(PH_URI_MONO, "Tanh hot", 24.0 * _i);
  loudness_change_db(plugin, &audio);
  test_plugin_set(plugin, "drive", 24.0 * (1 - _i));
  ASSERT_NEAR(loudness_change_db(plugin, &audio), 0.0, 1.0);

  test_plugin_set(plugin, "wet_gain", -6.0);
  ASSERT_NEAR(loudness_change_db(plugin, &audio), -6.0, 1.0);
  test_audio_free(&audio);
  test_plugin_free(plugin);
}
END_TEST

// The drums come and go by 20 dB, which a fast gain would follow.
START_TEST(the_gain_does_not_pump)
{
  TestAudio audio = test_band(-3.0);
  TestPlugin* const plugin = open_driven(PH_URI_MONO, "Tanh hot", 24.0);
  for (int bar = 0; bar < 3; ++bar) {
    loudness_change_db(plugin, &audio);
  }

  double least_db = (double)INFINITY;
  double most_db = -(double)INFINITY;
  for (size_t at = 0U; at < audio.frames; at += 480U) {
    test_play(plugin, test_audio_part(&audio, at, 480U));
    least_db = fmin(least_db, test_plugin_get(plugin, "auto_gain_db"));
    most_db = fmax(most_db, test_plugin_get(plugin, "auto_gain_db"));
  }
  ASSERT_BELOW(most_db, -10.0);
  ASSERT_BELOW(most_db - least_db, 1.0);

  // A pause does not wind it up either.
  test_play_silence(plugin, TEST_RATE_HZ, 10.0);
  ASSERT_NEAR(test_plugin_get(plugin, "auto_gain_db"), most_db, 1.0);
  test_audio_free(&audio);
  test_plugin_free(plugin);
}
END_TEST

// x + a·x² gives a THD of a·A/2, here -100 dB, which any ripple would spoil.
START_TEST(the_thd_of_a_steady_tone_stays)
{
  const double freq_hz = _i ? 997.0 : 40.0;
  TestPlugin* const plugin = test_open(
    PH_URI_MONO, TEST_RATE_HZ, "c1=2 c2=0.00008 dc_block=0 auto_gain=1");
  TestAudio audio = test_sine(TEST_RATE_HZ, 3.0, freq_hz, ph_to_db(0.5));
  test_play(plugin, audio);
  const TestAudio steady = test_audio_span(&audio, 2.0, 3.0);
  ASSERT_NEAR(test_outside_thd_db(steady, 0, freq_hz), -100.0, 0.05);
  ASSERT_NEAR(test_outside_level_db(steady, freq_hz), ph_to_db(0.5), 0.05);
  test_audio_free(&audio);
  test_plugin_free(plugin);
}
END_TEST

START_TEST(both_sides_get_one_gain)
{
  TestPlugin* const plugin =
    test_open(PH_URI_STEREO, TEST_RATE_HZ, SOFT_CLIP " drive=12 auto_gain=1");
  TestAudio audio = test_sine(TEST_RATE_HZ, 1.0, 997.0, -6.0);
  for (size_t n = 0; n < audio.frames; ++n) {
    audio.channel[1][n] *= 0.001F;
  }
  test_play(plugin, audio);

  const TestAudio end = test_audio_span(&audio, 0.9, 1.0);
  ASSERT_NEAR(ph_to_db(test_audio_peak(&end, 1)),
              -66.0 + 12.0 + ph_to_db(1.5) +
                test_plugin_get(plugin, "auto_gain_db"),
              0.05);
  test_audio_free(&audio);
  test_plugin_free(plugin);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("auto gain");
  tcase_add_loop_test(tests, the_loudness_stays_within_1_lu, 0,
                      2 * COUNT(presets));
  tcase_add_loop_test(tests, a_move_of_the_drive_needs_no_second_knob, 0, 2);
  tcase_add_test(tests, the_gain_does_not_pump);
  tcase_add_loop_test(tests, the_thd_of_a_steady_tone_stays, 0, 2);
  tcase_add_test(tests, both_sides_get_one_gain);
  return test_run("auto gain", tests);
}
