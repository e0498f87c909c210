// measure, and compare on a file: exports, channels, warnings and refusals.

#include "tests/cli/shell.h"
#include "tests/cli/sound.h"
#include "tests/support/runner.h"

#include <math.h>
#include <string.h>

#define SYNTH "sox -V1 -R -n -r 48k "

/// Amplitudes of x - x³/4 for a sine of peak 0.5.
#define CUBIC_H1 (0.5 - 0.75 * 0.25 * 0.125)
#define CUBIC_THD_DB (20.0 * log10(0.25 * 0.25 * 0.125 / CUBIC_H1))

START_TEST(the_example_from_matlabs_thd_page)
{
  test_ok("ffmpeg -v error -f lavfi -i 'aevalsrc=2*cos(200*PI*t)+"
          "0.01*cos(400*PI*t)+0.005*cos(600*PI*t):s=1000:d=1' "
          "-c:a pcm_f64le a.wav");
  ASSERT_NEAR(
    test_number(test_json("polyharm measure --json a.wav"), "measured.thd_db"),
    -45.0515, 1e-4);

  static const char* const only_the_second[] = {"--harmonics 2",
                                                "--bandwidth 250Hz"};
  for (int i = 0; i < COUNT(only_the_second); ++i) {
    ASSERT_NEAR(test_number(test_json("polyharm measure --json %s a.wav",
                                      only_the_second[i]),
                            "measured.thd_percent"),
                0.5, 1e-6);
  }
}
END_TEST

START_TEST(sixteen_bits_have_their_textbook_noise)
{
  test_ok("polyharm tone --format pcm16 --no-dither a.wav");
  ASSERT_NEAR(
    test_number(test_json("polyharm measure --json --bandwidth 24k a.wav"),
                "measured.thdn_db"),
    -98.1, 0.1);
}
END_TEST

/// A sine from 1 s to 5 s with fades, on a clock that wanders by 20 ppm.
static double
dry_take(double t)
{
  const double clock = t + 20e-6 * sin(3.0 * t) / 3.0;
  const double fade = fmin(1.0, fmin((t - 1.0) / 0.5, (5.0 - t) / 0.8));
  return 0.5 * fmax(fade, 0.0) * sin(2.0 * M_PI * 1000.0 * clock);
}

static double
wet_take(double t)
{
  const double x = dry_take(t);
  return x - 0.25 * x * x * x;
}

/// Adds hum, DC and dither to a take, as export.wav.
static void
make_export(double (*take)(double))
{
  test_sound_write("take.wav", SF_FORMAT_WAV | SF_FORMAT_FLOAT, 6.5, take);
  test_ok(SYNTH "hum.wav synth 6.5 sine 60 gain -60 && sox -V1 -R -m -v 1 "
                "take.wav -v 1 hum.wav -b 16 export.wav dcshift 0.002 dither");
}

static void
assert_span_and_thd(json_t* root)
{
  const double start = test_number(root, "span.start_seconds");
  const double end = start + test_number(root, "span.seconds");
  ck_assert_msg(start >= 1.5 && end <= 4.2 && end - start > 2.0,
                "the span is %g s to %g s", start, end);
  ASSERT_NEAR(test_number(root, "measured.thd_db"), CUBIC_THD_DB, 0.05);
}

START_TEST(an_export_is_measured_in_its_steady_part)
{
  make_export(wet_take);
  assert_span_and_thd(test_json("polyharm measure --json export.wav"));
  ck_assert_str_eq(test_last()->err, "");
  test_assert_has(test_ok("polyharm measure export.wav")->out, "Span    1.");
  assert_span_and_thd(test_json("polyharm compare --json --poly 0,1,0,-0.25 "
                                "--amplitude 0.5 --recorded export.wav"));
  ck_assert_str_eq(test_last()->err, "");
}
END_TEST

START_TEST(compare_takes_its_tone_from_a_file)
{
  make_export(dry_take);
  json_t* const root =
    test_json("polyharm compare --json --poly 0,1,0,-0.25 export.wav");
  assert_span_and_thd(root);
  ASSERT_NEAR(test_number(root, "tone.level_db"), 20.0 * log10(0.5), 0.001);
  ASSERT_NEAR(test_number(root, "predicted.freq_hz"), 1000.0, 0.05);
  ASSERT_NEAR(test_number(root, "difference_db"), 0.0, 0.05);

  test_assert_has(test_shell("polyharm compare --level -20 export.wav")->err,
                  "-6.02 dBFS");
  test_refused("leave out --rate", "polyharm compare --rate 96k export.wav");
}
END_TEST

