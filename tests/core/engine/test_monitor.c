#include "core/math/constants.h"
#include "tests/core/rig.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"

#include <stdlib.h>

#define RATE 48000.0

static PhSettings
cubic_settings(void)
{
  PhSettings settings = ph_settings_default();
  settings.path.curve = (PhPoly){PH_BASIS_POWER, {0, 1, 0, -0.25}};
  return settings;
}

/// From cos³θ = (3·cos θ + cos 3θ)/4.
static double
cubic_thd_db(double amplitude)
{
  const double a2 = amplitude * amplitude;
  return ph_to_db((a2 / 16.0) / (1.0 - 3.0 * a2 / 16.0));
}

static void
run_sine(PhEngine* engine,
         double rate_hz,
         double freq_hz,
         double amplitude,
         double seconds)
{
  const size_t frames = (size_t)(seconds * rate_hz);
  float* const samples = rig_sine(frames, freq_hz / rate_hz, amplitude, 0.0);
  rig_process(engine, samples, frames);
  free(samples);
}

START_TEST(a_sine_is_predicted_before_any_audio)
{
  const PhSettings settings = cubic_settings();
  PhEngine* const engine = rig_engine(RATE, &settings);
  ph_engine_process(engine, NULL, NULL, 0);
  ASSERT_NEAR(rig_output(engine, PH_OUT_PRED_LEVEL), -12.0, 1e-5);
  ASSERT_NEAR(rig_output(engine, PH_OUT_PRED_FREQ), 997.0, 0.0);
  ASSERT_NEAR(rig_output(engine, PH_OUT_PRED_THD_DB),
              cubic_thd_db(ph_from_db(-12.0)), 0.001);
  ASSERT_NEAR(rig_output(engine, PH_OUT_LOCKED), 0.0, 0.0);
  ph_engine_free(engine);
}
END_TEST

static const double input_hz[] = {20.0, 31.0, 997.0, 6000.0};
static const double rates[] = {44100.0, 48000.0, 384000.0};

START_TEST(an_input_tone_settles_within_1_5_s_whenever_it_starts)
{
  const double rate_hz = rates[_i < 4 ? 2 : _i / 4 % 2];
  const double freq_hz = input_hz[_i % 4];
  PhSettings settings = cubic_settings();
  settings.path.dc_block = false;
  PhEngine* const engine = rig_engine(rate_hz, &settings);
  run_sine(engine, rate_hz, 440.0, 0.3, 1.0 + 0.011 * _i);
  run_sine(engine, rate_hz, freq_hz, 0.8, 1.5);

  ASSERT_NEAR(rig_output(engine, PH_OUT_LOCKED), 1.0, 0.0);
  ASSERT_NEAR(rig_output(engine, PH_OUT_MEAS_FREQ), freq_hz, 1e-3);
  ASSERT_NEAR(rig_output(engine, PH_OUT_PRED_LEVEL), ph_to_db(0.8), 1e-4);
  ASSERT_NEAR(rig_output(engine, PH_OUT_PRED_THD_DB), cubic_thd_db(0.8), 0.001);
  ASSERT_NEAR(rig_output(engine, PH_OUT_MEAS_THD_DB), cubic_thd_db(0.8), 0.001);
  ASSERT_NEAR(rig_output(engine, PH_OUT_DIFFERENCE_DB), 0.0, 0.001);
  ph_engine_free(engine);
}
END_TEST

START_TEST(a_locked_reading_is_never_of_a_change)
{
  const size_t frames = 3 * (size_t)RATE;
  const size_t step_at = 48000U + 480U * (size_t)_i;
  const PhSettings settings = cubic_settings();
  PhEngine* const engine = rig_engine(RATE, &settings);
  float* const samples = rig_sine(frames, 997.0 / RATE, 0.02, 0.0);
  for (size_t n = step_at; n < frames; ++n) {
    samples[n] *= 1.5F;
  }
  for (size_t at = 0; at < frames; at += 240) {
    rig_process(engine, samples + at, 240);
    const double thd_db = rig_output(engine, PH_OUT_MEAS_THD_DB);
    if (rig_output(engine, PH_OUT_LOCKED) > 0.0) {
      ASSERT_BELOW(fmin(fabs(thd_db - cubic_thd_db(0.02)),
                        fabs(thd_db - cubic_thd_db(0.03))),
                   0.01);
    }
  }
  ASSERT_NEAR(rig_output(engine, PH_OUT_MEAS_THD_DB), cubic_thd_db(0.03), 0.01);
  ph_engine_free(engine);
  free(samples);
}
END_TEST

START_TEST(music_and_silence_clear_the_readings)
{
  const PhSettings settings = cubic_settings();
  PhEngine* const engine = rig_engine(RATE, &settings);
  run_sine(engine, RATE, 440.0, 0.9, 1.5);
  ASSERT_NEAR(rig_output(engine, PH_OUT_LOCKED), 1.0, 0.0);

  TestRandom random = 1;
  static float noise[48000];
  for (int n = 0; n < 48000; ++n) {
    noise[n] = (float)test_uniform(&random, -0.5, 0.5);
  }
  rig_process(engine, noise, 48000);
  ASSERT_NEAR(rig_output(engine, PH_OUT_LOCKED), 0.0, 0.0);
  ASSERT_NEAR(rig_output(engine, PH_OUT_MEAS_THD_DB), -200.0, 0.0);
  ASSERT_NEAR(rig_output(engine, PH_OUT_MEAS_H1), -200.0, 0.0);
  ASSERT_NEAR(rig_output(engine, PH_OUT_DIFFERENCE_DB), 0.0, 0.0);
  ASSERT_NEAR(rig_output(engine, PH_OUT_PRED_THD_DB), cubic_thd_db(0.5), 0.01);

  run_sine(engine, RATE, 440.0, 0.0, 1.0);
  ASSERT_NEAR(rig_output(engine, PH_OUT_PRED_LEVEL), -12.0, 1e-5);
  ph_engine_free(engine);
}
END_TEST

