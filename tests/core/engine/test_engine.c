#include "core/math/constants.h"
#include "tests/core/rig.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"

#include <stdlib.h>
#include <string.h>

#define RATE 48000.0

static PhSettings
busy_settings(void)
{
  PhSettings settings = ph_settings_default();
  settings.path.curve = (PhPoly){PH_BASIS_POWER, {0.1, 1, 0.3, -0.2}};
  settings.path.mix = 0.8;
  settings.tone.freq_hz = 100.0;
  return settings;
}

START_TEST(bad_arguments_are_refused)
{
  ck_assert_ptr_null(ph_engine_new(0.0, 1, PH_ENGINE_AUDIO));
  ck_assert_ptr_null(ph_engine_new((double)NAN, 1, PH_ENGINE_READINGS));
  ck_assert_ptr_null(ph_engine_new(RATE, 3, PH_ENGINE_AUDIO));
}
END_TEST

static const double rates[] = {1000, 8000, 44100, 45000, 48000, 768000};

START_TEST(an_impulse_is_symmetric_about_the_latency)
{
  PhSettings settings = ph_settings_default();
  settings.path.oversampling = 1 << (_i % 5);
  settings.path.dc_block = false;
  settings.path.gain_db = -6.0;
  PhEngine* const engine = rig_engine(rates[_i / 5], &settings);
  const size_t latency = ph_engine_latency(engine);
  ASSERT_BELOW(latency, (double)ph_output_control(PH_OUT_LATENCY)->max);

  float samples[600] = {0.5F};
  rig_process(engine, samples, 600);
  ASSERT_NEAR(samples[latency], 0.24, 0.012); // The gain was taken at once
  for (size_t n = 1; n <= latency; ++n) {
    ASSERT_NEAR(samples[latency + n], samples[latency - n], 1e-7);
  }
  ph_engine_free(engine);
}
END_TEST

/// Changes one thing, or with 15 all of them.
static void
change(PhSettings* settings, int which)
{
  const bool all = which == 15;
  PhPath* const path = &settings->path;
  path->curve.c[2] = all || which == 0 ? -1.0 : path->curve.c[2];
  path->curve.c[0] = all || which == 1 ? -0.5 : path->curve.c[0];
  path->curve.c[9] = all || which == 2 ? 0.5 : path->curve.c[9];
  path->curve.basis = all || which == 3 ? PH_BASIS_CHEBYSHEV : PH_BASIS_POWER;
  path->drive_db = all || which == 4 ? -30.0 : 0.0;
  path->gain_db = all || which == 5 ? 6.0 : 0.0;
  path->mix = all || which == 6 ? 0.1 : path->mix;
  path->oversampling = all || which == 7 ? 1 : 8;
  path->dc_block = !(all || which == 8 || which == 1);
  path->filter.type = all || which == 9 ? PH_FILTER_LOWPASS : PH_FILTER_OFF;
  path->filter.type = which == 10 ? PH_FILTER_BANDPASS : path->filter.type;
  settings->enabled = which != 11;
  settings->use_tone = all || which >= 12;
  settings->tone.freq_hz = all || which == 13 ? 161.0 : 100.0;
  settings->tone.wave = which == 14 ? PH_WAVE_POLY : PH_WAVE_SINE;
  settings->tone.shape = ph_wave_shape(3);
}

/// Goes to the changed settings and back, twice, once before the ramp has
/// ended.
static float*
run_changes(int which, size_t frames, TestRandom* random)
{
  const size_t times[] = {0, 5003, 15011, 25013, 25500, frames};
  PhSettings before = busy_settings();
  before.use_tone = which == 13 || which == 14;
  PhSettings after = before;
  change(&after, which);

  float* const samples = rig_sine(frames, 100.0 / RATE, 0.7, -0.5 * PH_PI);
  PhEngine* const engine = rig_engine(RATE, &before);
  for (int part = 0; part < 5; ++part) {
    ph_engine_set(engine, part % 2 ? &after : &before);
    for (size_t at = times[part]; at < times[part + 1];) {
      const size_t left = times[part + 1] - at;
      const size_t size = random ? (size_t)test_integer(random, 0, 700) : left;
      const size_t count = size < left ? size : left;
      float* const block = samples + at;
      const float* const in = block;
      ph_engine_process(engine, &in, &block, count);
      at += count;
    }
  }
  ph_engine_free(engine);
  return samples;
}

START_TEST(no_change_clicks)
{
  // A fourth difference raises a step of -100 dB to 3e-5. It leaves next to
  // nothing of the tone and its harmonics.
  float* const samples = run_changes(_i, 36000, NULL);
  for (size_t n = 2000; n < 35990; ++n) {
    const float* const x = samples + n;
    ASSERT_BELOW(fabsf(x[0] - 4 * x[1] + 6 * x[2] - 4 * x[3] + x[4]), 3e-5);
  }

  // The change was heard, and was then undone: a period is 480 frames.
  float heard = 0.0F;
  for (size_t n = 0; n < 480; ++n) {
    heard = fmaxf(heard, fabsf(samples[14400 + n] - samples[35040 + n]));
  }
  ck_assert(_i == 7 || heard > 0.005F);
  free(samples);
}
END_TEST

