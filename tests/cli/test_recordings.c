// measure and imd on what people bring: steps, breaks, flutter and hum. Also
// the band, the weightings and the limits.

#include "tests/cli/picture.h"
#include "tests/cli/shell.h"
#include "tests/support/runner.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

#define SYNTH "sox -V1 -R -n -r 48k "
#define FORMULA(text)                             \
  "ffmpeg -v error -f lavfi -i \"aevalsrc='" text \
  "':s=48000:d=%g\" -c:a pcm_f32le a.wav"

/// The level of harmonic 2 of x + 0.2x², against the fundamental.
static double
square_law_db(double level_db)
{
  return level_db + 20.0 * log10(0.1);
}

/// Makes b.wav: 1, 2 and 4 kHz through that curve. The last is so quiet that it
/// is weaker than harmonic 2 of the one before it.
static void
make_steps(double seconds)
{
  test_ok(SYNTH
          "a.wav synth %g sine 1000 gain -3 : synth %g sine 2000 gain -3 : "
          "synth %g sine 4000 gain -30 && polyharm render --poly x+0.2x^2 "
          "a.wav b.wav",
          seconds, seconds, seconds);
}

static const double step_seconds[] = {0.4, 1.5};

START_TEST(freq_picks_its_step_and_not_a_harmonic)
{
  make_steps(step_seconds[_i]);
  json_t* const root = test_json("polyharm measure --json --freq 4000 b.wav");
  ASSERT_BELOW(2.0 * step_seconds[_i] - test_number(root, "span.start_seconds"),
               0.01);
  ASSERT_NEAR(test_number(root, "measured.thd_db"), square_law_db(-30.0), 0.01);
  ck_assert_str_eq(test_last()->err, "");
}
END_TEST

START_TEST(steps_get_a_row_each)
{
  static const double levels_db[] = {-3.0, -3.0, -30.0};
  make_steps(step_seconds[_i]);
  json_t* const steps =
    test_at(test_json("polyharm measure --json --steps b.wav"), "steps");
  ck_assert_uint_eq(json_array_size(steps), 3);
  for (int i = 0; i < 3; ++i) {
    json_t* const step = json_array_get(steps, (size_t)i);
    const double start = test_number(step, "span.start_seconds");
    ASSERT_NEAR(test_number(step, "measured.freq_hz"), 1000 << i, 0.01);
    ASSERT_NEAR(test_number(step, "measured.thd_db"),
                square_law_db(levels_db[i]), 0.01);
    ASSERT_BELOW(i * step_seconds[_i] - start, 0.03);
    ASSERT_BELOW(start + test_number(step, "span.seconds") -
                   (i + 1) * step_seconds[_i],
                 0.03);
  }

  ck_assert_str_eq(
    test_ok(
      "polyharm measure --steps --plot p.png b.wav | awk 'NR > 1 { print $5 }'")
      ->out,
    "1000.000\n2000.000\n4000.000\n");
  test_assert_plot("p.png");
}
END_TEST

START_TEST(hum_between_steps_gets_no_row)
{
  test_ok(SYNTH "a.wav synth 0.5 sine 997 gain -20 pad 0.5 : synth 0.5 sine "
                "997 gain -10 pad 0.5 0.5 && " SYNTH
                "h.wav synth 2.5 sine 60 gain -50 && sox -V1 -m -v 1 a.wav -v "
                "1 h.wav b.wav");
  ck_assert_str_eq(
    test_ok("polyharm measure --steps b.wav | awk 'NR > 1 { print $6 }'")->out,
    "-20.00\n-10.00\n");
  test_assert_has(test_last()->err, "taken for hum");
}
END_TEST

START_TEST(a_thd_with_no_harmonic_in_the_band_is_undefined_everywhere)
{
  test_ok("polyharm tone --freq 15k --level -6 --seconds 1 a.wav && "
          "polyharm render --poly x+0.2x^2 a.wav b.wav");
  json_t* const root = test_json("polyharm measure --json b.wav");
  ck_assert(json_is_null(test_at(root, "measured.thd_percent")) &&
            json_is_null(test_at(root, "measured.thd_db")) &&
            json_is_null(test_at(root, "measured.thd_r_percent")));
  test_assert_has(test_last()->err, "THD is undefined");
  ck_assert_str_eq(test_ok("polyharm measure --csv b.wav | cut -d, -f7,8")->out,
                   "thd_percent,thd_db\n,\n");
  ck_assert_int_eq(test_shell("polyharm compare --poly x+0.2x^2 a.wav")->status,
                   1);
  ck_assert_int_eq(
    test_shell("polyharm compare --poly x+0.2x^2 --level -6 --recorded b.wav")
      ->status,
    1);
}
END_TEST

