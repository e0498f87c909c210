// The ports against an outside measurement of the plugin's own audio.
// Each case prints its errors, for the page of measurements.

#include "tests/plugin/rig.h"
#include "tests/support/runner.h"

#include <math.h>
#include <stdio.h>

/// The accuracy is promised down to this THD.
#define LOWEST_DB (-100.0)

typedef struct {
  const char* settings;
  double freq_hz;
  double level_db;
  double rate_hz;
} Case;

static const Case inside_limit[] = {
  {"c1=1.4214 c3=-0.7409 c5=0.3313", 997, -0.01, 48000},
  {"c2=0.1 c3=-0.25", 1000, -18, 48000},
  {"c2=0.1 c3=-0.25 drive=11 mix=0.37 gain=-9", 440, -12, 44100},
  {"c2=0.3 mix=0.02 gain=24 drive=-20", 100, -3, 96000},
  {"c2=0.5 c3=0.2", 20, -6, 48000},
  {"c2=0.5 c3=0.2 dc_block=0 mix=0.5", 31.7, -6, 44100},
  {"c2=0.1 c3=0.1", 6600, -1, 44100},
  {"c2=0.1 c3=0.1", 9990, -1, 48000},
  {"c3=0.0000414", 997, -0.1, 48000},
  {"c2=0.0001 gain=-30", 5000, -13.9, 44100},
  {"c2=0.0000205 mix=1", 50, -0.1, 96000},
  {"c2=1 drive=30", 1234.5, -80, 48000},
  {"basis=1 c2=0.1 c7=-0.05 c11=0.02 c16=0.03", 1201, -0.2, 48000},
  {"basis=1 c2=0.1 c7=-0.05 c16=0.03 oversampling=16", 3001, -1, 192000},
  {"c3=-0.3 c5=0.1 oversampling=2 mix=0.8", 997, -2, 44100},
  {"c3=-0.3 oversampling=1", 300, -2, 8000},
};

static const Case past_limit[] = {
  {"drive=3.5", 1000, -3, 48000},
  {"drive=6", 1000, -1, 48000},
  {"drive=24 gain=-6", 1000, -1, 44100},
  {"drive=12 c1=1.5 c3=-0.5 mix=0.6", 1000, -3, 48000},
  {"drive=9 basis=1 c2=0.2 c5=0.1 c16=0.01", 1000, -3, 96000},
};

/// Reads the ports as soon as they must have settled, then measures the audio.
static void
check_ports(TestPlugin* plugin,
            TestAudio audio,
            double freq_hz,
            double tolerance_db,
            const char* label)
{
  test_play(plugin, test_audio_span(&audio, 0.0, TEST_SETTLE_SECONDS));
  const double predicted = test_plugin_get(plugin, "pred_thd_db");
  const double measured = test_plugin_get(plugin, "meas_thd_db");
  ASSERT_NEAR(test_plugin_get(plugin, "locked"), 1, 0);

  const TestAudio rest = test_audio_span(&audio, TEST_SETTLE_SECONDS,
                                         (double)audio.frames / audio.rate_hz);
  test_play(plugin, rest);
  const double outside = test_outside_thd_db(rest, 0, freq_hz);
  printf("%s: THD %.4f dB, predicted %+.6f, measured %+.6f\n", label, outside,
         predicted - outside, measured - outside);
  fflush(stdout);

  ck_assert_msg(outside >= LOWEST_DB, "this case is below the promised range");
  ASSERT_NEAR(predicted, outside, tolerance_db);
  ASSERT_NEAR(measured, outside, tolerance_db);
  ASSERT_NEAR(test_plugin_get(plugin, "pred_thd_db"), outside, tolerance_db);
  ASSERT_NEAR(test_plugin_get(plugin, "meas_thd_db"), outside, tolerance_db);
  ASSERT_NEAR(test_plugin_get(plugin, "meas_freq"), freq_hz, 1e-5 * freq_hz);
}

