// Predictions against an outside measurement of the engine's audio.

#include "core/math/constants.h"
#include "core/predict/predictor.h"
#include "tests/core/quadrature.h"
#include "tests/core/random_path.h"
#include "tests/core/rig.h"
#include "tests/support/reference.h"
#include "tests/support/runner.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct {
  double predicted_db;
  double measured_db;
} Thds;

/// Runs the test tone; checks both ports, and every harmonic of the prediction.
static Thds
check_tone(double rate_hz, const PhSettings* settings, double tolerance_db)
{
  const double freq_hz = settings->tone.freq_hz;
  const size_t kept = (size_t)(rate_hz * fmax(0.3, 22.0 / freq_hz));
  const size_t frames = (size_t)(1.5 * rate_hz);
  float* const samples = rig_allocate(frames, sizeof(float));
  PhEngine* const engine = rig_engine(rate_hz, settings);
  rig_process(engine, samples, frames);

  TestSignal* const signal =
    test_signal_from_floats(samples + frames - kept, kept, rate_hz);
  const double thd_db = test_signal_thd_db(signal, freq_hz);
  ck_assert_msg(thd_db > -101.0, "The case is too clean, at %g dB", thd_db);
  ASSERT_NEAR(rig_output(engine, PH_OUT_LOCKED), 1.0, 0.0);
  ASSERT_NEAR(rig_output(engine, PH_OUT_PRED_THD_DB), thd_db, tolerance_db);
  ASSERT_NEAR(rig_output(engine, PH_OUT_MEAS_THD_DB), thd_db, tolerance_db);
  printf("error_db %s %.6f %.6f\n", tcase_name(),
         fabs(rig_output(engine, PH_OUT_PRED_THD_DB) - thd_db),
         fabs(rig_output(engine, PH_OUT_MEAS_THD_DB) - thd_db));

  const double first_db = test_signal_level_db(signal, freq_hz);
  for (int k = 1;
       k <= PH_MAX_DEGREE && k * freq_hz < 0.45 * fmin(rate_hz, 44100.0); ++k) {
    const double level_db = test_signal_level_db(signal, k * freq_hz);
    if (level_db > first_db + fmax(thd_db - 20.0, -100.0)) {
      ASSERT_NEAR(rig_output(engine, PH_OUT_PRED_H1 + k - 1), level_db,
                  tolerance_db);
      ASSERT_NEAR(rig_output(engine, PH_OUT_MEAS_H1 + k - 1), level_db,
                  tolerance_db);
    }
  }

  const Thds thds = {rig_output(engine, PH_OUT_PRED_THD_DB),
                     rig_output(engine, PH_OUT_MEAS_THD_DB)};
  test_signal_free(signal);
  ph_engine_free(engine);
  free(samples);
  return thds;
}

static PhSettings
tone_settings(PhWave wave, double freq_hz, double level_db)
{
  PhSettings settings = ph_settings_default();
  settings.use_tone = true;
  settings.tone.wave = wave;
  settings.tone.freq_hz = freq_hz;
  settings.tone.amplitude = ph_from_db(level_db);
  return settings;
}

static const double rates[] = {44100.0, 48000.0, 96000.0};

START_TEST(sine_inside_the_limit)
{
  TestRandom random = (TestRandom)_i;
  PhSettings settings =
    tone_settings(PH_WAVE_SINE, 20.0 * pow(491.3, _i / 39.0),
                  test_uniform(&random, -20.0, 0.0));
  settings.path.drive_db =
    -ph_to_db(settings.tone.amplitude) - test_uniform(&random, 0.0, 3.0);
  settings.path.mix = test_uniform(&random, 0.8, 1.0);
  settings.path.gain_db = test_uniform(&random, -20.0, 6.0);
  settings.path.dc_block = _i % 2;

  const double size = ph_from_db(-15.0 - 20.0 * (_i % 5));
  settings.path.curve =
    random_poly(&random, PH_BASIS_CHEBYSHEV, 16, 0.1 * size);
  settings.path.curve.c[1] = 1.0;
  settings.path.curve.c[2] = size;
  check_tone(rates[_i % 3], &settings, 0.01);
}
END_TEST

