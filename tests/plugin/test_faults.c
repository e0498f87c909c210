// Bad numbers never come out, and silence stays silent.

#include "tests/plugin/rig.h"
#include "tests/support/runner.h"

#include <float.h>
#include <math.h>

#ifdef __SSE__
#include <xmmintrin.h>
#endif

/// Any one control at its maximum gives less than this.
#define LOUDEST 1e6

/// All at once add the wet gain's 48 dB, and 36 dB for each of five bands.
#define LOUDEST_OF_ALL (LOUDEST * 251.0 * 1e9)

static const float faults[] = {NAN, INFINITY, -INFINITY, 1e30F, -1e30F};

#define SHAPING \
  "c2=0.1 c3=-0.2 filter=1 filter_freq=5000 filter_order=4 mix=0.9"

typedef struct {
  PhPortMap map;
  TestPlugin* plugin;
  double loudest;
  float* readings[PH_MAX_PORTS]; ///< By port index; NULL for other ports
} Subject;

static Subject
open_subject(PhPluginKind kind, const char* settings)
{
  Subject subject = {.map = ph_port_map(kind), .loudest = LOUDEST};
  subject.plugin = test_open(subject.map.uri, TEST_RATE_HZ,
                             kind == PH_PLUGIN_METER ? "" : settings);
  for (uint32_t i = 0; i < subject.map.count; ++i) {
    if (subject.map.ports[i].type == PH_PORT_OUTPUT) {
      subject.readings[i] = test_plugin_port(
        subject.plugin, test_control_of(subject.map.ports[i])->symbol);
    }
  }
  return subject;
}

// The ports are spoiled before each block, which proves that all are written.
static void
play_checked(const Subject* subject, TestAudio audio)
{
  for (size_t done = 0; done < audio.frames; done += 240) {
    for (uint32_t i = 0; i < subject->map.count; ++i) {
      if (subject->readings[i]) {
        *subject->readings[i] = NAN;
      }
    }
    test_play(subject->plugin, test_audio_part(&audio, done, 240));
    for (uint32_t i = 0; i < subject->map.count; ++i) {
      const PhControl* const control = test_control_of(subject->map.ports[i]);
      const float* const value = subject->readings[i];
      if (value && !(*value >= control->min && *value <= control->max)) {
        ck_abort_msg("%s is %g", control->symbol, (double)*value);
      }
    }
  }
  for (int c = 0; c < subject->map.channels; ++c) {
    ASSERT_BELOW(test_audio_peak(&audio, c), subject->loudest);
  }
}

/// Half a second for the faults, then the time that readings have to settle.
static TestAudio
make_tone(void)
{
  return test_sine(TEST_RATE_HZ, 0.5 + TEST_SETTLE_SECONDS, 1000.0, -6.0);
}

/// Plays the rest of `audio`, and compares with an instance that saw no fault.
static void
assert_recovers(const Subject* subject,
                const char* settings,
                TestAudio audio,
                bool same_phase)
{
  play_checked(subject, test_audio_span(&audio, 0.5, 2.0));

  const Subject clean = open_subject(subject->map.kind, settings);
  TestAudio expected = make_tone();
  test_play(clean.plugin, expected);

  ck_assert(test_plugin_get(subject->plugin, "locked") == 1.0 ||
            test_plugin_get(subject->plugin, "enabled") == 0.0);
  for (uint32_t i = 0; i < clean.map.count; ++i) {
    const PhPort port = clean.map.ports[i];
    if (clean.readings[i] && port.id != PH_OUT_MEAS_THDN_DB &&
        *clean.readings[i] > -100.0F) {
      const float promised = port.id == PH_OUT_DISTORTION_DB ? 0.5F : 0.01F;
      ck_assert_msg(fabsf(*subject->readings[i] - *clean.readings[i]) <=
                      promised,
                    "%s is %g, not %g", test_control_of(port)->symbol,
                    (double)*subject->readings[i], (double)*clean.readings[i]);
    }
  }

  const TestAudio end = test_audio_span(&audio, 1.9, 2.0);
  const TestAudio clean_end = test_audio_span(&expected, 1.9, 2.0);
  ASSERT_NEAR(test_audio_peak(&end, 0), test_audio_peak(&clean_end, 0), 0.01);
  for (size_t i = 0; same_phase && i < 2 * end.frames; ++i) {
    ASSERT_NEAR(end.channel[i % 2][i / 2], clean_end.channel[i % 2][i / 2],
                1e-6);
  }
  test_audio_free(&expected);
  test_plugin_free(clean.plugin);
}

START_TEST(bad_samples_never_come_out)
{
  static const char* const paths[] = {SHAPING, SHAPING " oversampling=1",
                                      "c2=0.1 filter=2 filter_q=10",
                                      "enabled=0"};
  const char* const settings = paths[_i / PH_PLUGIN_COUNT];
  const Subject subject =
    open_subject((PhPluginKind)(_i % PH_PLUGIN_COUNT), settings);

  // One alone, and then a run of each that is longer than a block.
  TestAudio audio = make_tone();
  for (int c = 0; c < subject.map.channels; ++c) {
    for (int f = 0; f < COUNT(faults); ++f) {
      float* const start = audio.channel[c] + 4800 * (size_t)f;
      start[1001] = faults[f];
      for (size_t i = 4000; i < 4800; ++i) {
        start[i] = faults[f];
      }
    }
  }

  const TestAudio faulty = test_audio_span(&audio, 0.0, 0.5);
  play_checked(&subject, faulty);
  ASSERT_BELOW(test_audio_peak(&faulty, 0), 1.0);
  assert_recovers(&subject, settings, audio, true);
  test_audio_free(&audio);
  test_plugin_free(subject.plugin);
}
END_TEST

