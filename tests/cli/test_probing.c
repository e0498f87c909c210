// polyharm probe: its reports, limits and refusals, on programs and recordings.

#include "cli/analysis/probe_reply.h"
#include "core/controls/settings.h"
#include "tests/cli/picture.h"
#include "tests/cli/shell.h"
#include "tests/support/runner.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/// A low rate keeps these quick where the rate does not matter.
#define QUICK "--rate 16k "

/// A plain cubic at the sample rate, which aliases. At -6 dBFS its third
/// harmonic is 0.25·0.25·0.5012³, or -42.08 dBFS, and its THD is 1.648%.
#define CUBIC "--poly x-0.25x^3 --oversampling 1 --no-dc-block "

START_TEST(a_program_is_measured)
{
  json_t* const root =
    test_json("polyharm probe --json --command 'sox -V1 {in} {out} delay 100s "
              "lowpass -1 10k vol -0.5'");
  ck_assert_int_eq(json_integer_value(test_at(root, "latency_frames")), 100);
  ck_assert(json_is_true(test_at(root, "inverted")));
  ck_assert(json_is_true(test_at(root, "pass")));
  ck_assert_uint_eq(json_array_size(test_at(root, "warnings")), 0);

  // sox's one-pole filter has its pole at exp(-ω).
  const double pole = exp(-2.0 * M_PI * 10000.0 / 48000.0);
  const double omega =
    2.0 * M_PI * test_number(root, "response.40.freq_hz") / 48000.0;
  const double complex gain =
    -0.5 * (1.0 - pole) / (1.0 - pole * cexp(-omega * (double complex)I));
  ASSERT_NEAR(test_number(root, "response.40.gain_db"),
              20.0 * log10(cabs(gain)), 0.001);
  ASSERT_NEAR(test_number(root, "response.40.phase_deg"),
              carg(gain) * 180.0 / M_PI, 0.01);

  static const char* const small[] = {"by_level.14.measured.thd_db",
                                      "by_level.14.floor.h5_db",
                                      "by_freq.0.measured.thdn_db",
                                      "aliasing.db",
                                      "noise.unweighted_db",
                                      "noise.a_db",
                                      "noise.ccir_rms_db",
                                      "imd.smpte.total_db",
                                      "imd.ccif.total_db"};
  for (int i = 0; i < COUNT(small); ++i) {
    ASSERT_BELOW(test_number(root, small[i]), -120.0);
  }
  ASSERT_BELOW(120.0 - test_number(root, "dynamic_range_db"), 0.0);
}
END_TEST

START_TEST(a_model_stands_beside_a_recording)
{
  static const char model[] =
    "--poly x+0.1x^2-0.2x^3 --pre-bell1-gain 6 --lowpass 2 --cutoff 5k";
  test_ok("polyharm tone --wave probe --level -3dB dry.wav && polyharm render "
          "%s dry.wav wet.wav && "
          "sox -V1 wet.wav take.wav pad 70 remix 1v0.001 1 1v0.5",
          model);
  json_t* const root =
    test_json("polyharm probe --json --recorded take.wav %s", model);
  ASSERT_NEAR(test_number(root, "channel"), 2.0, 0.0);
  ASSERT_NEAR(test_number(root, "level_db"), -3.0, 0.0);
  ASSERT_NEAR(test_number(root, "latency_frames"), 70.0 * 48000.0, 3.0);
  ASSERT_NEAR(test_number(root, "by_level.14.difference_db"), 0.0, 0.001);
  ASSERT_NEAR(test_number(root, "by_freq.5.difference_db"), 0.0, 0.001);
  ASSERT_NEAR(test_number(root, "imd.smpte.total_db"),
              test_number(root, "imd.smpte.predicted.total_db"), 0.001);

  json_t* const points = test_at(root, "response");
  for (size_t i = 0; i < json_array_size(points); ++i) {
    json_t* const point = json_array_get(points, i);
    ASSERT_NEAR(test_number(point, "gain_db"),
                test_number(point, "predicted.gain_db"), 0.002);
    ASSERT_NEAR(test_number(point, "phase_deg"),
                test_number(point, "predicted.phase_deg"), 0.1);
  }
}
END_TEST

