// The samples that tone and render write.

#include "tests/cli/shell.h"
#include "tests/cli/sound.h"
#include "tests/plugin/host.h"
#include "tests/support/reference.h"
#include "tests/support/runner.h"

#include <math.h>
#include <stdlib.h>

START_TEST(the_sine_is_pure_in_a_double_file)
{
  static const double freqs_hz[] = {20.0, 997.0, 1234.5678, 19999.0};
  test_ok("polyharm tone --freq %.10g --phase 30 --format double a.wav",
          freqs_hz[_i]);
  const TestSound sound = test_sound_read("a.wav");
  ck_assert_uint_eq(sound.frames, 96000);
  double worst = 0.0;
  for (size_t i = 0; i < sound.frames; ++i) {
    const double cycles = fmod((double)i * freqs_hz[_i], 48000.0) / 48000.0;
    worst = fmax(
      worst, fabs(sound.samples[i] - cos(2.0 * M_PI * cycles + M_PI / 6.0)));
  }
  ASSERT_BELOW(20.0 * log10(worst), -200.0);
  free(sound.samples);
}
END_TEST

/// Two components of each tone, from its Fourier series, at a peak of 1.
static const struct {
  const char* options;
  double freq_hz[2];
  double amplitude[2];
} tones[] = {
  {"--wave square", {997, 2991}, {4 / M_PI, 4 / (3 * M_PI)}},
  {"--wave triangle", {997, 2991}, {8 / (M_PI * M_PI), 8 / (9 * M_PI * M_PI)}},
  {"--wave saw --freq 100", {100, 200}, {2 / M_PI, 1 / M_PI}},
  {"--wave pulse --duty 1/4", {997, 1994}, {4 * M_SQRT1_2 / M_PI, 2 / M_PI}},
  {"--roots -1,1", {997, 1994}, {4 / (M_PI * M_PI), 1 / (M_PI * M_PI)}},
  {"--roots i,-i", {997, 1994}, {2 / (M_PI * M_PI), 0.5 / (M_PI * M_PI)}},
  {"--shape 0,1", {997, 1994}, {2 / M_PI, 1 / M_PI}},
  {"--wave burst --burst-rate 20",
   {997, 1017},
   {1.0 / 3, 8 / (M_PI * M_PI * M_PI)}},
  {"--wave smpte", {60, 7000}, {0.8, 0.2}},
  {"--wave din", {250, 8000}, {0.8, 0.2}},
  {"--wave ccif", {19000, 20000}, {0.5, 0.5}},
};

START_TEST(each_wave_has_its_spectrum)
{
  test_ok("polyharm tone %s --level -20 --seconds 1 --rate 44.1k a.wav",
          tones[_i].options);
  const TestSound sound = test_sound_read("a.wav");
  ck_assert(sound.frames == 44100 && sound.info.samplerate == 44100);
  TestSignal* const signal =
    test_signal_new(sound.samples, sound.frames, 44100.0);
  for (int i = 0; i < 2; ++i) {
    ASSERT_NEAR(test_signal_level_db(signal, tones[_i].freq_hz[i]),
                20.0 * log10(0.1 * tones[_i].amplitude[i]), 0.001);
  }
  test_signal_free(signal);
  free(sound.samples);
}
END_TEST

static const struct {
  const char* options;
  const char* controls;
  int rate_hz;
} settings[] = {
  {"--poly 0,1.4214,0,-0.7409,0,0.3313", "c1=1.4214 c3=-0.7409 c5=0.3313",
   48000},
  {"--cheby 0,1,0.1 --drive 7.3 --mix 0.7 --gain -4.1 --oversampling 2 "
   "--no-dc-block",
   "basis=1 c2=0.1 drive=7.3 mix=0.7 gain=-4.1 oversampling=2 dc_block=0",
   44100},
  {"--poly x+x^2 --lowpass 5 --cutoff 3k",
   "c2=1 filter=1 filter_order=5 filter_freq=3000", 96000},
  {"--poly x-x^3/3 --drive 18 --auto-gain",
   "c3=-0.33333333333333 drive=18 auto_gain=1", 48000},
  {"--preset Valve", NULL, 48000},
};

START_TEST(render_gives_the_plugins_samples_less_the_latency)
{
  test_ok("sox -R -n -r %d -e float -b 32 in.wav synth 0.3 noise sine 440 "
          "gain -6 && polyharm render %s in.wav out.wav",
          settings[_i].rate_hz, settings[_i].options);
  const TestSound in = test_sound_read("in.wav");
  const TestSound out = test_sound_read("out.wav");
  ck_assert(out.frames == in.frames && out.info.channels == 2 &&
            out.info.samplerate == in.info.samplerate);

  TestPlugin* const plugin =
    test_plugin_new("urn:polyharm:stereo", settings[_i].rate_hz);
  ck_assert(plugin != NULL);
  if (settings[_i].controls) {
    test_plugin_set_all(plugin, settings[_i].controls);
  } else {
    ck_assert(test_plugin_load_preset(plugin, "Valve"));
  }

  enum { LENGTH = 40000 };
  static float audio[2][LENGTH];
  for (size_t i = 0; i < 2 * (size_t)LENGTH; ++i) {
    audio[i % 2][i / 2] = i < 2 * in.frames ? (float)in.samples[i] : 0.0F;
  }
  test_plugin_process(plugin, (const float* const[]){audio[0], audio[1]},
                      (float* const[]){audio[0], audio[1]}, LENGTH, 256);
  const size_t latency = (size_t)test_plugin_get(plugin, "latency");
  ck_assert(latency > 0 && in.frames + latency <= LENGTH);

  size_t differences = 0;
  for (size_t i = 0; i < 2 * in.frames; ++i) {
    differences += out.samples[i] != (double)audio[i % 2][i / 2 + latency];
  }
  ck_assert_uint_eq(differences, 0);
  test_plugin_free(plugin);
  free(in.samples);
  free(out.samples);
}
END_TEST

