// Audio in: the same tone in every wrapping, and files that are no good.

#include "tests/cli/shell.h"
#include "tests/cli/sound.h"
#include "tests/support/runner.h"

#include <math.h>
#include <stdlib.h>

#define FFMPEG "ffmpeg -v error -i exact.wav "
#define SOX "sox -V1 -R ref.wav "

static void
assert_reference(json_t* root, double tolerance_db)
{
  ASSERT_NEAR(test_number(root, "measured.freq_hz"), 997.0, 1e-3);
  ASSERT_NEAR(test_number(root, "measured.harmonics.0.db"), 20.0 * log10(0.5),
              tolerance_db);
  ASSERT_NEAR(test_number(root, "measured.thd_db"), -40.0, tolerance_db);
}

/// Each writes the file `in`.
static const char* const wrappings[] = {
  SOX "-b 16 -t wav in",
  SOX "-b 32 -t wav in", // Extensible
  SOX "-B -b 16 -t wav in",
  SOX "-B -b 24 -t wav in",
  SOX "-B -e float -t wav in",
  SOX "-t flac in",
  SOX "-t aiff in",
  SOX "-t aifc in",
  SOX "-t w64 in",
  SOX "-t au in",
  SOX "-r 11025 -t wav in",
  SOX "-r 192k -t wav in",
  SOX "-t raw - | sox -V1 -t s24 -r 48k - -t wav - | cat >in",
  FFMPEG "-c:a pcm_f32le -metadata title=Tone -write_bext 1 -f wav in",
  FFMPEG "-c:a pcm_f64le -f wav in",
  FFMPEG "-c:a pcm_s24le -rf64 always -f wav in",
  FFMPEG "-f caf in",
  FFMPEG "-f wav - | cat >in", // These four have no length in their headers
  FFMPEG "-rf64 always -f wav - | cat >in",
  FFMPEG "-f flac - | cat >in",
  FFMPEG "-f aiff - | cat >in",
};

START_TEST(every_wrapping_gives_the_same_answer)
{
  test_ok(TEST_MAKE_REFERENCE " && %s", wrappings[_i]);
  assert_reference(test_json("polyharm measure --json in"), 0.002);
  ck_assert_str_eq(test_last()->err, "");
  assert_reference(test_json("cat in | polyharm measure --json -"), 0.002);
  ck_assert_str_eq(test_last()->err, "");

  test_ok("cat in | polyharm render --format float - out.wav");
  const TestSound out = test_sound_read("out.wav");
  ck_assert_int_eq(out.info.frames, 2L * out.info.samplerate);
  free(out.samples);
}
END_TEST

START_TEST(eight_bits_are_enough_for_a_saw)
{
  static const char* const types[] = {"wav", "aiff"}; // Unsigned and signed
  test_ok("polyharm tone --wave saw --level -3 a.wav && "
          "sox -V1 -R a.wav -b 8 b.%s",
          types[_i]);
  double power = 0.0;
  for (int k = 2; k <= 20; ++k) {
    power += 1.0 / (k * k);
  }
  json_t* const root = test_json("polyharm measure --json b.%s", types[_i]);
  ASSERT_NEAR(test_number(root, "measured.thd_db"), 10.0 * log10(power), 0.01);
  ASSERT_NEAR(test_number(root, "measured.dc"), 0.0, 1e-3);
}
END_TEST

START_TEST(any_name_will_do)
{
  static const char* const names[] = {"TAKE 1.WAV", "Тон 音 é.Wav", "-a.wav",
                                      "really a WAV.flac"};
  test_ok(TEST_MAKE_REFERENCE " && mv -- ref.wav '%s'", names[_i]);
  assert_reference(test_json("polyharm measure --json -- '%s'", names[_i]),
                   0.001);
}
END_TEST

START_TEST(a_named_pipe_can_be_read_twice_over)
{
  test_ok("polyharm tone --level -6 a.wav");
  json_t* const root =
    test_json("polyharm compare --poly 0,1,0.1 --json <(cat a.wav)");
  ASSERT_NEAR(test_number(root, "measured.thd_db"), 20 * log10(0.05) - 6,
              0.001);
}
END_TEST

START_TEST(a_truncated_file_is_measured_with_a_warning)
{
  test_ok(TEST_MAKE_REFERENCE " && head -c 200000 ref.wav >in");
  json_t* const root = test_json("polyharm measure --json in");
  assert_reference(root, 0.002);
  test_assert_has(json_string_value(test_at(root, "warnings.0")), "truncated");
}
END_TEST

static const struct {
  const char* make;
  const char* words;
} bad_files[] = {
  {"true", "No such file"},
  {"mkdir in", "folder"},
  {"touch in", "empty"},
  {"echo 'Not audio, but a line of text' >in", "cannot be read as audio"},
  {"polyharm tone a.wav && head -c 30 a.wav >in", "cannot be read as audio"},
  {"sox -n -r 48k -c 65 -t wav in synth 0.01 sine", "limit is 64"},
  {"sox -n -r 500 -t wav in synth 1 sine 50", "1000 to 768000 Hz"},
};

START_TEST(a_bad_file_is_refused_by_every_command)
{
  static const char* const commands[] = {"measure in", "render in out.wav",
                                         "compare in", "compare --recorded in"};
  test_ok("%s", bad_files[_i].make);
  for (int i = 0; i < COUNT(commands); ++i) {
    test_refused(bad_files[_i].words, "polyharm %s", commands[i]);
  }
  test_ok("test ! -e out.wav");
}
END_TEST

static double
tone_with_faults(double t)
{
  const long frame = lround(t * 48000.0);
  if (frame == 100 || frame == 200) {
    return frame == 100 ? (double)NAN : HUGE_VAL;
  }
  const double angle = 2.0 * M_PI * 997.0 * t;
  return 0.5 * cos(angle) + 0.005 * cos(2.0 * angle);
}

START_TEST(samples_that_are_no_numbers_are_counted_and_muted)
{
  test_sound_write("in.wav", SF_FORMAT_WAV | SF_FORMAT_FLOAT, 2.0,
                   tone_with_faults);
  assert_reference(test_json("polyharm measure --json in.wav"), 0.001);
  test_assert_has(test_last()->err, "2 samples that are NaN");
  test_assert_has(test_ok("polyharm render in.wav out.wav")->err,
                  "2 samples that are NaN");
  assert_reference(test_json("polyharm measure --json out.wav"), 0.001);
  ck_assert_str_eq(test_last()->err, "");
}
END_TEST

int
main(void)
{
  TCase* const tests = test_shell_case("input");
  tcase_add_loop_test(tests, every_wrapping_gives_the_same_answer, 0,
                      COUNT(wrappings));
  tcase_add_loop_test(tests, eight_bits_are_enough_for_a_saw, 0, 2);
  tcase_add_loop_test(tests, any_name_will_do, 0, 4);
  tcase_add_test(tests, a_named_pipe_can_be_read_twice_over);
  tcase_add_test(tests, a_truncated_file_is_measured_with_a_warning);
  tcase_add_loop_test(tests, a_bad_file_is_refused_by_every_command, 0,
                      COUNT(bad_files));
  tcase_add_test(tests, samples_that_are_no_numbers_are_counted_and_muted);
  return test_run("input", tests);
}
