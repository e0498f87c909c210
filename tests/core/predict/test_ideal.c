#include "core/controls/settings.h"
#include "core/math/constants.h"
#include "core/predict/predictor.h"
#include "core/text/function.h"
#include "tests/core/quadrature.h"
#include "tests/core/random_path.h"
#include "tests/core/simulation.h"
#include "tests/support/runner.h"

#include <stdlib.h>

static PhPredictor* predictor;

static const PhPrediction*
predict(const PhTone* tone, const PhPath* path)
{
  ph_predictor_free(predictor);
  predictor = ph_predictor_new(48000.0);
  return ph_predictor_run(predictor, tone, path);
}

START_TEST(sine_past_the_limit_agrees_with_quadrature)
{
  static const double most_db[] = {0.001, 1.0, 12.0, 48.0};
  TestRandom random = (TestRandom)_i;
  PhTone tone = ph_tone_default();
  PhPath path = ph_path_default();
  path.curve = random_poly(&random, (PhBasis)(_i / 4 % 2), 1 + _i / 4, 1.0);
  tone.amplitude =
    ph_from_db(most_db[_i % 4] * test_uniform(&random, 0.5, 1.0));
  tone.phase_rad = test_uniform(&random, -PH_PI, PH_PI);

  const PhPrediction* const result = predict(&tone, &path);
  double complex expected[21];
  quadrature_harmonics(&tone, &path.curve, 20, expected);
  ck_assert_int_eq(result->method, PH_METHOD_PARSEVAL);
  ck_assert_int_eq(result->ideal.count, 20);
  ASSERT_NEAR(result->ideal.dc, creal(expected[0]), 1e-11);
  for (int k = 1; k <= 20; ++k) {
    ASSERT_BELOW(cabs(result->ideal.h[k] - expected[k]), 1e-11);
  }
}
END_TEST

START_TEST(any_wave_curve_limit_and_filter)
{
  TestRandom random = (TestRandom)_i;
  PhTone tone = ph_tone_default();
  tone.wave = (PhWave)(_i % 6);
  tone.duty = test_uniform(&random, 0.01, 0.99);
  tone.shape = _i % 12 == 5 ? ph_wave_shape(_i / 12 % PH_SHAPE_COUNT)
                            : random_poly(&random, PH_BASIS_POWER, 16, 1.0);

  PhPath path = ph_path_default();
  path.curve =
    random_poly(&random, PH_BASIS_CHEBYSHEV, test_integer(&random, 1, 16), 0.2);
  path.curve.c[1] = 1.0;
  path.drive_db = test_uniform(&random, -9.0, 9.0);
  path.filter = (PhFilterSpec){
    (PhFilterType)(_i / 6 % 3), 997.0 * exp(test_uniform(&random, -0.2, 2.0)),
    test_integer(&random, 1, 14), exp(test_uniform(&random, -1.5, 1.5))};
  ASSERT_NEAR(predict(&tone, &path)->ideal.thd / quadrature_thd(&tone, &path),
              1.0, 1e-7);
}
END_TEST

START_TEST(the_whole_path_agrees_with_a_simulation)
{
  TestRandom random = (TestRandom)_i;
  PhTone tone = ph_tone_default();
  tone.wave = (PhWave)(_i % 5);
  tone.duty = 0.3;
  tone.amplitude = test_uniform(&random, 0.1, 1.0);
  tone.phase_rad = test_uniform(&random, -PH_PI, PH_PI);

  PhPath path = ph_path_default();
  path.curve = random_poly(&random, PH_BASIS_POWER, 5, 0.3);
  path.curve.c[1] = 1.0;
  path.drive_db = test_uniform(&random, -12.0, 12.0);
  test_random_stages(&random, tone.freq_hz, &path);
  path.pre = _i / 5 % 2 ? path.pre : (PhEqSpec){0};
  path.post = _i / 5 % 3 ? path.post : (PhEqSpec){0};
  path.bias.follow = _i >= 20 ? test_uniform(&random, -1.0, 1.0) : 0.0;
  path.bias.time_ms = test_uniform(&random, 0.1, 1.0);

  double complex expected[9];
  const double thd = test_simulate(&tone, &path, 8, expected);
  const PhPrediction* const result = predict(&tone, &path);
  ck_assert((result->method == PH_METHOD_NUMERICAL) ==
            (_i >= 20 || (_i / 5 % 2 && tone.wave != PH_WAVE_SINE)));
  ASSERT_NEAR(result->ideal.thd / thd, 1.0, 1e-5);
  for (int k = 0; k <= 8; ++k) {
    ASSERT_BELOW(cabs(ph_spectrum_at(&result->ideal, k) - expected[k]),
                 1e-5 * cabs(expected[1]));
  }
}
END_TEST

/// The ideal spectrum of a function itself, to be freed.
static PhSpectrum*
predict_function(const char* text, const PhTone* tone, const PhPath* path)
{
  static PhPiecewise function;
  PhWords message;
  const PhPrediction* const limited = predict(tone, path);
  ck_assert(!ph_parse_function(text, limited->ideal_low, limited->ideal_high,
                               &function, &message)
               .problem);
  return ph_ideal_of_function(
    &(PhIdealJob){*tone, *path, &function, 16, PH_FULL_TOLERANCE});
}

