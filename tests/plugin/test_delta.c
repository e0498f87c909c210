// The delta signal, and `distortion_db`, which is its level.

#include "core/math/constants.h"
#include "tests/plugin/programme.h"
#include "tests/plugin/rig.h"
#include "tests/support/runner.h"

#include <math.h>

#define EQS                                                            \
  " pre_hp_slope=12 pre_hp_freq=200 pre_bell2_gain=9 post_low_gain=-6" \
  " post_lp_slope=6 post_lp_freq=3000"

typedef struct {
  TestAudio audio; ///< To be freed
  double distortion_db;
} Reply;

static Reply
reply_to(const TestAudio* input, const char* settings, const char* more)
{
  TestPlugin* const plugin = test_open(PH_URI_MONO, input->rate_hz, settings);
  test_plugin_set_all(plugin, more);
  Reply reply = {test_audio_copy(input), 0.0};
  test_play(plugin, reply.audio);
  reply.distortion_db = test_plugin_get(plugin, "distortion_db");
  test_plugin_free(plugin);
  return reply;
}

/// The covariance of two signals over their second halves.
static double
covariance(const Reply* a, const Reply* b)
{
  const size_t half = a->audio.frames / 2U;
  double a_sum = 0.0;
  double b_sum = 0.0;
  double products = 0.0;
  for (size_t n = half; n < 2U * half; ++n) {
    a_sum += (double)a->audio.channel[0][n];
    b_sum += (double)b->audio.channel[0][n];
    products += (double)a->audio.channel[0][n] * (double)b->audio.channel[0][n];
  }
  return (products - a_sum * b_sum / (double)half) / (double)half;
}

static double
level_against_db(const Reply* a, const Reply* b)
{
  return ph_to_db(sqrt(covariance(a, a) / covariance(b, b)));
}

static const char* const linear_paths[] = {
  "",
  "c1=-3 c0=0.2 gain=12 mix=0.7 oversampling=2",
  "oversampling=1 bias=0.2 bias_follow=1 clean=0.5",
  ("drive=-6 wet_gain=20 auto_gain=1 filter=1 filter_freq=4000" EQS),
  "oversampling=16 pre_high_gain=12 post_high_gain=12 drive=-12",
};

START_TEST(a_straight_curve_has_no_delta)
{
  const char* const path = linear_paths[_i / 3];
  TestAudio input = _i % 3 == 0   ? test_band(-12.0)
                    : _i % 3 == 1 ? test_noise(44100.0, 1.0, 0.2, 5)
                                  : test_sine(96000.0, 1.0, 50.0, -12.0);
  Reply plain = reply_to(&input, path, "");
  Reply delta = reply_to(&input, path, "delta=1");
  ASSERT_BELOW(plain.distortion_db, -80.0);
  ASSERT_BELOW(level_against_db(&delta, &plain), -80.0);
  test_audio_free(&input);
  test_audio_free(&plain.audio);
  test_audio_free(&delta.audio);
}
END_TEST

static const char* const curves[] = {
  "c3=-0.01",
  "c2=0.3 c3=-0.2",
  "c1=1.5 c3=-0.5 drive=18",
  "drive=12 bias=0.4 oversampling=1",
  ("c1=1.5 c3=-0.5 drive=12 mix=0.4 clean=0.3 gain=-6" EQS),
};

