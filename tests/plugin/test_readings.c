// What each output of Polyharm Mono and Stereo means, and when it changes.

#include "tests/plugin/rig.h"
#include "tests/support/runner.h"

#include <math.h>

#define ASSERT_PORT(symbol, expected, tolerance) \
  ASSERT_NEAR(test_plugin_get(plugin, symbol), expected, tolerance)

static TestPlugin* plugin;

static void
close_plugin(void)
{
  test_plugin_free(plugin);
}

static double
db(double ratio)
{
  return 20.0 * log10(ratio);
}

/// x + a·x² gives a sine of peak A a second harmonic of a·A²/2.
static double
square_law_thd_db(double a, double level_db)
{
  return db(a / 2.0) + level_db;
}

static void
play_sine(double freq_hz, double level_db)
{
  TestAudio audio =
    test_sine(TEST_RATE_HZ, TEST_SETTLE_SECONDS, freq_hz, level_db);
  test_play(plugin, audio);
  test_audio_free(&audio);
}

static void
settle(void)
{
  test_play_silence(plugin, TEST_RATE_HZ, TEST_SETTLE_SECONDS);
}

static void
assert_both_read(double thd_db)
{
  ASSERT_PORT("locked", 1, 0);
  ASSERT_PORT("pred_thd_db", thd_db, 0.01);
  ASSERT_PORT("meas_thd_db", thd_db, 0.01);
}

static void
assert_cleared(void)
{
  ASSERT_PORT("locked", 0, 0);
  ASSERT_PORT("meas_thd", 0, 0);
  ASSERT_PORT("meas_thd_db", -200, 0);
  ASSERT_PORT("meas_thdn_db", -200, 0);
  ASSERT_PORT("meas_freq", 0, 0);
  ASSERT_PORT("meas_h1", -200, 0);
  ASSERT_PORT("difference_db", 0, 0);
}

// At full scale, Chebyshev coefficient k is the amplitude of harmonic k.
START_TEST(every_harmonic_has_its_ports)
{
  plugin = test_open(PH_URI_MONO, TEST_RATE_HZ,
                     "source=1 tone_level=0 basis=1 c0=0.125 gain=-6");
  double power = 0.0;
  for (int k = 2; k <= 16; ++k) {
    *test_numbered_port(plugin, "c", k) = 0.25F / (float)(k * k);
    power += pow(0.25 / (k * k), 2.0);
  }
  settle();

  for (int k = 1; k <= 16; ++k) {
    const double expected = db(k == 1 ? 1.0 : 0.25 / (k * k)) - 6.0;
    ASSERT_NEAR(*test_numbered_port(plugin, "pred_h", k), expected, 0.01);
    ASSERT_NEAR(*test_numbered_port(plugin, "meas_h", k), expected, 0.01);
  }
  assert_both_read(db(sqrt(power)));
  ASSERT_PORT("meas_thdn_db", db(sqrt(power)), 0.01);
  ASSERT_PORT("ideal_thd", 100.0 * sqrt(power), 1e-5);
  ASSERT_PORT("pred_thd", 100.0 * sqrt(power), 0.005);
  ASSERT_PORT("meas_thd", 100.0 * sqrt(power), 0.005);
  ASSERT_PORT("pred_dc", 0.125, 1e-4);
}
END_TEST

START_TEST(difference_is_measured_minus_predicted)
{
  // The input's own harmonic is measured, and cannot be predicted.
  plugin = test_open(PH_URI_MONO, TEST_RATE_HZ, "c2=0.02");
  TestAudio audio = test_sine(TEST_RATE_HZ, TEST_SETTLE_SECONDS, 500.0, -20.0);
  TestAudio extra = test_sine(TEST_RATE_HZ, TEST_SETTLE_SECONDS, 2500.0, -80.0);
  for (size_t i = 0; i < audio.frames; ++i) {
    audio.channel[0][i] += extra.channel[0][i];
  }
  test_play(plugin, audio);

  ASSERT_PORT("pred_thd_db", -60.0, 0.01);
  ASSERT_PORT("meas_thd_db", -60.0 + db(sqrt(2.0)), 0.01);
  ASSERT_PORT("difference_db", db(sqrt(2.0)), 0.01);
  test_audio_free(&extra);
  test_audio_free(&audio);
}
END_TEST

// Each wait moves the changes to another point in the meter's own cycle.
START_TEST(readings_settle_after_every_change)
{
  plugin = test_open(PH_URI_MONO, TEST_RATE_HZ, "c2=0.1 dc_block=1");
  test_play_silence(plugin, TEST_RATE_HZ, 0.01 + 0.047 * _i);

  play_sine(1000.0, -6.0);
  assert_both_read(square_law_thd_db(0.1, -6.0));
  play_sine(1000.0, -30.0);
  assert_both_read(square_law_thd_db(0.1, -30.0));
  test_plugin_set(plugin, "c2", 0.3);
  play_sine(1000.0, -30.0);
  assert_both_read(square_law_thd_db(0.3, -30.0));
  play_sine(300.0, -1.0);
  assert_both_read(square_law_thd_db(0.3, -1.0));
  test_plugin_set_all(plugin, "source=1 tone_level=-9");
  settle();
  assert_both_read(square_law_thd_db(0.3, -9.0));
}
END_TEST