START_TEST(a_costly_prediction_follows_music_less_often)
{
  PhSettings settings = cubic_settings();
  settings.path.drive_db = _i ? 24.0 : 0.0;
  settings.path.bias.follow = _i ? 0.5 : 0.0;
  PhEngine* const engine = rig_engine(RATE, &settings);

  // Noise that grows for 6 s, in which the meter ends about 24 frames.
  TestRandom random = 1;
  int renewals = 0;
  for (int block = 0; block < 60; ++block) {
    float noise[4800];
    for (int n = 0; n < COUNT(noise); ++n) {
      noise[n] =
        (float)((0.2 + 0.01 * block) * test_uniform(&random, -1.0, 1.0));
    }
    const double before_db = rig_output(engine, PH_OUT_PRED_LEVEL);
    rig_process(engine, noise, COUNT(noise));
    renewals += rig_output(engine, PH_OUT_PRED_LEVEL) != before_db;
  }
  ck_assert_int_ge(renewals, _i ? 3 : 20);
  ck_assert_int_le(renewals, _i ? 6 : 26);
  ph_engine_free(engine);
}
END_TEST

START_TEST(the_inputs_fundamental_counts_however_weak)
{
  PhSettings settings = ph_settings_default();
  settings.path.curve = (PhPoly){PH_BASIS_CHEBYSHEV, {0, 0.1 * _i, 0, 0.5}};
  PhEngine* const engine = rig_engine(RATE, &settings);
  run_sine(engine, RATE, 997.0, 1.0, 1.5);
  const double expected =
    _i ? ph_to_db(5.0) : (double)ph_output_control(PH_OUT_MEAS_THD_DB)->max;
  ASSERT_NEAR(rig_output(engine, PH_OUT_MEAS_FREQ), 997.0, 1e-3);
  ASSERT_NEAR(rig_output(engine, PH_OUT_MEAS_THD_DB), expected, 0.001);
  ASSERT_NEAR(rig_output(engine, PH_OUT_PRED_THD_DB), expected, 0.001);
  ASSERT_NEAR(rig_output(engine, PH_OUT_DIFFERENCE_DB), _i ? 0.0 : 320.0,
              0.001);
  ph_engine_free(engine);
}
END_TEST

START_TEST(the_meter_can_be_off_and_the_plugin_bypassed)
{
  PhSettings settings = cubic_settings();
  settings.use_tone = true;
  settings.meter = false;
  PhEngine* const engine = rig_engine(RATE, &settings);
  run_sine(engine, RATE, 440.0, 0.5, 1.5);
  ASSERT_NEAR(rig_output(engine, PH_OUT_LOCKED), 0.0, 0.0);
  ASSERT_NEAR(rig_output(engine, PH_OUT_PRED_THD_DB),
              cubic_thd_db(ph_from_db(-12.0)), 0.001);

  settings.meter = true;
  settings.enabled = false;
  ph_engine_set(engine, &settings);
  run_sine(engine, RATE, 440.0, 0.5, 1.5);
  ASSERT_NEAR(rig_output(engine, PH_OUT_MEAS_FREQ), 440.0, 1e-3);
  ASSERT_NEAR(rig_output(engine, PH_OUT_PRED_H1), ph_to_db(0.5), 1e-4);
  ASSERT_NEAR(rig_output(engine, PH_OUT_PRED_THD_DB), -200.0, 0.0);
  ph_engine_free(engine);
}
END_TEST

START_TEST(a_burst_is_predicted_as_a_sine_at_its_peak)
{
  PhSettings settings = cubic_settings();
  settings.use_tone = true;
  settings.tone.wave = PH_WAVE_BURST;
  settings.tone.amplitude = 0.5;
  PhEngine* const engine = rig_engine(RATE, &settings);
  run_sine(engine, RATE, 440.0, 0.0, 1.5);
  ASSERT_NEAR(rig_output(engine, PH_OUT_PRED_THD_DB), cubic_thd_db(0.5), 0.001);
  ASSERT_NEAR(rig_output(engine, PH_OUT_LOCKED), 0.0, 0.0);
  ph_engine_free(engine);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("monitor");
  tcase_add_test(tests, a_sine_is_predicted_before_any_audio);
  tcase_add_loop_test(
    tests, an_input_tone_settles_within_1_5_s_whenever_it_starts, 0, 24);
  tcase_add_loop_test(tests, a_locked_reading_is_never_of_a_change, 0, 25);
  tcase_add_test(tests, music_and_silence_clear_the_readings);
  tcase_add_loop_test(tests, the_inputs_fundamental_counts_however_weak, 0, 2);
  tcase_add_loop_test(tests, a_costly_prediction_follows_music_less_often, 0,
                      2);
  tcase_add_test(tests, the_meter_can_be_off_and_the_plugin_bypassed);
  tcase_add_test(tests, a_burst_is_predicted_as_a_sine_at_its_peak);
  return test_run("monitor", tests);
}
