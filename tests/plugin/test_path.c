// The EQs, the bias, the clean share and the wet gain, through the ports.
// Expected responses are the Audio EQ Cookbook's analog prototypes, written out
// here a second time.

#include "core/math/constants.h"
#include "tests/plugin/rig.h"
#include "tests/support/reference.h"
#include "tests/support/runner.h"

#include <complex.h>
#include <math.h>

/// Every EQ that the tests draw has died away by then.
#define IMPULSE_SECONDS 0.5

static const double rates_hz[] = {44100.0, 48000.0, 96000.0};

typedef struct {
  double amount;
  double freq_hz;
  double q;
} Band;

static double
analog_db(PhEqBandId id, Band band, double freq_hz)
{
  const double complex s = (double complex)I * freq_hz / band.freq_hz;
  const double a = pow(10.0, band.amount / 40.0);
  const double complex slope = sqrt(a) / band.q * s;
  const double complex poles =
    band.amount == 6.0 ? s + 1.0 : s * s + s / band.q + 1.0;
  double complex h = 1.0;
  if (id == PH_EQ_HIGH_PASS) {
    h = (band.amount == 6.0 ? s : s * s) / poles;
  } else if (id == PH_EQ_LOW_PASS) {
    h = 1.0 / poles;
  } else if (id == PH_EQ_LOW_SHELF) {
    h = a * (s * s + slope + a) / (a * s * s + slope + 1.0);
  } else if (id == PH_EQ_HIGH_SHELF) {
    h = a * (a * s * s + slope + 1.0) / (s * s + slope + a);
  } else {
    h = (s * s + s * a / band.q + 1.0) / (s * s + s / (a * band.q) + 1.0);
  }
  return ph_to_db(cabs(h));
}

static double
log_between(TestRandom* random, double low, double high)
{
  return exp(test_uniform(random, log(low), log(high)));
}

static Band
random_band(TestRandom* random, PhEqBandId id)
{
  Band band = {test_uniform(random, -18.0, 18.0),
               log_between(random, 100.0, 20000.0),
               log_between(random, 0.3, 4.0)};
  if (id == PH_EQ_HIGH_PASS || id == PH_EQ_LOW_PASS) {
    band.amount = band.amount > 0.0 ? 12.0 : 6.0;
    band.freq_hz = id == PH_EQ_HIGH_PASS ? log_between(random, 30.0, 1000.0)
                                         : log_between(random, 2000.0, 20000.0);
  }
  return band;
}

static void
set_band(TestPlugin* plugin, PhInput eq, PhEqBandId id, Band band)
{
  const double values[PH_BAND_CONTROLS] = {band.amount, band.freq_hz, band.q};
  for (PhBandControl c = 0; c < PH_BAND_CONTROLS; ++c) {
    test_plugin_set(plugin, ph_input_control(ph_eq_input(eq, id, c))->symbol,
                    values[c]);
  }
}

/// A plain Fourier sum of the reply to an impulse of `size`.
static double
response_db(const TestAudio* reply, double size, double freq_hz)
{
  const double complex step =
    cexp(-(double complex)I * PH_TAU * freq_hz / reply->rate_hz);
  double complex sum = 0.0;
  for (size_t n = reply->frames; n-- > 0U;) {
    sum = sum * step + (double)reply->channel[0][n];
  }
  return ph_to_db(cabs(sum) / size);
}

// Each rate is within 0.1 dB of the analog EQ, so any two are within 0.2 dB.
START_TEST(an_eq_has_its_analog_response_at_every_rate)
{
  const double rate_hz = rates_hz[_i % COUNT(rates_hz)];
  const int setting = _i / COUNT(rates_hz);
  TestRandom random = 100U + (TestRandom)setting;
  TestPlugin* const plugin =
    test_open(PH_URI_MONO, rate_hz, "dc_block=0 meter=0");
  Band bands[PH_EQ_BANDS];
  for (PhEqBandId id = 0; id < PH_EQ_BANDS; ++id) {
    bands[id] = random_band(&random, id);
    set_band(plugin, setting % 2 ? PH_IN_POST_EQ : PH_IN_PRE_EQ, id, bands[id]);
  }

  const double size = 1.0 / 4096.0; // It stays inside the limit
  TestAudio audio = test_silence(rate_hz, IMPULSE_SECONDS);
  audio.channel[0][0] = (float)size;
  test_play(plugin, audio);
  for (int step = 0; step <= 26; ++step) {
    const double freq_hz = 15000.0 * exp2(-step / 3.0);
    double expected_db = 0.0;
    for (PhEqBandId id = 0; id < PH_EQ_BANDS; ++id) {
      expected_db += analog_db(id, bands[id], freq_hz);
    }
    ASSERT_NEAR(response_db(&audio, size, freq_hz), expected_db, 0.1);
  }
  test_audio_free(&audio);
  test_plugin_free(plugin);
}
END_TEST

