// fit, through the command. A capture is judged as a user would judge it: by
// rendering other playing with the saved preset.

#include "tests/cli/picture.h"
#include "tests/cli/shell.h"
#include "tests/cli/sound.h"
#include "tests/support/runner.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef __SANITIZE_ADDRESS__
#define SANITISED 1
#else
#define SANITISED 0
#endif

#define FFMPEG "ffmpeg -nostdin -v error -y "
#define SOX "sox -V1 -R "
#define FLOAT " -r 48k -e float -b 32 "

/// Makes dry.wav and other.wav, with different notes.
#define MAKE_PLAYING                                                          \
  "play() { " SOX "-n -c 1" FLOAT "$1 synth 0.3 pluck $2 pluck $3 gain -7 : " \
  "synth 0.3 pluck $3 pluck $4 gain -16 : synth 0.3 pluck $4 gain -9 : "      \
  "synth 0.3 pluck $2 gain -12; } && "                                        \
  "play dry.wav A1 E3 C4 && play other.wav D2 G3 B3"

/// The ESR of a preset on other.wav, against a reply that is late by whole
/// frames.
static double
preset_esr(const char* preset, const char* reply, double delay_frames)
{
  test_ok("polyharm render --preset %s other.wav model.wav", preset);
  const TestSound model = test_sound_read("model.wav");
  const TestSound device = test_sound_read(reply);
  const size_t delay = (size_t)lround(delay_frames);
  double error = 0.0;
  double power = 0.0;
  for (size_t i = 0; i < model.frames && i + delay < device.frames; ++i) {
    error += pow(device.samples[i + delay] - model.samples[i], 2.0);
    power += pow(device.samples[i + delay], 2.0);
  }
  free(device.samples);
  free(model.samples);
  return error / power;
}

START_TEST(a_pedal_is_captured_across_two_clocks)
{
  test_ok(MAKE_PLAYING
          " && for take in dry other; do " FFMPEG "-i $take.wav -af "
          "'highpass=f=300:p=1,aeval=-0.4*tanh(8*val(0)):c=same,lowpass="
          "f=2500:p=1,adelay=700S' "
          "-c:a pcm_f32le $take-wet.wav; done && " SOX
          "dry-wet.wav late.wav speed 0.9998 rate -v 48k");
  json_t* const root = test_json(
    "polyharm fit dry.wav late.wav --memory --save Pedal --plot a.png --json");
  ck_assert_str_eq(test_last()->err, "");
  ASSERT_NEAR(test_number(root, "drift_ppm"), 200.04, 0.5);
  ASSERT_NEAR(test_number(root, "delay_frames"), 700.14, 1.0);
  ck_assert(json_is_true(test_at(root, "inverted")));
  ASSERT_BELOW(test_number(root, "esr"), 1e-3);
  test_assert_plot("a.png");
  ASSERT_BELOW(preset_esr("Pedal", "other-wet.wav", 700.0), 3e-3);
}
END_TEST

#define OWN_PATH                                                          \
  "--poly '1.5x - 0.5x^3' --drive 14 --pre-hp-slope 6 --pre-hp-freq 200 " \
  "--pre-bell2-gain 7 --bias 0.2 --bias-follow -0.4 --clean 0.3 "         \
  "--post-bell3-gain -6 --post-bell3-q 2 --wet-gain -9"

START_TEST(a_program_is_captured_in_one_command)
{
  test_ok(MAKE_PLAYING " && polyharm render " OWN_PATH
                       " other.wav other-wet.wav");
  const char* const report =
    test_ok("polyharm fit --command \"polyharm render " OWN_PATH
            " {in} {out}\" --save Own | tee report.txt | tr -s ' \\n' ' '")
      ->out;
  test_assert_has(report, "a close match");
  test_assert_has(report, "delay 0.000 frames");
  test_assert_has(report, "not inverted");
  test_assert_has(report, "peak -6.04 dBFS");
  ASSERT_BELOW(preset_esr("Own", "other-wet.wav", 0.0), 1e-4);

  // The options that the report prints give the preset's sound.
  test_ok(
    "polyharm render $(sed -n 's/^Use //p' report.txt) other.wav used.wav");
  ASSERT_BELOW(preset_esr("Own", "used.wav", 0.0), 1e-10);
}
END_TEST