START_TEST(a_recording_that_disagrees_gets_status_1)
{
  static const char compare[] =
    "polyharm compare --poly 0,1,0,-0.26 --recorded wet.wav";
  test_sound_write("wet.wav", SF_FORMAT_WAV | SF_FORMAT_FLOAT, 6.0, wet_take);
  ck_assert_int_eq(test_shell("%s --amplitude 0.5", compare)->status, 1);
  test_assert_has(test_last()->out, "FAIL");
  ck_assert_int_eq(test_shell("%s --amplitude 0.5 --json", compare)->status, 1);
  test_assert_has(test_last()->out, "\"pass\": false");
  test_ok("%s --amplitude 0.5 --tolerance 0.5dB", compare);

  test_assert_has(test_shell("%s", compare)->err, "check --level");
  test_assert_has(test_shell("polyharm compare wet.wav")->err,
                  "not a pure sine");
}
END_TEST

START_TEST(a_recording_may_have_a_harmonic_above_its_fundamental)
{
  test_ok(
    "polyharm tone a.wav && polyharm render --cheby 0,.1,0,.8 a.wav b.wav");
  json_t* const root = test_json(
    "cat b.wav | polyharm compare --json --cheby 0,.1,0,.8 --recorded -");
  ASSERT_NEAR(test_number(root, "measured.thd_percent"), 800.0, 0.1);

  ASSERT_NEAR(
    test_number(test_json("polyharm measure --json b.wav"), "measured.freq_hz"),
    2991.0, 1e-3);
  test_assert_has(test_last()->err, "give --freq 997");
  ASSERT_NEAR(test_number(test_json("polyharm measure --json --freq 1k b.wav"),
                          "measured.thd_percent"),
              800.0, 0.1);
}
END_TEST

START_TEST(each_channel_with_a_tone_gets_a_row)
{
  test_ok(SYNTH "-b 16 a.wav synth 2 noise sine 440 sine 1234 sine 50 "
                "remix 0 1v0.1 2v0.5 3v0.25 4v0.001");
  json_t* root = test_json("polyharm measure --json a.wav");
  ASSERT_NEAR(test_number(root, "measured.freq_hz"), 440.0, 1e-3);
  ASSERT_NEAR(test_number(root, "channel"), 3, 0.0);
  ck_assert_uint_eq(json_array_size(test_at(root, "channels")), 2);
  test_assert_has(test_last()->err, "channel 5 has only hum");

  root = test_json("polyharm measure --json --channel 4 a.wav");
  ASSERT_NEAR(test_number(root, "measured.freq_hz"), 1234.0, 1e-3);
  ck_assert_str_eq(
    test_ok("polyharm measure a.wav | awk 'NR > 1 { print $2, $5 }'")->out,
    "3 440.000\n4 1234.000\n");
  test_refused("no steady tone", "polyharm measure --channel 2 a.wav");
  test_refused("from 1 to 5", "polyharm measure --channel 6 a.wav");
}
END_TEST

START_TEST(one_bad_file_does_not_stop_the_rest)
{
  static const char* const forms[] = {"", "--csv", "--json"};
  test_ok(TEST_MAKE_REFERENCE " && echo text >bad.wav");
  const TestOutcome* const result =
    test_shell("polyharm measure %s exact.wav bad.wav ref.wav", forms[_i]);
  ck_assert_int_eq(result->status, 2);
  test_assert_has(strstr(result->out, "exact.wav"), "ref.wav");
  test_assert_has(result->err, "bad.wav");
}
END_TEST

START_TEST(start_and_seconds_pick_a_part)
{
  test_ok(SYNTH "a.wav synth 2 sine 440 gain -6 : synth 3 sine 1234 gain -6");
  test_assert_has(test_ok("polyharm measure a.wav")->err, "also a steady tone");
  json_t* const root =
    test_json("polyharm measure --json --start 500ms --seconds 1 a.wav");
  ASSERT_NEAR(test_number(root, "measured.freq_hz"), 440.0, 1e-3);
  ASSERT_NEAR(test_number(root, "span.start_seconds"), 0.5, 0.0);
  test_refused("only 5.000 s long", "polyharm measure --start 6 a.wav");
}
END_TEST