static double
seconds_for(double freq_hz)
{
  return TEST_SETTLE_SECONDS + fmax(0.2, 24.0 / freq_hz);
}

static void
check_sine(const Case* sine, bool from_input, double tolerance_db, bool over)
{
  TestPlugin* const plugin =
    test_open(PH_URI_MONO, sine->rate_hz, sine->settings);
  if (!from_input) {
    test_plugin_set(plugin, "source", 1);
    test_plugin_set(plugin, "tone_freq", sine->freq_hz);
    test_plugin_set(plugin, "tone_level", sine->level_db);
  }

  // The tone must take the place of whatever is at the input.
  const double seconds = seconds_for(sine->freq_hz);
  TestAudio audio = from_input ? test_sine(sine->rate_hz, seconds,
                                           sine->freq_hz, sine->level_db)
                               : test_noise(sine->rate_hz, seconds, 0.5, 1);
  check_ports(plugin, audio, sine->freq_hz, tolerance_db,
              over ? "over" : "sine");
  ASSERT_NEAR(test_plugin_get(plugin, "pred_level"), sine->level_db, 0.001);
  ASSERT_NEAR(test_plugin_get(plugin, "over"), over, 0);
  test_audio_free(&audio);
  test_plugin_free(plugin);
}

START_TEST(a_sine_inside_the_limit)
{
  check_sine(&inside_limit[_i / 2], _i % 2, 0.01, false);
}
END_TEST

START_TEST(a_sine_past_the_limit)
{
  check_sine(&past_limit[_i / 2], _i % 2, 0.1, true);
}
END_TEST

static const double frequencies[] = {30, 211.7, 1000, 5000};
static const double rates[] = {48000, 44100, 96000};

#define SOURCES 6
#define PATHS 7

START_TEST(every_periodic_source)
{
  static const char* const paths[PATHS] = {
    "",
    "c2=0.2 c3=-0.3 c5=0.1 drive=6",
    "filter=1 filter_order=3",
    "filter=2 filter_q=8",
    "basis=1 c2=0.1 c3=0.2 c9=0.02 drive=6 filter=1 filter_order=7",
    "c2=0.2 c3=-0.3 filter=2 filter_q=2 mix=0.7 gain=-5",
    "c1=1.5 c3=-0.5 tone_level=0", // A corner's ripple passes the limit
  };
  const int path = _i % PATHS;
  const int source = 1 + _i / PATHS % SOURCES;
  const int pitch = _i / PATHS / SOURCES;
  const double freq_hz = frequencies[pitch];
  const double rate_hz = rates[(path + source + pitch) % COUNT(rates)];

  TestPlugin* const plugin = test_open(PH_URI_MONO, rate_hz, paths[path]);
  test_plugin_set(plugin, "source", source);
  test_plugin_set(plugin, "tone_freq", freq_hz);
  test_plugin_set(plugin, "filter_freq", freq_hz);
  test_plugin_set(plugin, "tone_duty", 0.1 + 0.13 * path);
  test_plugin_set(plugin, "tone_shape", (path + pitch) % 6);
  if (source == 1) { // A bare sine has no THD to compare
    test_plugin_set(plugin, "c2", 0.1);
  }

  TestAudio audio = test_silence(rate_hz, seconds_for(freq_hz));
  check_ports(plugin, audio, freq_hz, 0.05, "periodic");
  test_audio_free(&audio);
  test_plugin_free(plugin);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("accuracy");
  tcase_add_loop_test(tests, a_sine_inside_the_limit, 0,
                      2 * COUNT(inside_limit));
  tcase_add_loop_test(tests, a_sine_past_the_limit, 0, 2 * COUNT(past_limit));
  tcase_add_loop_test(tests, every_periodic_source, 0,
                      SOURCES * PATHS * COUNT(frequencies));
  return test_run("accuracy", tests);
}