START_TEST(a_recording_of_the_probe_signal_is_captured)
{
  // The device aliases, and the model does not, so the playing is kept dark.
  test_ok(MAKE_PLAYING
          " && " SOX "dry.wav other.wav sinc -8k"
          " && polyharm tone --wave probe dry.wav && for take in dry other; "
          "do " FFMPEG
          "-i $take.wav -af 'aeval=0.3*tanh(4*val(0)),adelay=4321S' -c:a "
          "pcm_f32le $take-wet.wav; done");
  json_t* const root =
    test_json("polyharm fit --recorded dry-wet.wav --save Loop --json");
  ASSERT_NEAR(test_number(root, "delay_frames"), 4321.0, 1e-6);
  ASSERT_BELOW(preset_esr("Loop", "other-wet.wav", 4321.0), 1e-4);
}
END_TEST

// Half of the input is taken from each. The first tempts the fit to a curve
// that runs wild, and the second to a loud clean share that the curve cancels.
static const char* const tempting_devices[] = {
  "highpass=f=300:p=1,aeval=0.4*tanh(8*val(0))",
  "aeval=0.4*tanh(8*val(0)):c=same,lowpass=f=1500"};

START_TEST(louder_playing_than_was_captured_gives_no_burst)
{
  test_ok(MAKE_PLAYING
          " && " FFMPEG "-i dry.wav -af '%s' -c:a pcm_f32le tanh.wav && " SOX
          "-m -v 1 tanh.wav -v -0.5 dry.wav wet.wav && "
          "polyharm fit dry.wav wet.wav --memory --save Pedal && " SOX
          "dry.wav loud.wav gain -n -1 && "
          "polyharm render --preset Pedal loud.wav model.wav",
          tempting_devices[_i]);
  const TestSound model = test_sound_read("model.wav");
  for (size_t i = 0; i < model.frames; ++i) {
    ASSERT_BELOW(fabs(model.samples[i]), 2.0);
  }
  free(model.samples);

  // The mix cannot invert, so a fit that leans on it would not play as fitted.
  test_ok("cp dry.wav other.wav");
  ASSERT_BELOW(preset_esr("Pedal", "wet.wav", 0.0), 0.01);
}
END_TEST

START_TEST(a_tremolo_is_beyond_the_model_on_any_number_of_cores)
{
  test_ok(MAKE_PLAYING " && " SOX "dry.wav wet.wav tremolo 9 80");
  test_assert_has(
    test_ok("polyharm fit dry.wav wet.wav --memory | tee two.txt")->out,
    "a poor match");
  test_assert_has(test_last()->err, "beyond this model");
  test_ok("taskset -c \"$(taskset -pc $$ | grep -o '[0-9]*$')\" polyharm fit "
          "dry.wav wet.wav --memory | cmp - two.txt");
}
END_TEST

#define MAKE_NOISE SOX "-n" FLOAT "noise.wav synth 0.5 whitenoise gain -n -3"
#define TANH "-af 'aeval=tanh(1.5*val(0))' -c:a pcm_f32le"

START_TEST(a_report_of_memory_points_to_the_option)
{
  test_ok(MAKE_NOISE " && " SOX "noise.wav wet.wav lowpass -1 3k");
  test_assert_has(test_ok("polyharm fit noise.wav wet.wav")->err,
                  "add --memory");
}
END_TEST

START_TEST(a_sine_s_model_is_claimed_at_its_frequency_only)
{
  test_ok("polyharm tone --level -1 --freq 440 dry.wav && " FFMPEG
          "-i dry.wav " TANH " wet.wav");
  const char* const report =
    test_ok("polyharm fit --level -1 wet.wav --save Sine | tr -s ' \\n' ' '")
      ->out;
  test_assert_has(report, "at 440 Hz only");
  ck_assert_ptr_null(strstr(report, "no memory found"));
  test_ok("grep -rq 'at 440 Hz only' .lv2");
}
END_TEST