START_TEST(more_channels_are_shaped_one_by_one)
{
  test_assert_has(
    test_ok("sox -R -n -r 48k -e float in.wav synth 0.3 noise sine 440 sine "
            "99 gain -20 && polyharm render --drive 6 --auto-gain in.wav a.wav")
      ->err,
    "each of the 3 channels");
  test_ok("ffmpeg -v error -i in.wav -af 'pan=1c|c0=c2' -c:a pcm_f32le c.wav "
          "&& polyharm render --drive 6 --auto-gain c.wav b.wav");
  const TestSound all = test_sound_read("a.wav");
  const TestSound third = test_sound_read("b.wav");
  size_t differences = 0;
  for (size_t i = 0; i < all.frames; ++i) {
    differences += all.samples[3 * i + 2] != third.samples[i];
  }
  ck_assert_uint_eq(differences, 0);
  free(all.samples);
  free(third.samples);
}
END_TEST

START_TEST(a_file_shorter_than_the_latency_keeps_its_samples)
{
  test_ok("sox -r 48k -n -e float -b 32 in.wav synth 5s sine 5k gain -6 && "
          "polyharm render --mix 0 in.wav out.wav");
  const TestSound in = test_sound_read("in.wav");
  const TestSound out = test_sound_read("out.wav");
  ck_assert_uint_eq(out.frames, 5);
  ck_assert_mem_eq(out.samples, in.samples, 5 * sizeof(double));
  free(in.samples);
  free(out.samples);
}
END_TEST

START_TEST(overs_are_clamped_and_counted)
{
  // At twice full scale, 30 of the 48 samples in each cycle are over.
  test_assert_has(test_ok("polyharm tone --freq 1k --amplitude 2 --seconds 1 "
                          "--format pcm%d a.wav",
                          16 + 8 * _i)
                    ->err,
                  "30000 samples");
  const TestSound sound = test_sound_read("a.wav");
  for (size_t i = 0; i < 480; ++i) {
    const double x = 2.0 * cos(2.0 * M_PI * (double)i / 48.0);
    ASSERT_NEAR(sound.samples[i], fmax(-1.0, fmin(1.0, x)), 2.0 / 32768.0);
  }
  free(sound.samples);
}
END_TEST

START_TEST(clipping_at_the_limit_is_reported_but_not_a_files_edges)
{
  test_ok("polyharm tone a.wav");
  ck_assert_str_eq(test_ok("polyharm render --gain -3 a.wav b.wav")->err, "");
  test_assert_has(
    test_ok("polyharm render --gain -3 --drive 1 a.wav b.wav")->err,
    "driven past the limit");
}
END_TEST

/// The error's mean and mean square, in steps, are 0 and 1/12 for plain
/// rounding. TPDF dither adds 1/6, whatever the signal.
START_TEST(integers_are_rounded_and_dithered)
{
  const int bits = 16 + 8 * (_i / 2);
  const bool dither = _i % 2;
  const double scale = ldexp(1.0, bits - 1);
  const double amplitude = dither ? 1e-9 : 0.9;
  test_ok("polyharm tone --amplitude %g --format double a.wav && "
          "polyharm tone --amplitude %g --format pcm%d %s b.wav",
          amplitude, amplitude, bits, dither ? "" : "--no-dither");
  const TestSound exact = test_sound_read("a.wav");
  const TestSound rounded = test_sound_read("b.wav");
  double mean = 0.0;
  double square = 0.0;
  double worst = 0.0;
  for (size_t i = 0; i < exact.frames; ++i) {
    const double error = (rounded.samples[i] - exact.samples[i]) * scale;
    mean += error / (double)exact.frames;
    square += error * error / (double)exact.frames;
    worst = fmax(worst, fabs(error));
  }
  ASSERT_NEAR(mean, 0.0, 0.01);
  ASSERT_NEAR(square, dither ? 0.25 : 1.0 / 12.0, 0.005);
  ASSERT_BELOW(worst, dither ? 1.5 : 0.500001);
  free(exact.samples);
  free(rounded.samples);
}
END_TEST

int
main(void)
{
  TCase* const tests = test_shell_case("samples");
  tcase_add_loop_test(tests, the_sine_is_pure_in_a_double_file, 0, 4);
  tcase_add_loop_test(tests, each_wave_has_its_spectrum, 0, COUNT(tones));
  tcase_add_loop_test(tests, render_gives_the_plugins_samples_less_the_latency,
                      0, COUNT(settings));
  tcase_add_test(tests, more_channels_are_shaped_one_by_one);
  tcase_add_test(tests, a_file_shorter_than_the_latency_keeps_its_samples);
  tcase_add_loop_test(tests, overs_are_clamped_and_counted, 0, 3);
  tcase_add_test(tests,
                 clipping_at_the_limit_is_reported_but_not_a_files_edges);
  tcase_add_loop_test(tests, integers_are_rounded_and_dithered, 0, 6);
  return test_run("samples", tests);
}
