#include "core/controls/settings.h"
#include "core/fit/fit_sine.h"
#include "tests/core/fit/devices.h"
#include "tests/support/runner.h"

#include <math.h>
#include <stdlib.h>

#define FRAMES ((size_t)19200)

/// Filters settle in this many frames, which are not fitted.
#define SETTLE ((size_t)32000)

static PhFit fit;

static double*
reply(TestCurve curve, double freq_hz, double level_db)
{
  double* const samples =
    test_sine(SETTLE + FRAMES, freq_hz, test_gain(level_db), 0.7);
  test_apply(curve, samples, SETTLE + FRAMES);
  return samples;
}

/// Fits the samples, and frees them.
static PhFitStatus
run_fit(double* samples, double level_db, int degree)
{
  const PhSineRecording recording = {samples + SETTLE, FRAMES, TEST_RATE_HZ,
                                     test_gain(level_db), 0.0};
  const PhFitStatus status = ph_fit_sine(&fit, &recording, degree);
  free(samples);
  return status;
}

static double
identity(double x)
{
  return x;
}

START_TEST(a_polynomial_is_recovered)
{
  ck_assert_int_eq(run_fit(reply(test_cubic, 997.0, -3.0), -3.0, 0),
                   PH_FIT_DONE);
  ck_assert_int_eq(fit.degree, 3);
  ASSERT_NEAR(fit.path.drive_db, 3.0, 0.0);
  ASSERT_BELOW(test_db(fit.residual), -150.0);
  test_assert_same_curve(&fit, test_cubic, 1.0, 1e-8);
}
END_TEST

START_TEST(every_level_claimed_is_right)
{
  static const double freqs_hz[] = {997.0, 1000.0, 211.0};
  static const double noises[] = {0.0, 1.5e-5, 1e-3};
  const TestDevice* const device = &test_devices[_i % TEST_DEVICE_COUNT];
  const int freq = _i / TEST_DEVICE_COUNT % 3;
  const int noise = _i / TEST_DEVICE_COUNT / 3;
  double* const samples = reply(device->curve, freqs_hz[freq], -1.0);
  test_add_noise(samples, SETTLE + FRAMES, noises[noise], (uint64_t)_i);

  ck_assert_int_eq(run_fit(samples, -1.0, 0), PH_FIT_DONE);
  ck_assert_int_eq(fit.memory, PH_MEMORY_NONE);
  test_assert_range_holds(&fit, device->curve);
  if (noise < 2) {
    ck_assert(fit.corner == !device->smooth);
  }
  if (noise < 2 && device->smooth) {
    ASSERT_BELOW(fit.from_db, -12.0);
    ASSERT_NEAR(fit.to_db, -1.0, 0.0);
  }
}
END_TEST

START_TEST(a_low_degree_narrows_the_range)
{
  ck_assert_int_eq(run_fit(reply(tanh, 997.0, -1.0), -1.0, 5), PH_FIT_DONE);
  ck_assert_int_eq(fit.degree, 5);
  ck_assert_int_gt(fit.best_degree, 9);
  ASSERT_BELOW(-fit.from_db, 6.0);
  test_assert_range_holds(&fit, tanh);
}
END_TEST

START_TEST(aliases_stand_in_for_harmonics_above_the_band)
{
  ck_assert_int_eq(run_fit(reply(tanh, 4987.0, -1.0), -1.0, 0), PH_FIT_DONE);
  ck_assert_int_eq(fit.aliasing, PH_ALIASING_PRESENT);
  ck_assert(!fit.cut_short);
  test_assert_same_curve(&fit, tanh, 1.0, 1e-6);
}
END_TEST

static PhPath
quintic_path(void)
{
  PhPath path = ph_path_default();
  path.curve = (PhPoly){PH_BASIS_POWER, {0.0, 1.0, 0.1, -0.3, 0.05, 0.1}};
  return path;
}

static double
quintic(double x)
{
  return x * (1.0 + x * (0.1 + x * (-0.3 + x * (0.05 + x * 0.1))));
}

START_TEST(the_engine_s_own_curve_is_recovered_through_its_dc_block)
{
  const PhPath path = quintic_path();
  double* const samples = reply(identity, _i ? 40.0 : 997.0, -1.0);
  test_engine(&path, TEST_RATE_HZ, samples, SETTLE + FRAMES);
  ck_assert_int_eq(run_fit(samples, -1.0, 0), PH_FIT_DONE);
  ck_assert_int_eq(fit.memory, PH_MEMORY_NONE);
  ck_assert_int_eq(fit.degree, 5);
  ASSERT_NEAR(fit.dc_block_hz, 5.0, 0.02);
  test_assert_same_curve(&fit, quintic, 1.0, 1e-5);
}
END_TEST

