// No control clicks when it jumps.
//
// A step of size d puts d into the signal's second difference, where a low tone
// and a ramp put almost nothing. So that is compared with its steady values.

#include "tests/plugin/rig.h"
#include "tests/support/runner.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/// What a jump may add, as a share of the signal's peak: -50 dB.
#define ALLOWED_STEP 0.00316

#define CURVE "c2=0.2 c3=-0.3 tone_freq=110 tone_level=-6 "

typedef struct {
  const char* symbol;
  double from;
  double to;
  const char* settings;
} Jump;

static const Jump jumps[] = {
  {"enabled", 1, 0, CURVE "gain=-12"},
  {"enabled", 1, 0, CURVE "source=1 filter=1 filter_freq=200"},
  {"source", 0, 1, CURVE},
  {"source", 1, 3, CURVE},
  {"source", 0, 6, CURVE "tone_shape=2"},
  {"source", 1, 7, CURVE "tone_shape=2 burst_rate=10"},
  {"source", 0, 2, CURVE "filter=1 filter_freq=2000"},
  {"source", 4, 5, CURVE "filter=1 filter_freq=2000"},
  {"tone_freq", 110, 173, CURVE "source=1"},
  {"tone_freq", 20, 173, CURVE "source=3"},
  {"tone_level", -60, -1, CURVE "source=1"},
  {"tone_duty", 0.3, 0.99, CURVE "source=7 tone_shape=2 burst_rate=10"},
  {"tone_shape", 2, 4, CURVE "source=6"},
  {"burst_rate", 7, 20, CURVE "source=7 tone_shape=2 tone_duty=0.9"},
  {"drive", -48, 5, CURVE},
  {"bias", -0.3, 0.4, CURVE},
  {"bias_follow", 0, -1, CURVE},
  {"bias_time", 1, 200, CURVE "bias_follow=0.5"},
  {"clean", 0, -1, CURVE},
  {"auto_gain", 0, 1, CURVE "drive=-12"},
  {"wet_gain", -48, 12, CURVE},
  {"delta", 0, 1, CURVE},
  {"oversampling", 8, 1, CURVE},
  {"oversampling", 2, 16, CURVE},
  {"oversampling", 4, 8, CURVE "filter=1"},
  {"basis", 0, 1, CURVE},
  {"c0", 0, 0.5, CURVE "dc_block=0"},
  {"filter", 0, 1, CURVE "filter_freq=100 filter_order=6"},
  {"filter", 1, 2, CURVE "filter_freq=150"},
  {"filter", 2, 0, CURVE "filter_freq=400 filter_q=3"},
  {"filter_freq", 20, 20000, CURVE "filter=1 filter_order=14"},
  {"filter_freq", 110, 5000, CURVE "filter=2 filter_q=2"},
  {"filter_order", 1, 14, CURVE "filter=1 filter_freq=150"},
  {"filter_order", 2, 3, CURVE "filter=1 filter_freq=150"},
  {"filter_q", 0.1, 1000, CURVE "filter=2 filter_freq=150"},
  {"dc_block", 1, 0, CURVE "c0=0.3"},
  {"mix", 1, 0, CURVE "c1=-1"},
  {"gain", -48, 12, CURVE},
  {"meter", 1, 0, CURVE},
  {"channel", 0, 1, CURVE},
};

static double
sharpest_bend(TestAudio audio)
{
  double most = 0.0;
  for (int c = 0; c < 2; ++c) {
    const float* const x = audio.channel[c];
    for (size_t i = 2; i < audio.frames; ++i) {
      most = fmax(
        most, fabs((double)x[i] - 2.0 * (double)x[i - 1] + (double)x[i - 2]));
    }
  }
  return most;
}