START_TEST(limits_name_what_failed)
{
  const TestOutcome* const outcome = test_shell(
    "polyharm probe " QUICK CUBIC
    "--max-thd 1.6%% --max-thdn 2%% --max-aliasing -43 --max-imd 50%%");
  ck_assert_int_eq(outcome->status, 1);
  test_assert_has(outcome->out, "Against frequency, at -6 dBFS");
  test_assert_has(outcome->err, "at -6 dBFS: the THD is 1.6475%");
  test_assert_has(outcome->err, "no harmonic is -42.");
  test_assert_has(outcome->err, "CCIF: the total IMD is undefined");
  ck_assert_ptr_null(strstr(outcome->err, "THD+N"));

  test_ok("polyharm probe " QUICK CUBIC "--max-thd 1.7%% --max-aliasing -42");
  test_ok(
    "! polyharm probe " QUICK
    "--poly x^2 --max-thd 99%% --json >out && jq -e '.pass == false' out");
}
END_TEST

START_TEST(a_thd_limit_sees_distortion_at_low_levels_but_not_noise)
{
  // Rounding to 12 bits distorts a quiet tone. With dither it only adds noise.
  test_ok("polyharm tone --wave probe " QUICK
          "a.wav && sox -V1 -D a.wav -b 16 plain.wav vol 0.0625 && "
          "sox -V1 -R a.wav -b 16 dithered.wav vol 0.0625 dither");
  ck_assert_int_eq(
    test_shell("polyharm probe --max-thd 0.1%% --recorded plain.wav")->status,
    1);
  test_assert_has(test_last()->err, "997 Hz at -66 dBFS: the THD");
  test_ok("polyharm probe --max-thd 0.1%% --recorded dithered.wav");
}
END_TEST

START_TEST(a_tone_that_is_filtered_out_fails_no_limit)
{
  test_ok(
    "polyharm probe --command 'sox -V1 {in} {out} sinc -8k' --max-thd 1%%");
}
END_TEST

START_TEST(smpte_is_read_beside_hum_on_another_clock)
{
  test_ok("polyharm tone --wave probe --level -12 a.wav && "
          "sox -V1 -R a.wav -b 24 clean.wav highpass -1 200 overdrive 15 "
          "lowpass 5k gain -6 && "
          "sox -V1 -R clean.wav fast.wav speed 1.0002 rate -v 48k && "
          "sox -V1 -R -n -r 48k -b 24 hum.wav synth 62 sine 50 vol 0.001 && "
          "sox -V1 -R -m -v 1 fast.wav -v 1 hum.wav both.wav");
  const double clean_db =
    test_number(test_json("polyharm probe --json --recorded clean.wav"),
                "imd.smpte.total_db");
  ASSERT_NEAR(
    test_number(test_json("polyharm probe --json --recorded both.wav"),
                "imd.smpte.total_db"),
    clean_db, 0.02);
}
END_TEST

START_TEST(the_csv_is_one_table)
{
  test_ok("polyharm probe " QUICK CUBIC "--csv >a.csv");
  ck_assert_str_eq(test_ok("awk -F, '{ print NF }' a.csv | sort -u")->out,
                   "29\n");
  ASSERT_NEAR(
    strtod(test_ok("awk -F, '$1 == \"aliasing.db\" { print $2 }' a.csv")->out,
           NULL),
    -42.08, 0.05);
  ASSERT_NEAR(
    strtod(test_ok("awk -F, 'NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i } "
                   "$1 == \"by_level\" && $at[\"level_db\"] == -6 { print "
                   "$at[\"h3_db\"] }' a.csv")
             ->out,
           NULL),
    -42.082, 0.001);
}
END_TEST

START_TEST(the_page_is_drawn_in_each_format)
{
  static const char* const files[] = {"a.png", "a.svg", "a.pdf"};
  test_ok("polyharm probe " QUICK CUBIC
          "--title '<b>Fuzz & \"co\"\xFF' --plot %s",
          files[_i]);
  if (_i < 2) {
    test_assert_plot(files[_i]);
  } else {
    test_ok(
      "head -c 5 a.pdf | grep -q %%PDF- && test $(wc -c <a.pdf) -gt 30000");
  }
  if (_i == 1) {
    const char* const text =
      test_ok("sed -n '/<title>/,/<.desc>/p' a.svg")->out;
    test_assert_has(text, "<title>&#60;b&#62;Fuzz &#38; \"co\"");
    test_assert_has(text, "THD at 1 kHz: 1.65%");
    test_assert_has(text, "Predicted");
  }
}
END_TEST