static const double levels_db[] = {-100.0, -20.0, 0.0, 30.0};

START_TEST(functions_have_their_textbook_thd_at_any_level)
{
  PhTone tone = ph_tone_default();
  tone.amplitude = ph_from_db(levels_db[_i]);
  const PhPath path = ph_path_default();
  PhSpectrum* const rectified = predict_function("max(0, x)", &tone, &path);
  PhSpectrum* const square = predict_function("sign(x)", &tone, &path);
  ASSERT_NEAR(rectified->thd, sqrt(1.0 - 8.0 / (PH_PI * PH_PI)), 1e-10);
  ASSERT_NEAR(rectified->dc / tone.amplitude, 1.0 / PH_PI, 1e-10);
  ASSERT_NEAR(square->thd, sqrt(PH_PI * PH_PI / 8.0 - 1.0), 1e-10);

  // By the Jacobi-Anger expansion, harmonic k of sin(A·cos θ) is ±2·Jₖ(A).
  PhSpectrum* const folded = predict_function("sin(x)", &tone, &path);
  for (int k = 1; k < 16; k += 2) {
    ASSERT_NEAR(creal(folded->h[k]), (2 - k % 4) * 2.0 * jn(k, tone.amplitude),
                1e-10 * fmin(1.0, tone.amplitude));
  }
  free(rectified);
  free(square);
  free(folded);
}
END_TEST

START_TEST(a_function_takes_the_place_of_the_limit_and_the_curve)
{
  TestRandom random = (TestRandom)_i;
  PhTone tone = ph_tone_default();
  tone.wave = (PhWave)(_i % 6);
  PhPath path = ph_path_default();
  path.curve = (PhPoly){PH_BASIS_POWER, {0.0, 1.0, 0.2}};
  path.drive_db = 9.0;
  test_random_stages(&random, tone.freq_hz, &path);
  path.pre = _i < 6 ? path.pre : (PhEqSpec){0};

  PhSpectrum* const own =
    predict_function("clip(x) + clip(x)^2/5", &tone, &path);
  ASSERT_NEAR(own->thd / predict(&tone, &path)->ideal.thd, 1.0, 1e-8);
  free(own);
}
END_TEST

START_TEST(each_wave_has_its_phase_and_dc)
{
  PhTone tone = ph_tone_default();
  const PhPath path = ph_path_default();
  tone.wave = (PhWave)_i;
  tone.duty = 0.3;
  tone.phase_rad = 1.0;
  tone.amplitude = 0.5;

  const PhSpectrum* const ideal = &predict(&tone, &path)->ideal;
  double complex expected[17];
  quadrature_harmonics(&tone, &path.curve, 16, expected);
  ASSERT_NEAR(ideal->dc, creal(expected[0]), 1e-11);
  for (int k = 1; k <= 16; ++k) {
    ASSERT_BELOW(cabs(ideal->h[k] - expected[k]), 1e-11);
  }
}
END_TEST

START_TEST(a_slight_clip_keeps_its_digits)
{
  // Two parabolic caps of height d and half-width √(2d) hold the distortion.
  const double d = 1e-8;
  PhTone tone = ph_tone_default();
  const PhPath path = ph_path_default();
  tone.amplitude = 1.0 + d;
  const double expected = d * sqrt(32.0 * sqrt(2.0 * d) / (15.0 * PH_PI));
  ASSERT_NEAR(predict(&tone, &path)->ideal.thd / expected, 1.0, 1e-3);
}
END_TEST

START_TEST(no_fundamental_has_no_thd)
{
  PhTone tone = ph_tone_default();
  PhPath path = ph_path_default();
  tone.wave = (PhWave)(_i % 3);
  path.drive_db = _i < 3 ? 0.0 : 6.0;
  path.filter.type = (PhFilterType)(_i % 2);
  path.curve = (PhPoly){PH_BASIS_POWER, {0, 0, 1}};
  const PhPrediction* const result = predict(&tone, &path);
  ck_assert(isnan(result->ideal.thd));
  ck_assert(isnan(result->predicted.thd));
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("ideal");
  tcase_add_loop_test(tests, sine_past_the_limit_agrees_with_quadrature, 0,
                      4 * PH_MAX_DEGREE);
  tcase_add_loop_test(tests, any_wave_curve_limit_and_filter, 0, 108);
  tcase_add_loop_test(tests, the_whole_path_agrees_with_a_simulation, 0, 30);
  tcase_add_loop_test(tests, functions_have_their_textbook_thd_at_any_level, 0,
                      COUNT(levels_db));
  tcase_add_loop_test(
    tests, a_function_takes_the_place_of_the_limit_and_the_curve, 0, 12);
  tcase_add_loop_test(tests, each_wave_has_its_phase_and_dc, 0, 6);
  tcase_add_test(tests, a_slight_clip_keeps_its_digits);
  tcase_add_loop_test(tests, no_fundamental_has_no_thd, 0, 6);
  return test_run("ideal", tests);
}