/// Jumps there and back several times, each at another phase of the signal.
static void
assert_no_click(const Jump* jump)
{
  const double period = 0.4023;
  const int count = 6;

  TestPlugin* const plugin =
    test_open(PH_URI_STEREO, TEST_RATE_HZ, jump->settings);
  TestAudio audio = test_sine(TEST_RATE_HZ, period * (count + 1), 110.0, -6.0);
  double steady = 0.0;
  for (int i = 0; i <= count; ++i) {
    const double end = period * (i + 1);
    test_plugin_set(plugin, jump->symbol, i % 2 ? jump->to : jump->from);
    test_play(plugin, test_audio_span(&audio, period * i, end));
    steady =
      fmax(steady, sharpest_bend(test_audio_span(&audio, end - 0.15, end)));
  }

  const TestAudio jumping =
    test_audio_span(&audio, period - 0.01, period * (count + 1));
  const double peak = test_audio_peak(&jumping, 0);
  const double step = (sharpest_bend(jumping) - steady) / peak;
  ck_assert_msg(step <= ALLOWED_STEP, "%s between %g and %g steps by %.1f dB",
                jump->symbol, jump->from, jump->to, 20.0 * log10(step));
  ASSERT_BELOW(peak, 2.5); // No thump either, from a filter that rings

  test_audio_free(&audio);
  test_plugin_free(plugin);
}

START_TEST(a_control_jumps_without_a_click)
{
  assert_no_click(&jumps[_i]);
}
END_TEST

START_TEST(a_coefficient_jumps_without_a_click)
{
  const Jump jump = {ph_input_control((PhInput)(PH_IN_C0 + _i))->symbol, -0.3,
                     0.4, "basis=1"};
  assert_no_click(&jump);
}
END_TEST

// The band is in use, and the jump takes it across the tone.
START_TEST(an_eq_control_jumps_without_a_click)
{
  const PhInput eq = _i < PH_EQ_CONTROLS ? PH_IN_PRE_EQ : PH_IN_POST_EQ;
  const PhEqBandId band = (PhEqBandId)(_i % PH_EQ_CONTROLS / PH_BAND_CONTROLS);
  const PhBandControl control = (PhBandControl)(_i % PH_BAND_CONTROLS);
  const double ends[PH_BAND_CONTROLS][2] = {{0, 12}, {30, 5000}, {0.1, 1.5}};

  char settings[128];
  snprintf(settings, sizeof settings, CURVE "drive=-6 %s=12 %s=150",
           ph_input_control(ph_eq_input(eq, band, PH_BAND_AMOUNT))->symbol,
           ph_input_control(ph_eq_input(eq, band, PH_BAND_FREQ))->symbol);
  const Jump jump = {ph_input_control(ph_eq_input(eq, band, control))->symbol,
                     ends[control][0], ends[control][1], settings};
  assert_no_click(&jump);
}
END_TEST

START_TEST(every_control_is_tried)
{
  for (int i = 0; i < PH_IN_FUNDAMENTAL; ++i) {
    const char* const symbol = ph_input_control((PhInput)i)->symbol;
    const PhGroup group = ph_input_control((PhInput)i)->group;
    bool tried = (i >= PH_IN_C0 && i < PH_IN_C0 + PH_TERMS) ||
                 group == PH_GROUP_PRE_EQ || group == PH_GROUP_POST_EQ;
    for (int j = 0; j < COUNT(jumps); ++j) {
      tried = tried || strcmp(jumps[j].symbol, symbol) == 0;
    }
    ck_assert_msg(tried, "%s has no jump", symbol);
  }
}
END_TEST

START_TEST(first_values_apply_at_once)
{
  TestPlugin* const plugin = test_open(PH_URI_MONO, TEST_RATE_HZ, "");
  test_plugin_run(plugin, 0); // As a host does, to learn the latency
  test_plugin_set_all(plugin, "gain=-20 c1=-0.5 drive=-20 dc_block=0");

  TestAudio in = test_sine(TEST_RATE_HZ, 0.02, 200.0, 0.0);
  TestAudio out = test_audio_copy(&in);
  test_play(plugin, out);
  const size_t latency = (size_t)test_plugin_get(plugin, "latency");
  for (size_t i = 0; i + latency < in.frames; ++i) {
    ASSERT_NEAR(out.channel[0][i + latency], -0.005F * in.channel[0][i], 2e-5);
  }
  test_audio_free(&in);
  test_audio_free(&out);
  test_plugin_free(plugin);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("clicks");
  tcase_add_loop_test(tests, a_control_jumps_without_a_click, 0, COUNT(jumps));
  tcase_add_loop_test(tests, a_coefficient_jumps_without_a_click, 0, PH_TERMS);
  tcase_add_loop_test(tests, an_eq_control_jumps_without_a_click, 0,
                      2 * PH_EQ_CONTROLS);
  tcase_add_test(tests, every_control_is_tried);
  tcase_add_test(tests, first_values_apply_at_once);
  return test_run("clicks", tests);
}