START_TEST(faults_in_a_recording_are_named)
{
  test_ok("polyharm tone --wave probe " QUICK
          "a.wav && sox -V1 a.wav short.wav trim 0 30 && "
          "sox -V1 a.wav late.wav trim 5 && sox -V1 a.wav loud.wav vol 3 && "
          "sox -V1 a.wav lost.wav trim 0 =28 =28.004");
  test_refused("but not its end", "polyharm probe --recorded short.wav");
  test_refused("no start of a probe signal",
               "polyharm probe --recorded late.wav");
  test_assert_has(test_ok("polyharm probe --recorded loud.wav")->err,
                  "clipped at full scale");
  test_assert_has(test_ok("polyharm probe --recorded lost.wav")->err,
                  "it has lost samples");
  test_assert_has(test_last()->err, "a tone breaks 28.0");

  // ffmpeg's vibrato starts from uncleared memory, which 255 fills with zeros.
  test_ok("MALLOC_PERTURB_=255 ffmpeg -v error -i a.wav -af "
          "vibrato=f=1.3:d=0.1 -c:a pcm_f32le wow.wav");
  json_t* const root = test_json("polyharm probe --json --recorded wow.wav");
  ck_assert(json_is_null(test_at(root, "inverted")));
  ck_assert(json_is_null(test_at(root, "response.20.phase_deg")));
  ASSERT_NEAR(test_number(root, "response.20.gain_db"), 0.0, 0.1);
}
END_TEST

START_TEST(bad_requests_are_refused)
{
  static const char* const cases[][2] = {
    {"probe", "nothing to probe"},
    {"probe --poly x --title A", "add --plot"},
    {"probe --poly x --rate 4k", "8000 Hz or more"},
    {"probe --poly x --highpass 2k", "must hold the tone"},
    {"probe --poly x --lowpass 2", "--cutoff"},
    {"probe --recorded a.wav --level -3", "read from the recording"},
    {"probe " QUICK "--command 'sox -V1 -R {in} {out} synth noise'",
     "none of the tones"},
    {"tone --wave probe --seconds 5 a.wav", "does not apply"},
    {"tone --wave probe --level -70 a.wav", "-60"}};
  for (int i = 0; i < COUNT(cases); ++i) {
    test_refused(cases[i][1], "polyharm %s", cases[i][0]);
  }
}
END_TEST

START_TEST(the_capture_comes_back_aligned)
{
  PhPath path = ph_settings_default().path;
  path.dc_block = false;
  path.gain_db = -20.0;
  CliDevice* const device = cli_device_open_engine(&path, 44100.0);
  CliProbeReply reply = {0};
  ck_assert(cli_probe_run_device(&reply, device, -12.0));
  const CliProbeCapture capture = cli_probe_capture(&reply);

  double peak = 0.0;
  double error = 0.0;
  for (size_t n = 0; n < capture.frames; ++n) {
    peak = fmax(peak, fabs((double)capture.dry[n]));
    error =
      fmax(error, fabs((double)(10.0F * capture.wet[n] - capture.dry[n])));
  }
  ASSERT_NEAR(20.0 * log10(peak), -12.0, 0.1);
  ASSERT_BELOW(error, 1e-4);
  free(capture.dry);
  free(capture.wet);
  cli_probe_reply_free(&reply);
  cli_device_close(device);
}
END_TEST

int
main(void)
{
  TCase* const tests = test_shell_case("probing");
  tcase_add_test(tests, a_program_is_measured);
  tcase_add_test(tests, a_model_stands_beside_a_recording);
  tcase_add_test(tests, limits_name_what_failed);
  tcase_add_test(tests,
                 a_thd_limit_sees_distortion_at_low_levels_but_not_noise);
  tcase_add_test(tests, a_tone_that_is_filtered_out_fails_no_limit);
  tcase_add_test(tests, smpte_is_read_beside_hum_on_another_clock);
  tcase_add_test(tests, the_csv_is_one_table);
  tcase_add_loop_test(tests, the_page_is_drawn_in_each_format, 0, 3);
  tcase_add_test(tests, faults_in_a_recording_are_named);
  tcase_add_test(tests, bad_requests_are_refused);
  tcase_add_test(tests, the_capture_comes_back_aligned);
  return test_run("probing", tests);
}
