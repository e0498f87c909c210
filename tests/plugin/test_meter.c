// Polyharm Meter.

#include "core/math/constants.h"
#include "tests/plugin/rig.h"
#include "tests/support/runner.h"

#include <math.h>

typedef struct {
  double freq_hz;
  double level_db;
} Partial;

static void
play_partials(TestPlugin* meter, double rate_hz, Partial first, Partial second)
{
  TestAudio audio =
    test_sine(rate_hz, TEST_SETTLE_SECONDS, first.freq_hz, first.level_db);
  TestAudio other =
    test_sine(rate_hz, TEST_SETTLE_SECONDS, second.freq_hz, second.level_db);
  for (size_t i = 0; i < audio.frames; ++i) {
    audio.channel[0][i] += other.channel[0][i];
  }
  test_play(meter, audio);
  test_audio_free(&audio);
  test_audio_free(&other);
}

START_TEST(audio_passes_bit_for_bit)
{
  static const float odd[] = {-0.0F, 1e-42F, -1e-45F, 1000.0F, -1000.0F, 3.0F};
  static const float bad[] = {NAN, INFINITY, -INFINITY, 1e30F, -1000.001F};

  TestAudio expected = test_noise(TEST_RATE_HZ, 1.0, 1.0, 9);
  for (int i = 0; i < COUNT(odd); ++i) {
    expected.channel[0][100 + i] = odd[i];
  }
  TestAudio actual = test_audio_copy(&expected);
  for (int i = 0; i < COUNT(bad); ++i) {
    actual.channel[0][200 + i] = bad[i];
    expected.channel[0][200 + i] = 0.0F;
  }

  TestPlugin* const meter = test_open(PH_URI_METER, TEST_RATE_HZ, "");
  test_play(meter, actual);
  test_assert_same_audio(&actual, &expected);
  test_audio_free(&actual);
  test_audio_free(&expected);
  test_plugin_free(meter);
}
END_TEST

static const struct {
  double rate_hz;
  double freq_hz;
  double thd_db;
} tones[] = {
  {48000, 997, -40},  {44100, 20, -100}, {8000, 440, -60},
  {96000, 6500, -80}, {384000, 50, -20}, {192000, 1000, -100},
};

START_TEST(a_known_harmonic_is_read)
{
  const double freq_hz = tones[_i].freq_hz;
  const double thd_db = tones[_i].thd_db;
  TestPlugin* const meter = test_open(PH_URI_METER, tones[_i].rate_hz, "");
  play_partials(meter, tones[_i].rate_hz, (Partial){freq_hz, -10.0},
                (Partial){3.0 * freq_hz, thd_db - 10.0});

  ASSERT_NEAR(test_plugin_get(meter, "locked"), 1, 0);
  ASSERT_NEAR(test_plugin_get(meter, "meas_freq"), freq_hz, 1e-6 * freq_hz);
  ASSERT_NEAR(test_plugin_get(meter, "meas_h1"), -10.0, 0.001);
  ASSERT_NEAR(test_plugin_get(meter, "meas_h3"), thd_db - 10.0, 0.01);
  ASSERT_NEAR(test_plugin_get(meter, "meas_thd_db"), thd_db, 0.01);
  ASSERT_NEAR(test_plugin_get(meter, "meas_thdn_db"), thd_db, 0.01);
  ASSERT_NEAR(20.0 * log10(test_plugin_get(meter, "meas_thd") / 100.0), thd_db,
              0.01);

  test_play_silence(meter, tones[_i].rate_hz, TEST_SETTLE_SECONDS);
  ASSERT_NEAR(test_plugin_get(meter, "locked"), 0, 0);
  ASSERT_NEAR(test_plugin_get(meter, "meas_thd_db"), -200, 0);
  test_plugin_free(meter);
}
END_TEST

// 3150 Hz with 0.1% of flutter at 4 Hz, as from tape.
START_TEST(a_fluttering_tone_is_read)
{
  TestPlugin* const meter = test_open(PH_URI_METER, TEST_RATE_HZ, "");
  TestAudio audio = test_silence(TEST_RATE_HZ, 4.0);
  for (size_t i = 0; i < audio.frames; ++i) {
    const double turns = PH_TAU * (double)i / TEST_RATE_HZ;
    const double angle = 3150.0 * turns + 0.79 * sin(4.0 * turns);
    audio.channel[0][i] = (float)(0.5 * sin(angle) + 0.005 * sin(3.0 * angle));
  }
  test_play(meter, test_audio_span(&audio, 0.0, 1.5));
  for (int i = 15; i < 40; ++i) {
    test_play(meter, test_audio_span(&audio, 0.1 * i, 0.1 * (i + 1)));
    ASSERT_NEAR(test_plugin_get(meter, "meas_thd_db"), -40.0, 0.01);
  }
  test_audio_free(&audio);
  test_plugin_free(meter);
}
END_TEST