// Both curves give harmonics 2 and 4 the same total, and no fundamental.
START_TEST(with_no_fundamental_only_the_same_harmonics_pass)
{
  test_ok("polyharm tone --seconds 1 a.wav && polyharm render --cheby "
          "0,0,0.4,0,0.2 a.wav b.wav");
  test_ok("polyharm compare --cheby 0,0,0.4,0,0.2 --recorded b.wav");
  test_assert_has(
    test_shell("polyharm compare --cheby 0,0,0.2,0,0.4 --recorded b.wav")->out,
    "They differ");
  ck_assert_int_eq(test_last()->status, 1);
  test_refused("no THD to compare", "polyharm compare --poly x+x^3 --delta");
  test_refused("no THD to compare", "polyharm sweep --poly x+x^3 --delta");
}
END_TEST

START_TEST(a_break_is_named_and_hum_is_not_blamed)
{
  test_ok(SYNTH "-b 24 a.wav synth 10 sine 997 gain -6 pad 0.001@5");
  test_assert_has(test_ok("polyharm measure a.wav")->err, "breaks at 5.0");
  ck_assert(!strstr(test_last()->err, "hum"));
}
END_TEST

START_TEST(flutter_is_reported_and_left_out)
{
  test_ok(
    FORMULA(
      "st(0,2*PI*3150*t+.79*sin(8*PI*t));.5*sin(ld(0))+.005*sin(3*ld(0))"),
    3.0);
  json_t* const root = test_json("polyharm measure --json a.wav");
  ASSERT_NEAR(test_number(root, "measured.thd_db"), -40.0, 0.01);
  ASSERT_NEAR(test_number(root, "measured.flutter_percent"),
              100.0 * 0.79 * 4.0 / 3150.0, 0.001);
  test_assert_has(test_ok("polyharm measure a.wav")->out, "Flutter ±0.1");
}
END_TEST

START_TEST(flutter_at_a_recordings_start_is_no_break)
{
  test_ok(FORMULA("st(0,200*PI*t+.01*(sin(20*PI*t+65)-sin(65)));.5*sin(ld(0))+."
                  "005*sin(3*ld(0))"),
          1.5);
  ck_assert_str_eq(test_ok("polyharm measure a.wav")->err, "");
}
END_TEST

START_TEST(wow_is_not_noise)
{
  test_ok(FORMULA(".5*sin(2*PI*3150*t+15.75*sin(.4*PI*t))"), 5.0);
  ASSERT_BELOW(
    -test_number(test_json("polyharm measure --json a.wav"), "measured.snr_db"),
    -100.0);
}
END_TEST

/// 1 kHz with harmonic 2 at -60 dB, hum at -40 dB, and a spur at -70 dB.
#define MAKE_HUM                                                         \
  FORMULA(".5*sin(2000*PI*t)+.0005*sin(4000*PI*t)+.005*sin(200*PI*t+1)+" \
          ".5*pow(10,-3.5)*sin(2*PI*6300*t)"),                           \
    1.5

/// The gains at 2000, 100 and 6300 Hz are from the standards' tables.
static const struct {
  const char* options;
  double harmonic_db;
  double hum_db;
  double spur_db;
} bands[] = {
  {"", 0.0, 0.0, 0.0},
  {"--highpass 400", 0.0, -200.0, 0.0},
  {"--weighting a", 1.2, -19.1, -0.1},
  {"--weighting 468", 5.6, -19.8, 12.2},
  {"--weighting ccir-rms", 0.0, -25.4, 6.6},
};

START_TEST(the_band_and_the_weighting_change_thdn_and_noise_alone)
{
  const double noise = pow(10.0, -4.0 + 0.1 * bands[_i].hum_db) +
                       pow(10.0, -7.0 + 0.1 * bands[_i].spur_db);
  const double all = noise + pow(10.0, -6.0 + 0.1 * bands[_i].harmonic_db);
  test_ok(MAKE_HUM);
  json_t* const root =
    test_json("polyharm measure --json --freq 1k %s a.wav", bands[_i].options);
  ASSERT_NEAR(test_number(root, "measured.thd_db"), -60.0, 0.001);
  ASSERT_NEAR(test_number(root, "measured.snr_db"), -10.0 * log10(noise), 0.06);
  ASSERT_NEAR(test_number(root, "measured.thdn_db"), 10.0 * log10(all), 0.06);
  ASSERT_NEAR(test_number(root, "measured.thdn_percent") / sqrt(all), 100.0,
              0.7);

  const bool hum = bands[_i].hum_db > -200.0;
  ASSERT_NEAR(test_number(root, "measured.aliasing.freq_hz"),
              hum ? 100.0 : 6300.0, 0.1);
  ASSERT_NEAR(test_number(root, "measured.aliasing.db"), hum ? -46.02 : -76.02,
              0.1);
}
END_TEST