// When a period is a few whole samples, every rounding error repeats with it
// and so lies on a harmonic. No prediction can know those errors.
static const double short_periods[] = {5, 6, 8, 12, 16, 24, 48, 96};

START_TEST(sine_of_a_short_period)
{
  TestRandom random = (TestRandom)_i;
  PhSettings settings =
    tone_settings(PH_WAVE_SINE, 48000.0 / short_periods[_i % 8],
                  test_uniform(&random, -6.0, 0.0));
  settings.path.curve.c[2] = 2.0 * ph_from_db(-80.0) / settings.tone.amplitude;
  check_tone(48000.0, &settings, 0.01);
}
END_TEST

static const double drives_db[] = {0.01, 0.1, 1, 6, 20, 48};

START_TEST(sine_past_the_limit_at_every_factor)
{
  static const double freqs_hz[] = {997.0, 3167.3, 441.7, 6089.9};
  const double rate_hz = rates[_i % 3];
  PhSettings settings = tone_settings(PH_WAVE_SINE, freqs_hz[_i % 4], 0.0);
  settings.path.oversampling = 1 << (_i % 5);
  settings.path.drive_db = drives_db[_i / 5];
  if (_i % 2) {
    settings.path.curve =
      (PhPoly){PH_BASIS_POWER, {0, 1.4214, 0.1, -0.7409, 0, 0.3313}};
  }

  PhTone driven = settings.tone;
  driven.amplitude = ph_from_db(settings.path.drive_db);
  const int count = (int)(fmin(20000.0, 0.45 * rate_hz) / driven.freq_hz);
  double complex h[64];
  quadrature_harmonics(&driven, &settings.path.curve, count, h);
  double power = 0.0;
  for (int k = 2; k <= count; ++k) {
    power += ph_norm(h[k]);
  }

  // Where a peak only grazes the limit, single harmonics lie near the noise.
  const Thds thds = check_tone(rate_hz, &settings, _i < 5 ? 0.1 : 0.01);
  const double quadrature_db = ph_to_db(sqrt(power) / cabs(h[1]));
  ASSERT_NEAR(thds.predicted_db, quadrature_db, 0.01);
  ASSERT_NEAR(thds.measured_db, quadrature_db, 0.01);
  ASSERT_NEAR(thds.predicted_db, thds.measured_db, 0.01);
}
END_TEST

static const double wave_hz[] = {30.0, 203.1, 997.0, 1000.0, 3000.0, 5000.0};

START_TEST(every_wave_curve_and_filter)
{
  TestRandom random = (TestRandom)_i;
  const double freq_hz = wave_hz[_i % 6];
  PhSettings settings = tone_settings((PhWave)(_i / 6 % 6), freq_hz,
                                      test_uniform(&random, -6.0, 0.0));
  settings.tone.duty = test_uniform(&random, 0.01, 0.99);
  settings.tone.shape =
    ph_wave_shape(test_integer(&random, 0, PH_SHAPE_COUNT - 1));
  if (_i / 36 % 2 || settings.tone.wave == PH_WAVE_SINE) {
    settings.path.curve = random_poly(&random, PH_BASIS_CHEBYSHEV, 16, 0.05);
    settings.path.curve.c[1] = 1.0;
    settings.path.drive_db = test_uniform(&random, 0.0, 6.0);
    settings.path.mix = test_uniform(&random, 0.5, 1.0);
  }
  if (_i >= 72) {
    settings.path.filter = (PhFilterSpec){
      (PhFilterType)test_integer(&random, 1, 2),
      freq_hz * test_uniform(&random, 1.0, 2.0), test_integer(&random, 1, 7),
      test_uniform(&random, 0.1, 3.0)};
  }
  check_tone(rates[test_integer(&random, 0, 1)], &settings, 0.01);
}
END_TEST