START_TEST(with_no_harmonic_in_the_band_thd_is_at_its_top)
{
  TestPlugin* const meter = test_open(PH_URI_METER, TEST_RATE_HZ, "");
  play_partials(meter, TEST_RATE_HZ, (Partial){15000, -6},
                (Partial){3000, -66});
  ASSERT_NEAR(test_plugin_get(meter, "locked"), 1, 0);
  ASSERT_NEAR(test_plugin_get(meter, "meas_thd_db"), 120, 0);
  ASSERT_NEAR(test_plugin_get(meter, "meas_thd"), 1e8, 0);
  ASSERT_NEAR(test_plugin_get(meter, "meas_thdn_db"), -60, 0.01);
  test_plugin_free(meter);
}
END_TEST

START_TEST(fundamental_names_a_tone_weaker_than_its_harmonic)
{
  TestPlugin* const meter = test_open(PH_URI_METER, TEST_RATE_HZ, "");
  const Partial weak = {500.0, -46.0};
  const Partial strong = {1000.0, -6.0};
  play_partials(meter, TEST_RATE_HZ, weak, strong);
  ASSERT_NEAR(test_plugin_get(meter, "meas_freq"), 1000.0, 0.001);

  test_plugin_set(meter, "fundamental", 503.0);
  test_plugin_run(meter, 0);
  ASSERT_NEAR(test_plugin_get(meter, "locked"), 0, 0);
  play_partials(meter, TEST_RATE_HZ, weak, strong);
  ASSERT_NEAR(test_plugin_get(meter, "meas_freq"), 500.0, 0.001);
  ASSERT_NEAR(test_plugin_get(meter, "meas_thd_db"), 40.0, 0.01);
  test_plugin_free(meter);
}
END_TEST

START_TEST(a_fundamental_that_cannot_be_gives_no_reading)
{
  static const double impossible[] = {1e-30, 0.5, 3999.0, 4000.0, 20000.0};
  TestPlugin* const meter = test_open(PH_URI_METER, 8000.0, "");
  test_plugin_set(meter, "fundamental", impossible[_i]);
  play_partials(meter, 8000.0, (Partial){997, -6}, (Partial){1994, -46});
  ASSERT_NEAR(test_plugin_get(meter, "locked"), 0, 0);
  test_plugin_free(meter);
}
END_TEST

START_TEST(noise_gives_no_reading)
{
  TestPlugin* const meter = test_open(PH_URI_METER, TEST_RATE_HZ, "");
  TestAudio noise = test_noise(TEST_RATE_HZ, 5.0, 0.5, 5);
  for (int i = 0; i < 50; ++i) {
    test_play(meter, test_audio_span(&noise, 0.1 * i, 0.1 * (i + 1)));
    ASSERT_NEAR(test_plugin_get(meter, "locked"), 0, 0);
  }
  test_audio_free(&noise);
  test_plugin_free(meter);
}
END_TEST

START_TEST(a_device_between_tone_and_meter_is_measured)
{
  TestPlugin* const tone = test_open(PH_URI_MONO, TEST_RATE_HZ, "source=1");
  TestPlugin* const meter = test_open(PH_URI_METER, TEST_RATE_HZ, "");
  TestAudio audio = test_silence(TEST_RATE_HZ, TEST_SETTLE_SECONDS);
  test_play(tone, audio);
  for (size_t i = 0; i < audio.frames; ++i) {
    audio.channel[0][i] = tanhf(3.0F * audio.channel[0][i]);
  }
  test_play(meter, audio);

  ASSERT_NEAR(test_plugin_get(meter, "meas_thd_db"),
              test_outside_thd_db(test_audio_span(&audio, 1.0, 1.5), 0, 997.0),
              0.01);
  test_audio_free(&audio);
  test_plugin_free(meter);
  test_plugin_free(tone);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("meter");
  tcase_add_test(tests, audio_passes_bit_for_bit);
  tcase_add_loop_test(tests, a_known_harmonic_is_read, 0, COUNT(tones));
  tcase_add_test(tests, a_fluttering_tone_is_read);
  tcase_add_test(tests, with_no_harmonic_in_the_band_thd_is_at_its_top);
  tcase_add_test(tests, fundamental_names_a_tone_weaker_than_its_harmonic);
  tcase_add_loop_test(tests, a_fundamental_that_cannot_be_gives_no_reading, 0,
                      5);
  tcase_add_test(tests, noise_gives_no_reading);
  tcase_add_test(tests, a_device_between_tone_and_meter_is_measured);
  return test_run("meter", tests);
}