static const struct {
  const char* sox;
  const char* options;
  const char* words;
} doubtful[] = {
  {"-b 16 a.wav synth 2 sine 997 gain 1", "", "clipped"},
  {"-b 24 a.wav synth 2 sine 5003 gain 0.5", "", "clipped"},
  {"-b 16 a.wav synth 2 sine 15k gain -6", "", "no harmonic"},
  {"-b 16 a.wav synth 2 sine 997 gain -6", "", "only the noise floor"},
  {"-D -b 16 a.wav synth 2 sine 1000 gain -1", "", "only the noise floor"},
  {"-D -b 16 a.wav synth 2 sine 440 gain -1", "", "only the noise floor"},
  {"a.wav synth 2 sine 500 sine 1000 remix 1v0.1,2v0.5", "", "--freq 500"},
  {"a.wav synth 3 sine 31 sine 62 sine 60 remix 1v0.5,2v0.005,3v0.001", "",
   "waver"},
  {"a.wav synth 2 sine 1000 gain -6", "--freq 500", "no fundamental"},
  {"a.wav synth 2 sine 997 gain -6 : synth 3 sine 997 gain -9", "",
   "different elsewhere"},
};

START_TEST(a_doubtful_figure_comes_with_a_warning)
{
  test_ok(SYNTH "%s", doubtful[_i].sox);
  json_t* const root =
    test_json("polyharm measure --json %s a.wav", doubtful[_i].options);
  test_assert_has(json_string_value(test_at(root, "warnings.0")),
                  doubtful[_i].words);
  test_assert_has(test_last()->err, doubtful[_i].words);
}
END_TEST

START_TEST(a_full_scale_sine_is_not_clipped)
{
  test_ok("polyharm tone --freq 20 --format pcm16 a.wav");
  ck_assert(!strstr(test_ok("polyharm measure a.wav")->err, "clipped"));
}
END_TEST

static const char* const no_tones[] = {
  "a.wav trim 0 2",
  "-b 16 a.wav trim 0 2", // Dither alone
  "a.wav trim 0 2 dcshift 0.2",
  "a.wav synth 3 whitenoise gain -6",
  "a.wav synth 3 brownnoise gain -6",
  "a.wav synth 3 sine 100-5000 gain -6",
  "a.wav synth 3 sine C4 sine E4 sine G4 remix -",
  "a.wav synth pluck C3 pluck E3 pluck G3 delay 0 .2 .4 remix - trim 0 3",
  "a.wav synth 1 pluck A2 : synth 1 pluck D3 : synth 1 pluck G3",
  "a.wav synth .6 saw A3 : synth .6 saw C4 : synth .6 saw E4 : synth .6 saw G4",
  "a.wav synth 10s sine 997",
};

START_TEST(silence_noise_and_music_have_no_thd)
{
  test_ok(SYNTH "%s", no_tones[_i]);
  test_refused("no steady tone", "polyharm measure --json a.wav");
  test_refused("no steady tone", "polyharm compare a.wav");
  test_refused("no steady tone", "polyharm compare --recorded a.wav");
}
END_TEST

int
main(void)
{
  TCase* const tests = test_shell_case("measure");
  tcase_add_test(tests, the_example_from_matlabs_thd_page);
  tcase_add_test(tests, sixteen_bits_have_their_textbook_noise);
  tcase_add_test(tests, an_export_is_measured_in_its_steady_part);
  tcase_add_test(tests, compare_takes_its_tone_from_a_file);
  tcase_add_test(tests, a_recording_that_disagrees_gets_status_1);
  tcase_add_test(tests, a_recording_may_have_a_harmonic_above_its_fundamental);
  tcase_add_test(tests, each_channel_with_a_tone_gets_a_row);
  tcase_add_loop_test(tests, one_bad_file_does_not_stop_the_rest, 0, 3);
  tcase_add_test(tests, start_and_seconds_pick_a_part);
  tcase_add_loop_test(tests, a_doubtful_figure_comes_with_a_warning, 0,
                      COUNT(doubtful));
  tcase_add_test(tests, a_full_scale_sine_is_not_clipped);
  tcase_add_loop_test(tests, silence_noise_and_music_have_no_thd, 0,
                      COUNT(no_tones));
  return test_run("measure", tests);
}