START_TEST(a_settling_dc_block_is_no_part_of_the_residual)
{
  // The DC block starts from rest. The noise is 80 dB under full scale.
  double* const samples = reply(quintic, 997.0, -1.0);
  const double pole = exp(-2.0 * M_PI * 5.0 / TEST_RATE_HZ);
  double mean = 0.0;
  for (size_t i = SETTLE; i < SETTLE + FRAMES; ++i) {
    mean = pole * mean + (1.0 - pole) * samples[i];
    samples[i] -= mean;
  }
  double power = 0.0;
  for (size_t i = SETTLE; i < SETTLE + FRAMES; ++i) {
    power += samples[i] * samples[i] / (double)FRAMES;
  }
  test_add_noise(samples, SETTLE + FRAMES, 1e-4, 3);

  ck_assert_int_eq(run_fit(samples, -1.0, 0), PH_FIT_DONE);
  ASSERT_NEAR(test_db(fit.residual), test_db(1e-4 / sqrt(power)), 0.2);
}
END_TEST

START_TEST(harmonics_lost_above_the_band_are_reported)
{
  const PhPath path = quintic_path();
  double* const samples = reply(identity, 4987.0, -1.0);
  test_engine(&path, TEST_RATE_HZ, samples, SETTLE + FRAMES);
  ck_assert_int_eq(run_fit(samples, -1.0, 0), PH_FIT_DONE);
  ck_assert(fit.cut_short);
  ck_assert(isnan(fit.from_db));
}
END_TEST

START_TEST(a_filter_is_reported_as_memory)
{
  double* const samples = reply(tanh, 997.0, -1.0);
  test_low_pass(samples, SETTLE + FRAMES, 0.3);
  ck_assert_int_eq(run_fit(samples, -1.0, 0), PH_FIT_DONE);
  ck_assert_int_eq(fit.memory, PH_MEMORY_PHASE);
  ck_assert(isnan(fit.from_db));
}
END_TEST

START_TEST(a_clean_device_has_degree_one)
{
  double* const samples = reply(identity, 997.0, -6.0);
  test_add_noise(samples, SETTLE + FRAMES, 1e-4, 3);
  ck_assert_int_eq(run_fit(samples, 0.0, 0), PH_FIT_DONE);
  ck_assert_int_eq(fit.degree, 1);
  ASSERT_NEAR(fit.path.gain_db, -6.0, 1e-3);
  ASSERT_NEAR(test_db(fit.residual), -80.0 + 9.01, 0.1);
  ck_assert(isnan(fit.from_db));
}
END_TEST

START_TEST(what_cannot_be_fitted_is_refused)
{
  double* const noise = test_samples(SETTLE + FRAMES);
  test_add_noise(noise, SETTLE + FRAMES, 0.1, 4);
  ck_assert_int_eq(run_fit(noise, -1.0, 0), PH_FIT_NO_TONE);
  ck_assert_int_eq(run_fit(reply(identity, 15000.0, -1.0), -1.0, 0),
                   PH_FIT_NO_HARMONICS);
  ck_assert_int_eq(run_fit(reply(tanh, 997.0, -60.0), -60.0, 0),
                   PH_FIT_BAD_PEAK);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("fit_sine");
  tcase_add_test(tests, a_polynomial_is_recovered);
  tcase_add_loop_test(tests, every_level_claimed_is_right, 0,
                      9 * TEST_DEVICE_COUNT);
  tcase_add_test(tests, a_low_degree_narrows_the_range);
  tcase_add_test(tests, aliases_stand_in_for_harmonics_above_the_band);
  tcase_add_loop_test(
    tests, the_engine_s_own_curve_is_recovered_through_its_dc_block, 0, 2);
  tcase_add_test(tests, a_settling_dc_block_is_no_part_of_the_residual);
  tcase_add_test(tests, harmonics_lost_above_the_band_are_reported);
  tcase_add_test(tests, a_filter_is_reported_as_memory);
  tcase_add_test(tests, a_clean_device_has_degree_one);
  tcase_add_test(tests, what_cannot_be_fitted_is_refused);
  return test_run("fit_sine", tests);
}