START_TEST(blocks_can_be_split_anywhere_even_while_ramping)
{
  TestRandom random = (TestRandom)_i;
  float* const whole = run_changes(_i, 36000, NULL);
  float* const split = run_changes(_i, 36000, &random);
  for (size_t n = 0; n < 36000; ++n) {
    ASSERT_NEAR(split[n], whole[n], 0.0);
  }
  free(whole);
  free(split);
}
END_TEST

START_TEST(a_change_ends_at_the_new_settings)
{
  PhSettings settings = busy_settings();
  PhEngine* const changed = rig_engine(RATE, &settings);
  change(&settings, _i);
  PhEngine* const direct = rig_engine(RATE, &settings);

  float* const a = rig_sine(48000, 3001.0 / RATE, 0.7, 0.0);
  float* const b = rig_sine(48000, 3001.0 / RATE, 0.7, 0.0);
  rig_process(changed, a, 1000);
  ph_engine_set(changed, &settings);
  rig_process(changed, a + 1000, 47000);
  rig_process(direct, b, 48000);
  for (size_t n = 40000; n < 48000; ++n) {
    ASSERT_NEAR(a[n], b[n], 1e-7);
  }
  ph_engine_free(changed);
  ph_engine_free(direct);
  free(a);
  free(b);
}
END_TEST

START_TEST(quiet_signals_keep_their_precision)
{
  PhSettings settings = ph_settings_default();
  settings.path.curve = (PhPoly){PH_BASIS_CHEBYSHEV, {0.3, 1, 0.2}};
  PhEngine* const engine = rig_engine(RATE, &settings);
  float* const samples = rig_sine(48000, 997.0 / RATE, 1e-4, 0.0);
  rig_process(engine, samples, 48000);

  // 0.4x² gives a second harmonic of 0.2 times the amplitude squared.
  ASSERT_NEAR(rig_thd_db(samples, 48000, 12000, RATE, 997.0), ph_to_db(2e-5),
              0.01);
  ph_engine_free(engine);
  free(samples);
}
END_TEST

START_TEST(stereo_channels_are_two_monos_even_when_crossed)
{
  const PhSettings settings = busy_settings();
  float* sides[2];
  float* alone[2];
  for (int c = 0; c < 2; ++c) {
    sides[c] = rig_sine(3000, 0.01 + 0.03 * c, 0.9, 0.0);
    alone[c] = rig_sine(3000, 0.01 + 0.03 * c, 0.9, 0.0);
    PhEngine* const mono = rig_engine(RATE, &settings);
    rig_process(mono, alone[c], 3000);
    ph_engine_free(mono);
  }

  PhEngine* const engine = ph_engine_new(RATE, 2, PH_ENGINE_READINGS);
  const float* const in[2] = {sides[0], sides[1]};
  float* const out[2] = {sides[1], sides[0]};
  ph_engine_set(engine, &settings);
  ph_engine_process(engine, in, out, 3000);
  for (int c = 0; c < 2; ++c) {
    ck_assert_mem_eq(out[c], alone[c], 3000 * sizeof(float));
  }
  for (int c = 0; c < 2; ++c) {
    free(sides[c]);
    free(alone[c]);
  }
  ph_engine_free(engine);
}
END_TEST

START_TEST(over_sees_peaks_between_samples)
{
  // The samples reach 0.85 at most, and the wave between them 1.2.
  PhSettings settings = rig_chebyshev(_i ? PH_MAX_DEGREE : 1);
  PhEngine* const engine = rig_engine(RATE, &settings);
  float* const samples = rig_sine(24000, 0.25, 1.2, 0.25 * PH_PI);
  rig_process(engine, samples, 4000);
  ASSERT_NEAR(rig_output(engine, PH_OUT_OVER), 1.0, 0.0);
  ASSERT_NEAR(ph_engine_over_frames(engine), 1980.0, 20.0);

  settings.path.drive_db = -1.6;
  ph_engine_set(engine, &settings);
  rig_process(engine, samples + 4000, 20000);
  ASSERT_NEAR(rig_output(engine, PH_OUT_OVER), 0.0, 0.0);
  ph_engine_free(engine);
  free(samples);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("engine");
  tcase_add_test(tests, bad_arguments_are_refused);
  tcase_add_loop_test(tests, an_impulse_is_symmetric_about_the_latency, 0,
                      5 * COUNT(rates));
  tcase_add_loop_test(tests, no_change_clicks, 0, 16);
  tcase_add_loop_test(tests, blocks_can_be_split_anywhere_even_while_ramping, 0,
                      16);
  tcase_add_loop_test(tests, a_change_ends_at_the_new_settings, 0, 12);
  tcase_add_test(tests, quiet_signals_keep_their_precision);
  tcase_add_test(tests, stereo_channels_are_two_monos_even_when_crossed);
  tcase_add_loop_test(tests, over_sees_peaks_between_samples, 0, 2);
  return test_run("engine", tests);
}