/// Every wave through both EQs, the bias, the clean share and the wet gain.
static PhSettings
random_settings(int seed)
{
  TestRandom random = (TestRandom)seed;
  const double freq_hz = 40.0 * pow(150.0, test_uniform(&random, 0.0, 1.0));
  PhSettings settings =
    tone_settings((PhWave)(seed % 2 ? 0 : seed / 2 % 6), freq_hz,
                  test_uniform(&random, -24.0, 0.0));
  settings.tone.duty = test_uniform(&random, 0.1, 0.9);
  settings.path.curve = random_poly(&random, PH_BASIS_CHEBYSHEV, 7, 0.1);
  settings.path.curve.c[1] = 1.0;
  settings.path.drive_db = test_uniform(&random, -6.0, 24.0);
  test_random_stages(&random, freq_hz, &settings.path);
  return settings;
}

START_TEST(the_whole_path)
{
  const PhSettings settings = random_settings(_i);
  check_tone(rates[_i % 3], &settings, 0.01);
}
END_TEST

// With a short time, the bias has a ripple that makes harmonics of its own.
START_TEST(a_moving_bias)
{
  PhSettings settings = random_settings(100 + _i);
  settings.path.bias.follow = _i % 4 < 2 ? 0.7 : -1.5;
  settings.path.bias.time_ms = 0.1 * pow(4.0, _i % 5);
  check_tone(rates[_i % 3], &settings, 0.01);
}
END_TEST

START_TEST(auto_gain_sets_the_balance_of_the_mix)
{
  PhSettings settings = random_settings(200 + _i);
  settings.path.auto_gain = true;
  settings.path.mix = 0.5;
  check_tone(48000.0, &settings, 0.01);
}
END_TEST

START_TEST(delta_is_what_no_straight_line_explains)
{
  PhSettings settings = random_settings(300 + _i);
  settings.tone.freq_hz = 997.0;
  settings.path.delta = true;
  float* const samples = rig_allocate(96000, sizeof(float));
  PhEngine* const engine = rig_engine(48000.0, &settings);
  rig_process(engine, samples, 96000);

  // The engine's running regression has a ripple, which the prediction has not.
  TestSignal* const signal =
    test_signal_from_floats(samples + 84000, 12000, 48000.0);
  double strongest_db = PH_FLOOR_DB;
  for (int k = 1; k <= PH_MAX_DEGREE; ++k) {
    strongest_db = fmax(strongest_db, test_signal_level_db(signal, 997.0 * k));
  }
  for (int k = 1; k <= PH_MAX_DEGREE; ++k) {
    ASSERT_NEAR(ph_from_db(rig_output(engine, PH_OUT_PRED_H1 + k - 1)),
                cabs(test_signal_phasor(signal, 997.0 * k)),
                0.01 * ph_from_db(strongest_db));
  }
  test_signal_free(signal);
  ph_engine_free(engine);
  free(samples);
}
END_TEST

// The audio thread gives the predictor a budget for each block. At the lowest
// tone and through every stage, no step may overdraw it by much, and the steps
// must come to what one call gives.
START_TEST(a_prediction_comes_in_short_steps)
{
  PhSettings settings = random_settings(2 * _i);
  settings.tone.freq_hz = 10.0;
  settings.path.bias.follow = _i % 2 ? 0.5 : 0.0;
  settings.path.auto_gain = true;
  PhPredictor* const predictor = ph_predictor_new(48000.0);
  const PhPrediction* prediction =
    ph_predictor_run(predictor, &settings.tone, &settings.path);
  const double ideal = prediction->ideal.thd;
  const double predicted = prediction->predicted.thd;

  ph_predictor_start(predictor, &settings.tone, &settings.path);
  double longest = 0.0;
  do {
    double budget = 1.0;
    prediction = ph_predictor_step(predictor, &budget);
    longest = fmax(longest, 1.0 - budget);
  } while (!prediction);
  ASSERT_BELOW(longest, 25000.0);
  ASSERT_NEAR(prediction->ideal.thd, ideal, 1e-5 * ideal);
  ASSERT_NEAR(prediction->predicted.thd, predicted, 0.0);
  ph_predictor_free(predictor);
}
END_TEST