START_TEST(flutter_is_no_part_of_a_sine_s_residual)
{
  test_ok(
    FFMPEG
    "-f lavfi -i \"aevalsrc='st(0,2*PI*3150*t+.79*sin(8*PI*t));"
    ".5*sin(ld(0))+.005*sin(3*ld(0))':s=48000:d=3\" -c:a pcm_f32le wet.wav");
  json_t* const root = test_json("polyharm fit --level -6 wet.wav --json");
  ASSERT_NEAR(test_number(root, "cheby.3") / test_number(root, "cheby.1"),
              -0.01, 1e-4);
  ASSERT_BELOW(test_number(root, "residual_db"), -60.0);
}
END_TEST

START_TEST(a_lone_click_is_passed_over)
{
  test_ok(FFMPEG
          "-f lavfi -i "
          "\"aevalsrc='if(lt(t,4),eq(n,96000),random(0)-.5)':s=48000:d=10\" "
          "-c:a pcm_f32le dry.wav && " FFMPEG "-i dry.wav " TANH " wet.wav");
  json_t* const root = test_json("polyharm fit dry.wav wet.wav --json");
  ASSERT_NEAR(test_number(root, "delay_frames"), 0.0, 1e-4);
  ASSERT_BELOW(test_number(root, "residual_db"), -100.0);
  ck_assert_double_ge(test_number(root, "start_seconds"), 3.97);
  const double gain_db =
    test_number(root, "drive_db") + test_number(root, "gain_db");
  ASSERT_NEAR(test_number(root, "poly.1") * pow(10.0, gain_db / 20.0), 1.5,
              1e-4);
}
END_TEST

static const char* const loopback_fits[] = {"noise.wav both.wav",
                                            "--level -3 both.wav"};

START_TEST(a_loopback_is_told_from_the_device)
{
  test_ok(MAKE_NOISE " && polyharm tone --level -3 sine.wav && " FFMPEG
                     "-i %s " TANH " wet.wav && " SOX "-M %s wet.wav both.wav",
          _i ? "sine.wav" : "noise.wav", _i ? "sine.wav" : "noise.wav");
  const TestOutcome* const first =
    test_ok("polyharm fit %s", loopback_fits[_i]);
  test_assert_has(first->out, "both.wav, channel 1");
  test_assert_has(first->err, "--channel 2");
  ck_assert_ptr_null(strstr(first->err, "harder"));
  json_t* const root =
    test_json("polyharm fit %s --channel 2 --json", loopback_fits[_i]);
  ck_assert_double_gt(test_number(root, "degree"), 6.0);
}
END_TEST

static const struct {
  const char* options;
  const char* words;
} refusals[] = {
  {"", "nothing to fit"},
  {"--command 'cp {in} {out}' noise.wav", "one or the other"},
  {"--level -3 noise.wav --memory", "needs the dry file"},
  {"noise.wav noise.wav --rate 44100", "--rate"},
  {"--command 'cp {in} {out}' --level -60", "-60"},
  {"noise.wav pink.wav --memory", "does not follow"},
};

START_TEST(bad_requests_name_their_cause)
{
  test_ok(MAKE_NOISE " && " SOX "-n" FLOAT
                     "pink.wav synth 0.5 pinknoise reverse");
  test_refused(refusals[_i].words, "polyharm fit %s", refusals[_i].options);
}
END_TEST

int
main(void)
{
  TCase* const tests = test_shell_case("fit");
  tcase_add_test(tests, a_pedal_is_captured_across_two_clocks);
  if (SANITISED) {
    puts("Under ASan a capture takes minutes, so only the first is run.");
  } else {
    tcase_add_test(tests, a_program_is_captured_in_one_command);
    tcase_add_test(tests, a_recording_of_the_probe_signal_is_captured);
    tcase_add_loop_test(tests, louder_playing_than_was_captured_gives_no_burst,
                        0, COUNT(tempting_devices));
    tcase_add_test(tests, a_tremolo_is_beyond_the_model_on_any_number_of_cores);
  }
  tcase_add_test(tests, a_report_of_memory_points_to_the_option);
  tcase_add_test(tests, a_sine_s_model_is_claimed_at_its_frequency_only);
  tcase_add_test(tests, flutter_is_no_part_of_a_sine_s_residual);
  tcase_add_test(tests, a_lone_click_is_passed_over);
  tcase_add_loop_test(tests, a_loopback_is_told_from_the_device, 0,
                      COUNT(loopback_fits));
  tcase_add_loop_test(tests, bad_requests_name_their_cause, 0, COUNT(refusals));
  return test_run("fit", tests);
}