// One band jumps all over its range in every block, and is then left alone.
START_TEST(a_band_is_stable_under_wild_automation)
{
  const PhEqBandId id = (PhEqBandId)(_i / PH_BAND_CONTROLS);
  const PhControl* const control = ph_input_control(
    ph_eq_input(PH_IN_POST_EQ, id, (PhBandControl)(_i % PH_BAND_CONTROLS)));
  const Band band = {12.0, 1000.0, 2.0};
  TestPlugin* const plugin = test_open(PH_URI_MONO, 44100.0, "meter=0");
  set_band(plugin, PH_IN_POST_EQ, id, band);

  TestRandom random = 7U;
  TestAudio audio = test_noise(44100.0, 1.0, 0.01, 3);
  for (size_t at = 0U; at + 64U <= audio.frames; at += 64U) {
    test_plugin_set(plugin, control->symbol,
                    test_uniform(&random, 0.0, 1.0) < 0.5
                      ? (double)control->min
                      : (double)control->max);
    test_play(plugin, test_audio_part(&audio, at, 64U));
  }

  // Held at its top, the shelf's gain of 36 dB has a resonance of 6 dB.
  // Filtered noise also has higher peaks than uniform noise, by up to 8 dB.
  ASSERT_BELOW(ph_to_db(test_audio_peak(&audio, 0) / 0.01), 36.0 + 6.0 + 8.0);
  set_band(plugin, PH_IN_POST_EQ, id, band);
  test_play_silence(plugin, 44100.0, 1.0);
  TestAudio tail = test_silence(44100.0, 0.1);
  test_play(plugin, tail);
  ASSERT_BELOW(test_audio_peak(&tail, 0), 1e-7);
  test_audio_free(&tail);
  test_audio_free(&audio);
  test_plugin_free(plugin);
}
END_TEST

// The sine has a peak A of 0.5 at 1 kHz. With a bias b, x + x²/2 gives it a
// fundamental of A(1 + b), and a second harmonic of A²/4. A low-pass of 6 dB an
// octave at 1 kHz divides them by √2 and √5.
static const struct {
  const char* settings;
  double h1;
  double h2;
} stages[] = {
  {"bias=0.25", 0.625, 0.0625},
  {"bias_follow=-1 bias_time=100", 0.5 * (1.0 - 0.35355339), 0.0625},
  {"bias_follow=1 bias_time=100 drive=-6.0206", 0.25 * (1.0 + 0.1767767),
   0.015625},
  {"clean=-0.5", 0.25, 0.0625},
  {"clean=1 drive=-6.0206", 0.75, 0.015625},
  {"pre_lp_slope=6 pre_lp_freq=1000", 0.35355339, 0.03125},
  {"post_lp_slope=6 post_lp_freq=1000", 0.35355339, 0.02795085},
  {"clean=1 post_lp_slope=6 post_lp_freq=1000", 0.70710678, 0.02795085},
  {"wet_gain=-6.0206 mix=0.5", 0.375, 0.015625},
};

START_TEST(each_stage_stands_where_the_manual_says)
{
  TestPlugin* const plugin = test_open(PH_URI_STEREO, TEST_RATE_HZ, "c2=0.5");
  test_plugin_set_all(plugin, stages[_i].settings);
  TestAudio audio = test_sine(TEST_RATE_HZ, 1.0, 1000.0, ph_to_db(0.5));
  test_play(plugin, audio);

  const TestAudio steady = test_audio_span(&audio, 0.7, 1.0);
  ASSERT_NEAR(test_outside_level_db(steady, 1000.0), ph_to_db(stages[_i].h1),
              0.01);
  ASSERT_NEAR(test_outside_level_db(steady, 2000.0), ph_to_db(stages[_i].h2),
              0.01);
  test_audio_free(&audio);
  test_plugin_free(plugin);
}
END_TEST

// A straight curve passes the bias as DC. After one time constant the mean
// square has risen by 1 - 1/e.
START_TEST(the_bias_follows_with_its_time_constant)
{
  TestPlugin* const plugin = test_open(PH_URI_MONO, rates_hz[_i],
                                       "dc_block=0 bias_follow=1 bias_time=50");
  TestAudio audio = test_silence(rates_hz[_i], 0.1);
  for (size_t n = 0; n < audio.frames; ++n) {
    audio.channel[0][n] = -0.25F;
  }
  test_play(plugin, audio);
  const size_t at =
    (size_t)(0.05 * rates_hz[_i] + test_plugin_get(plugin, "latency"));
  ASSERT_NEAR(audio.channel[0][at], 0.25 * (sqrt(1.0 - exp(-1.0)) - 1.0), 1e-4);
  test_audio_free(&audio);
  test_plugin_free(plugin);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("path");
  tcase_add_loop_test(tests, an_eq_has_its_analog_response_at_every_rate, 0,
                      12 * COUNT(rates_hz));
  tcase_add_loop_test(tests, a_band_is_stable_under_wild_automation, 0,
                      PH_EQ_CONTROLS);
  tcase_add_loop_test(tests, each_stage_stands_where_the_manual_says, 0,
                      COUNT(stages));
  tcase_add_loop_test(tests, the_bias_follows_with_its_time_constant, 0,
                      COUNT(rates_hz));
  return test_run("path", tests);
}