START_TEST(the_live_ideal_thd_of_a_moving_bias_is_cheap_and_close)
{
  PhSettings settings = random_settings(2 * _i + 1);
  settings.tone.freq_hz = 997.0;
  settings.path.bias.follow = _i % 2 ? 0.5 : -0.5;
  PhPredictor* const predictor = ph_predictor_new(48000.0);
  const double thd =
    ph_predictor_run(predictor, &settings.tone, &settings.path)->ideal.thd;

  double budget = 1.5e6;
  ph_predictor_start(predictor, &settings.tone, &settings.path);
  const PhPrediction* const live = ph_predictor_step(predictor, &budget);
  ck_assert_ptr_nonnull(live);
  ASSERT_NEAR(live->ideal.thd, thd, 1e-4 * thd);
  ph_predictor_free(predictor);
}
END_TEST

START_TEST(aliases_that_land_on_harmonics_are_counted)
{
  TestRandom random = (TestRandom)_i;
  PhSettings settings = tone_settings((PhWave)(_i % 6), 3000.0, -1.0);
  settings.path.oversampling = 1 + _i / 6;
  // Only at 1x does the limit alias.
  settings.path.drive_db = _i < 6 ? 3.0 * (_i % 2) : -3.0;
  settings.path.curve = random_poly(&random, PH_BASIS_CHEBYSHEV, 16, 0.2);
  settings.path.curve.c[1] = 1.0;
  check_tone(48000.0, &settings, 0.01);
}
END_TEST

START_TEST(phases_and_dc_are_those_of_the_audio)
{
  PhSettings settings = tone_settings(PH_WAVE_PULSE, 440.0, -6.0);
  settings.tone.duty = 0.3;
  settings.path.curve = (PhPoly){PH_BASIS_POWER, {0.1, 1, 0.3, -0.2}};
  settings.path.filter = (PhFilterSpec){PH_FILTER_LOWPASS, 1500.0, 3, 1.0};
  settings.path.mix = 0.6;
  settings.path.dc_block = false;
  float* const samples = rig_allocate(48000, sizeof(float));
  PhEngine* const engine = rig_engine(48000.0, &settings);
  rig_process(engine, samples, 48000);

  PhPredictor* const predictor = ph_predictor_new(48000.0);
  const PhSpectrum* const predicted =
    &ph_predictor_run(predictor, &settings.tone, &settings.path)->predicted;
  TestSignal* const signal =
    test_signal_from_floats(samples + 24000, 24000, 48000.0);
  const double first_rad = carg(test_signal_phasor(signal, 440.0));
  ASSERT_NEAR(predicted->dc, 0.5 * creal(test_signal_phasor(signal, 0.0)),
              1e-6);
  ck_assert_int_eq(predicted->count, 45);
  for (int k = 1; k <= predicted->count; ++k) {
    const double complex heard =
      test_signal_phasor(signal, 440.0 * k) * ph_cis(-k * first_rad);
    ASSERT_BELOW(cabs(predicted->h[k] - heard), 1e-6);
  }
  test_signal_free(signal);
  ph_predictor_free(predictor);
  ph_engine_free(engine);
  free(samples);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("predictor");
  tcase_add_loop_test(tests, sine_inside_the_limit, 0, 40);
  tcase_add_loop_test(tests, sine_of_a_short_period, 0, 32);
  tcase_add_loop_test(tests, sine_past_the_limit_at_every_factor, 0,
                      5 * COUNT(drives_db));
  tcase_add_loop_test(tests, every_wave_curve_and_filter, 0,
                      6 * 4 * COUNT(wave_hz));
  tcase_add_loop_test(tests, the_whole_path, 0, 36);
  tcase_add_loop_test(tests, a_moving_bias, 0, 24);
  tcase_add_loop_test(tests, auto_gain_sets_the_balance_of_the_mix, 0, 8);
  tcase_add_loop_test(tests, delta_is_what_no_straight_line_explains, 0, 8);
  tcase_add_loop_test(tests, a_prediction_comes_in_short_steps, 0, 6);
  tcase_add_loop_test(
    tests, the_live_ideal_thd_of_a_moving_bias_is_cheap_and_close, 0, 20);
  tcase_add_loop_test(tests, aliases_that_land_on_harmonics_are_counted, 0, 12);
  tcase_add_test(tests, phases_and_dc_are_those_of_the_audio);
  return test_run("predictor", tests);
}