static const struct {
  const char* options;
  const char* failure; ///< NULL for a pass
} limits[] = {
  {"--max-thd 0.11% --max-thdn -39dB --max-aliasing -45", NULL},
  {"--max-thd 0.09 --max-thdn 2",
   "the THD is 0.1% (-60.00 dB), and --max-thd is 0.09%"},
  {"--max-thd 1 --max-thdn -41dB", "the THD+N is"},
  {"--max-aliasing -70dBFS", "dBFS, and --max-aliasing is -70.00 dBFS"},
  {"--max-aliasing -70dBFS --highpass 400", NULL},
  {"--max-thd 100 --bandwidth 1500", "the THD is undefined"},
};

START_TEST(a_limit_sets_the_status_and_names_what_failed)
{
  const char* const failure = limits[_i].failure;
  test_ok(MAKE_HUM);
  json_t* const root =
    test_json("polyharm measure --json %s a.wav; [ $? = %d ]",
              limits[_i].options, failure ? 1 : 0);
  ck_assert(json_is_true(test_at(root, "pass")) == !failure);
  ck_assert_uint_eq(json_array_size(test_at(root, "failures")),
                    failure ? 1 : 0);
  if (failure) {
    test_assert_has(test_last()->err, failure);
  }
}
END_TEST

START_TEST(a_band_or_a_limit_that_makes_no_sense_is_refused)
{
  test_ok(SYNTH "-b 16 a.wav synth 0.2 sine 997 gain -6");
  test_refused("write -60dB", "polyharm measure --max-thd -60 a.wav");
  test_refused("leaves no band",
               "polyharm measure --highpass 2k --bandwidth 1k a.wav");
  test_refused("would cut the tone",
               "polyharm measure --highpass 2k --freq 997 a.wav");
  test_refused("keep --highpass under the tone",
               "polyharm measure --highpass 2k a.wav");
  test_refused("a|468|ccir-rms", "polyharm measure --weighting itu a.wav");
}
END_TEST

// For x + 0.1x² at a peak of 0.5, SMPTE's d2 is 2·0.1·0.4.
START_TEST(imd_measures_a_recording_alone)
{
  test_ok("polyharm tone --wave smpte --amplitude 0.5 --seconds 1 a.wav && "
          "polyharm render --poly x+0.1x^2 a.wav b.wav");
  json_t* const root =
    test_json("polyharm imd --json --recorded b.wav --max-imd 8.1%%");
  ASSERT_NEAR(test_number(root, "measured.total_percent"), 8.0, 0.001);
  ck_assert(json_is_null(test_at(root, "predicted")));
  ck_assert(json_is_null(test_at(root, "level_db")));
  ck_assert(json_is_true(test_at(root, "pass")));

  const TestOutcome* const result =
    test_shell("polyharm imd --recorded b.wav --max-imd 7.9 --plot p.png");
  ck_assert_int_eq(result->status, 1);
  test_assert_has(result->err, "--max-imd is 7.9%");
  ck_assert(!strstr(result->out, "predicted") && !strstr(result->out, "peak"));
  test_assert_plot("p.png");
}
END_TEST

int
main(void)
{
  TCase* const tests = test_shell_case("recordings");
  tcase_add_loop_test(tests, freq_picks_its_step_and_not_a_harmonic, 0,
                      COUNT(step_seconds));
  tcase_add_loop_test(tests, steps_get_a_row_each, 0, COUNT(step_seconds));
  tcase_add_test(tests, hum_between_steps_gets_no_row);
  tcase_add_test(tests,
                 a_thd_with_no_harmonic_in_the_band_is_undefined_everywhere);
  tcase_add_test(tests, with_no_fundamental_only_the_same_harmonics_pass);
  tcase_add_test(tests, a_break_is_named_and_hum_is_not_blamed);
  tcase_add_test(tests, flutter_is_reported_and_left_out);
  tcase_add_test(tests, flutter_at_a_recordings_start_is_no_break);
  tcase_add_test(tests, wow_is_not_noise);
  tcase_add_loop_test(tests,
                      the_band_and_the_weighting_change_thdn_and_noise_alone, 0,
                      COUNT(bands));
  tcase_add_loop_test(tests, a_limit_sets_the_status_and_names_what_failed, 0,
                      COUNT(limits));
  tcase_add_test(tests, a_band_or_a_limit_that_makes_no_sense_is_refused);
  tcase_add_test(tests, imd_measures_a_recording_alone);
  return test_run("recordings", tests);
}