START_TEST(bad_controls_never_come_out)
{
  const PhInput input = (PhInput)(_i / 2);
  const bool tone = _i % 2;
  const char* const settings =
    tone ? SHAPING " source=5 tone_duty=0.3" : SHAPING;
  const Subject subject = open_subject(
    input == PH_IN_FUNDAMENTAL ? PH_PLUGIN_METER : PH_PLUGIN_STEREO, settings);
  float* const port =
    test_plugin_port(subject.plugin, ph_input_control(input)->symbol);
  const float good = *port;

  TestAudio audio = make_tone();
  for (int f = 0; f < COUNT(faults); ++f) {
    *port = faults[f];
    play_checked(&subject, test_audio_span(&audio, 0.1 * f, 0.1 * (f + 1)));
  }
  *port = good;
  assert_recovers(&subject, settings, audio, !tone);
  test_audio_free(&audio);
  test_plugin_free(subject.plugin);
}
END_TEST

START_TEST(all_controls_may_be_bad_at_once)
{
  Subject subject = open_subject(PH_PLUGIN_STEREO, "");
  subject.loudest = LOUDEST_OF_ALL;
  for (int i = 0; i < PH_IN_FUNDAMENTAL; ++i) {
    *test_plugin_port(subject.plugin, ph_input_control((PhInput)i)->symbol) =
      i == PH_IN_ENABLED || i == PH_IN_METER ? 1.0F : faults[_i];
  }
  TestAudio audio = make_tone();
  play_checked(&subject, audio);
  test_audio_free(&audio);
  test_plugin_free(subject.plugin);
}
END_TEST

static const char* const even_curves[] = {
  "",
  "c2=0.5",
  "c0=0.3 c2=-0.7 c4=0.2 oversampling=1",
  "basis=1 c2=1 c16=0.3 oversampling=16 gain=48",
  "basis=1 c0=0.1 c2=0.4 filter=1 filter_order=14 filter_freq=200 mix=0.5",
  "basis=1 c4=0.4 filter=2 filter_q=5 drive=20",
};

START_TEST(silence_in_is_silence_out)
{
  TestPlugin* const plugin =
    test_open(PH_URI_STEREO, TEST_RATE_HZ, even_curves[_i]);
  TestAudio audio = test_silence(TEST_RATE_HZ, 0.4);
  test_play(plugin, test_audio_span(&audio, 0.0, 0.2));
  test_plugin_set_all(plugin, "c0=-1 c2=0.9 c6=-2 basis=1");
  test_play(plugin, test_audio_span(&audio, 0.2, 0.4));

  ASSERT_NEAR(test_audio_peak(&audio, 0), 0, 0);
  ASSERT_NEAR(test_audio_peak(&audio, 1), 0, 0);
  test_audio_free(&audio);
  test_plugin_free(plugin);
}
END_TEST

/// On x86, any arithmetic on a denormal then ends the test with SIGFPE.
static void
trap_denormals(bool on)
{
#ifdef __SSE__
  const unsigned mask = _MM_MASK_DENORM;
  _mm_setcsr(on ? _mm_getcsr() & ~mask : _mm_getcsr() | mask);
#else
  (void)on;
#endif
}

START_TEST(no_state_decays_into_denormals)
{
  const double rate_hz = 8000.0;
  TestPlugin* const plugin = test_open(PH_URI_MONO, rate_hz, even_curves[_i]);

  // The DC block takes 23 s to fall through the range of a double.
  TestAudio audio = test_sine(rate_hz, 30.0, 220.0, -3.0);
  for (size_t i = 4000; i < audio.frames; ++i) {
    audio.channel[0][i] = 0.0F;
  }
  trap_denormals(true);
  test_play(plugin, audio);
  trap_denormals(false);

  for (size_t i = 0; i < audio.frames; ++i) {
    if (fpclassify(audio.channel[0][i]) == FP_SUBNORMAL) {
      ck_abort_msg("frame %zu is denormal", i);
    }
  }
  const TestAudio end = test_audio_span(&audio, 10.0, 30.0);
  ASSERT_NEAR(test_audio_peak(&end, 0), 0, 0);
  test_audio_free(&audio);
  test_plugin_free(plugin);
}
END_TEST

START_TEST(the_hosts_floating_point_mode_is_restored)
{
  const Subject subject = open_subject((PhPluginKind)_i, SHAPING);
  test_play_silence(subject.plugin, TEST_RATE_HZ, 0.1);

  volatile float tiny = FLT_MIN;
  tiny = tiny / 4.0F;
  ck_assert(tiny * 4.0F == FLT_MIN);
  test_plugin_free(subject.plugin);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("faults");
  tcase_add_loop_test(tests, bad_samples_never_come_out, 0,
                      4 * PH_PLUGIN_COUNT);
  tcase_add_loop_test(tests, bad_controls_never_come_out, 0,
                      2 * PH_INPUT_COUNT);
  tcase_add_loop_test(tests, all_controls_may_be_bad_at_once, 0, COUNT(faults));
  tcase_add_loop_test(tests, silence_in_is_silence_out, 0, COUNT(even_curves));
  tcase_add_loop_test(tests, no_state_decays_into_denormals, 0,
                      COUNT(even_curves));
  tcase_add_loop_test(tests, the_hosts_floating_point_mode_is_restored, 0,
                      PH_PLUGIN_COUNT);
  return test_run("faults", tests);
}