START_TEST(silence_predicts_for_the_tone_settings)
{
  plugin = test_open(PH_URI_MONO, TEST_RATE_HZ, "c2=0.1 tone_level=-20");
  settle();
  ASSERT_PORT("pred_level", -20.0, 0.001);

  play_sine(1000.0, -6.0);
  assert_both_read(square_law_thd_db(0.1, -6.0));
  settle();
  assert_cleared();
  settle();
  ASSERT_PORT("pred_level", -20.0, 0.001);
  ASSERT_PORT("pred_thd_db", square_law_thd_db(0.1, -20.0), 0.01);
}
END_TEST

START_TEST(music_predicts_for_its_peak)
{
  plugin = test_open(PH_URI_MONO, TEST_RATE_HZ, "c2=0.1");
  play_sine(1000.0, -20.0);
  TestAudio noise = test_noise(TEST_RATE_HZ, TEST_SETTLE_SECONDS, 0.5, 2);
  test_play(plugin, noise);
  test_audio_free(&noise);

  assert_cleared();
  ASSERT_PORT("pred_level", db(0.5), 0.05);
  ASSERT_PORT("pred_thd_db", square_law_thd_db(0.1, db(0.5)), 0.05);
}
END_TEST

START_TEST(a_burst_is_predicted_as_a_sine_at_its_peak)
{
  plugin =
    test_open(PH_URI_MONO, TEST_RATE_HZ, "c2=0.1 source=7 tone_level=-4");
  settle();
  ASSERT_PORT("pred_thd_db", square_law_thd_db(0.1, -4.0), 0.01);
  assert_cleared();
}
END_TEST

START_TEST(with_no_fundamental_thd_is_at_its_top)
{
  plugin = test_open(PH_URI_MONO, TEST_RATE_HZ,
                     "source=1 tone_level=0 basis=1 c1=0 c2=1");
  settle();
  ASSERT_PORT("pred_thd_db", ph_output_control(PH_OUT_PRED_THD_DB)->max, 0);
  ASSERT_PORT("ideal_thd", ph_output_control(PH_OUT_IDEAL_THD)->max, 0);
  ASSERT_PORT("meas_thd_db", ph_output_control(PH_OUT_MEAS_THD_DB)->max, 0);
  ASSERT_PORT("meas_h2", 0.0, 0.01);
}
END_TEST

START_TEST(the_meter_can_be_turned_off)
{
  plugin = test_open(PH_URI_MONO, TEST_RATE_HZ, "c2=0.1 source=1");
  settle();
  assert_both_read(square_law_thd_db(0.1, -12.0));

  test_plugin_set_all(plugin, "meter=0 c2=0.2");
  settle();
  assert_cleared();
  ASSERT_PORT("pred_thd_db", square_law_thd_db(0.2, -12.0), 0.01);

  test_plugin_set(plugin, "meter", 1);
  settle();
  assert_both_read(square_law_thd_db(0.2, -12.0));
}
END_TEST

START_TEST(over_follows_the_driven_signal)
{
  plugin = test_open(PH_URI_MONO, TEST_RATE_HZ, "drive=6");
  play_sine(1000.0, -6.1);
  ASSERT_PORT("over", 0, 0);
  play_sine(1000.0, -5.9);
  ASSERT_PORT("over", 1, 0);
  play_sine(1000.0, -6.1);
  ASSERT_PORT("over", 0, 0);
}
END_TEST

START_TEST(channel_picks_the_side_that_is_analysed)
{
  plugin = test_open(PH_URI_STEREO, TEST_RATE_HZ, "c2=0.1");
  for (int channel = 0; channel < 2; ++channel) {
    TestAudio left = test_sine(TEST_RATE_HZ, TEST_SETTLE_SECONDS, 400.0, -6.0);
    TestAudio right =
      test_sine(TEST_RATE_HZ, TEST_SETTLE_SECONDS, 900.0, -20.0);
    const TestAudio both = {
      {left.channel[0], right.channel[1]}, left.frames, TEST_RATE_HZ};
    test_plugin_set(plugin, "channel", channel);
    test_play(plugin, both);

    const double freq_hz = channel ? 900.0 : 400.0;
    const double thd_db = square_law_thd_db(0.1, channel ? -20.0 : -6.0);
    assert_both_read(thd_db);
    ASSERT_PORT("meas_freq", freq_hz, 0.001);
    ASSERT_NEAR(
      test_outside_thd_db(test_audio_span(&both, 1.0, 1.5), channel, freq_hz),
      thd_db, 0.01);
    test_audio_free(&left);
    test_audio_free(&right);
  }
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("readings");
  tcase_add_checked_fixture(tests, NULL, close_plugin);
  tcase_add_test(tests, every_harmonic_has_its_ports);
  tcase_add_test(tests, difference_is_measured_minus_predicted);
  tcase_add_loop_test(tests, readings_settle_after_every_change, 0, 8);
  tcase_add_test(tests, silence_predicts_for_the_tone_settings);
  tcase_add_test(tests, music_predicts_for_its_peak);
  tcase_add_test(tests, a_burst_is_predicted_as_a_sine_at_its_peak);
  tcase_add_test(tests, with_no_fundamental_thd_is_at_its_top);
  tcase_add_test(tests, the_meter_can_be_turned_off);
  tcase_add_test(tests, over_follows_the_driven_signal);
  tcase_add_test(tests, channel_picks_the_side_that_is_analysed);
  return test_run("readings", tests);
}