// A render with a straight curve that stays inside the limit gives the linear
// part. The offline regression finds its share of the whole render.
START_TEST(distortion_agrees_with_an_offline_regression)
{
  TestAudio input = test_noise(TEST_RATE_HZ, 2.0, 0.4, 9);
  const char* const path = _i % 2 ? "c1=1.5 c3=-0.5 pre_lp_slope=12" : "c2=0.2";
  const char* const drives[] = {"drive=-12", "drive=0", "drive=20"};
  Reply plain = reply_to(&input, path, drives[_i / 2]);
  Reply line = reply_to(&input, path, "c1=1 c2=0 c3=0 drive=0");
  TestPlugin* const plugin = test_open(PH_URI_MONO, TEST_RATE_HZ, path);
  test_plugin_set_all(plugin, drives[_i / 2]);
  test_plugin_set(plugin, "delta", 1.0);
  test_play(plugin, input);
  const Reply delta = {input, test_plugin_get(plugin, "distortion_db")};

  const double explained = pow(covariance(&plain, &line), 2.0) /
                           covariance(&plain, &plain) /
                           covariance(&line, &line);
  const double expected_db = ph_to_db(sqrt(1.0 - explained));
  ASSERT_NEAR(plain.distortion_db, expected_db, 0.5);
  ASSERT_NEAR(delta.distortion_db, expected_db, 0.5);
  ASSERT_NEAR(level_against_db(&delta, &plain), expected_db, 0.5);
  test_audio_free(&input);
  test_audio_free(&plain.audio);
  test_audio_free(&line.audio);
  test_plugin_free(plugin);
}
END_TEST

START_TEST(on_a_sine_the_delta_is_the_harmonics)
{
  const double freq_hz = _i % 2 ? 997.0 : 61.0;
  TestAudio input = test_sine(TEST_RATE_HZ, 2.0, freq_hz, -6.0);
  Reply plain = reply_to(&input, curves[_i / 2], "");
  Reply delta = reply_to(&input, curves[_i / 2], "delta=1");
  const TestAudio whole = test_audio_span(&plain.audio, 1.0, 2.0);
  const TestAudio added = test_audio_span(&delta.audio, 1.0, 2.0);

  const double thd = ph_from_db(test_outside_thd_db(whole, 0, freq_hz));
  ASSERT_NEAR(plain.distortion_db, ph_to_db(thd / hypot(1.0, thd)), 0.1);
  ASSERT_NEAR(test_outside_level_db(added, 3.0 * freq_hz),
              test_outside_level_db(whole, 3.0 * freq_hz), 0.1);
  ASSERT_BELOW(test_outside_level_db(added, freq_hz),
               test_outside_level_db(whole, freq_hz) + ph_to_db(thd) - 30.0);
  test_audio_free(&input);
  test_audio_free(&plain.audio);
  test_audio_free(&delta.audio);
}
END_TEST

START_TEST(bypass_has_no_distortion)
{
  TestAudio input = test_band(-12.0);
  Reply reply = reply_to(&input, "c1=1.5 c3=-0.5 drive=18", "enabled=0");
  ASSERT_BELOW(reply.distortion_db, -119.0);
  test_audio_free(&input);
  test_audio_free(&reply.audio);
}
END_TEST

START_TEST(the_levels_are_peaks)
{
  TestPlugin* const plugin =
    test_open(PH_URI_STEREO, TEST_RATE_HZ, "drive=6 gain=-10");
  TestAudio audio = test_sine(TEST_RATE_HZ, 1.0, 997.0, -20.0);
  test_play(plugin, audio);
  ASSERT_NEAR(test_plugin_get(plugin, "in_level"), -20.0, 0.01);
  ASSERT_NEAR(test_plugin_get(plugin, "driven_level"), -14.0, 0.01);
  ASSERT_NEAR(test_plugin_get(plugin, "out_level"), -24.0, 0.01);

  test_play_silence(plugin, TEST_RATE_HZ, TEST_SETTLE_SECONDS);
  ASSERT_BELOW(test_plugin_get(plugin, "in_level"), -119.0);
  ASSERT_BELOW(test_plugin_get(plugin, "distortion_db"), -119.0);
  test_audio_free(&audio);
  test_plugin_free(plugin);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("delta");
  tcase_add_loop_test(tests, a_straight_curve_has_no_delta, 0,
                      3 * COUNT(linear_paths));
  tcase_add_loop_test(tests, distortion_agrees_with_an_offline_regression, 0,
                      6);
  tcase_add_loop_test(tests, on_a_sine_the_delta_is_the_harmonics, 0,
                      2 * COUNT(curves));
  tcase_add_test(tests, bypass_has_no_distortion);
  tcase_add_test(tests, the_levels_are_peaks);
  return test_run("delta", tests);
}
