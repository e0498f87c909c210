#include "core/controls/settings.h"
#include "core/fit/design.h"
#include "tests/core/fit/signals.h"
#include "tests/core/random_path.h"
#include "tests/support/random.h"
#include "tests/support/reference.h"
#include "tests/support/runner.h"

#include <math.h>
#include <stdlib.h>

static PhDrives
find_drives(const PhPoly* curve, double level_db, double thd)
{
  PhPredictor* const predictor = ph_predictor_new(TEST_RATE_HZ);
  PhTone tone = ph_tone_default();
  tone.amplitude = test_gain(level_db);
  PhPath path = ph_path_default();
  path.curve = *curve;
  path.dc_block = false;
  const PhDrives drives = ph_design_drive(predictor, &tone, &path, thd);
  ph_predictor_free(predictor);
  return drives;
}

static bool
design(const PhHarmonicGoal* goal, PhPath* path)
{
  PhPredictor* const predictor = ph_predictor_new(TEST_RATE_HZ);
  const bool done = ph_design_harmonics(predictor, goal, path);
  ph_predictor_free(predictor);
  return done;
}

START_TEST(the_engine_gives_the_harmonics_asked_for)
{
  static const double freqs_hz[] = {997.0, 20.0, 61.0, 1237.0};
  TestRandom random = (TestRandom)_i;
  const double freq_hz = freqs_hz[_i % COUNT(freqs_hz)];
  const double amplitude = test_gain(_i == 0 ? 0.0 : -48.0 * _i / 23.0);
  double asked[PH_TERMS] = {0.0, amplitude};
  for (int i = 0; i < 1 + _i % 5; ++i) {
    asked[test_integer(&random, 2, _i % 2 ? 5 : PH_MAX_DEGREE)] =
      amplitude * test_gain(test_uniform(&random, -100.0, -10.0)) *
      (test_integer(&random, 0, 1) ? 1.0 : -1.0);
  }

  PhPath path = ph_path_default();
  PhHarmonicGoal goal = {.amplitude = amplitude, .freq_hz = freq_hz};
  for (int k = 2; k < PH_TERMS; ++k) {
    goal.ratios[k] = asked[k] / amplitude;
  }
  ck_assert(design(&goal, &path));
  ck_assert(ph_path_fits_controls(&path));

  const size_t settle = 32000;
  const size_t frames = freq_hz < 50.0 ? 60000 : 24000;
  double* const samples = test_sine(settle + frames, freq_hz, amplitude, 0.0);
  test_engine(&path, TEST_RATE_HZ, samples, settle + frames);
  TestSignal* const signal =
    test_signal_new(samples + settle, frames, TEST_RATE_HZ);
  for (int k = 1; k < PH_TERMS; ++k) {
    const double level_db = test_signal_level_db(signal, k * freq_hz);
    if (ph_design_is_fragile(asked, k)) { // As is any that was not asked for
      ASSERT_NEAR(test_gain(level_db), fabs(asked[k]), 1e-6 * amplitude);
    } else {
      ASSERT_NEAR(level_db, test_db(fabs(asked[k])), 0.01);
    }
  }
  test_signal_free(signal);
  free(samples);
}
END_TEST

START_TEST(the_harmonics_are_those_at_the_end_of_the_whole_path)
{
  TestRandom random = (TestRandom)_i;
  PhPath path = ph_path_default();
  test_random_stages(&random, 440.0, &path);
  path.bias.follow = _i % 2 ? 0.2 : 0.0;
  path.bias.time_ms = 10.0;
  path.auto_gain = _i % 3 == 2;
  const PhHarmonicGoal goal = {
    test_gain(-4.0 * _i), 440.0, {[2] = 0.03, [3] = -0.01, [5] = 0.002}, false};
  ck_assert(design(&goal, &path));

  const size_t settle = path.auto_gain ? 192000 : 48000;
  double* const samples = test_sine(settle + 12000, 440.0, goal.amplitude, 0.0);
  test_engine(&path, TEST_RATE_HZ, samples, settle + 12000);
  TestSignal* const signal =
    test_signal_new(samples + settle, 12000, TEST_RATE_HZ);
  for (int k = 2; k <= 5; k += k - 1) {
    ASSERT_NEAR(test_signal_level_db(signal, k * 440.0) -
                  test_signal_level_db(signal, 440.0),
                test_db(fabs(goal.ratios[k])), 0.01);
  }
  test_signal_free(signal);
  free(samples);
}
END_TEST

// At half scale, 0.5·cos θ - 0.005·cos 3θ is x - 0.005·(32x³ - 6x).
START_TEST(a_plain_request_needs_no_drive)
{
  PhPath path = ph_path_default();
  path.oversampling = 1;
  path.dc_block = false;
  ck_assert(design(&(PhHarmonicGoal){0.5, 997.0, {[3] = -0.01}, false}, &path));
  const PhPoly power = ph_poly_to_basis(&path.curve, PH_BASIS_POWER);
  ASSERT_NEAR(path.drive_db, 0.0, 0.0);
  ASSERT_NEAR(path.gain_db, 0.0, 0.0);
  ASSERT_NEAR(power.c[1], 1.03, 1e-14);
  ASSERT_NEAR(power.c[3], -0.16, 1e-14);
}
END_TEST

START_TEST(only_extreme_requests_are_fragile)
{
  const double harmonics[PH_TERMS] = {0,    1.0, 1e-5, 1e-3,       0,
                                      0.01, 0,   1e-5, [16] = 1e-7};
  ck_assert(!ph_design_is_fragile(harmonics, 2));
  ck_assert(!ph_design_is_fragile(harmonics, 3));
  ck_assert(ph_design_is_fragile(harmonics, 16));
  ck_assert(ph_design_is_fragile(
    (const double[PH_TERMS]){0, 1.0, 2e-5, [16] = 0.3}, 2));
}
END_TEST

START_TEST(a_request_beyond_the_controls_is_refused)
{
  PhPath path = ph_path_default();
  ck_assert(
    !design(&(PhHarmonicGoal){1e-5, 997.0, {[16] = 0.01}, false}, &path));
  path.drive_db = 7.0;
  ck_assert(!design(&(PhHarmonicGoal){0.5, 997.0, {[2] = 0.01}, true}, &path));
}
END_TEST

// x + bx² has a THD of ab/2, and x - bx³ one of (a²b/4) / (1 - 3a²b/4).
START_TEST(the_drive_matches_the_formula)
{
  const PhDrives square =
    find_drives(&(PhPoly){PH_BASIS_POWER, {0.0, 1.0, 0.1}}, -6.0, 0.01);
  ck_assert_int_eq(square.count, 1);
  ASSERT_NEAR(square.drives_db[0], test_db(0.2) + 6.0, 1e-5);

  const PhDrives cubic =
    find_drives(&(PhPoly){PH_BASIS_POWER, {0.0, 1.0, 0.0, -0.25}}, 0.0, 0.01);
  ASSERT_NEAR(cubic.drives_db[0], test_db(sqrt(0.16 / 1.03)), 1e-5);
}
END_TEST

// Harmonic 3 of x - 0.1x³ + 0.2x⁵ passes through zero at a² = 0.4, and leaves
// harmonic 5 alone at 0.2%. The dip under 0.2001% is far narrower than a step.
START_TEST(every_drive_is_found_when_thd_dips)
{
  PhPath path = ph_path_default();
  path.curve = (PhPoly){PH_BASIS_POWER, {0.0, 1.0, 0.0, -0.1, 0.0, 0.2}};
  double least_db = 0.0;
  for (int i = 0; i < 200; ++i) {
    least_db = fmin(least_db, test_path_thd_db(&path, -5.5 + 0.01 * i));
  }

  const double target_db = least_db + 0.001;
  const PhDrives drives = find_drives(&path.curve, 0.0, test_gain(target_db));
  ck_assert_int_eq(drives.count, 3);
  ASSERT_BELOW(drives.drives_db[2] - drives.drives_db[1], 0.15);
  for (int i = 0; i < drives.count; ++i) {
    ASSERT_NEAR(test_path_thd_db(&path, drives.drives_db[i]), target_db, 1e-4);
  }
}
END_TEST

START_TEST(a_target_out_of_reach_has_no_drive)
{
  // No clipping passes a square's 48%.
  const PhPoly identity = ph_poly_identity();
  const PhDrives drives = find_drives(&identity, 0.0, 0.6);
  ck_assert_int_eq(drives.count, 0);
  ASSERT_NEAR(drives.most_thd, 0.456, 0.005);

  const PhDrives even =
    find_drives(&(PhPoly){PH_BASIS_POWER, {0.0, 0.0, 1.0}}, -50.0, 0.01);
  ck_assert_int_eq(even.count, 0);
  ck_assert(isnan(even.most_thd));
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("design");
  tcase_add_loop_test(tests, the_engine_gives_the_harmonics_asked_for, 0, 24);
  tcase_add_loop_test(
    tests, the_harmonics_are_those_at_the_end_of_the_whole_path, 0, 12);
  tcase_add_test(tests, a_plain_request_needs_no_drive);
  tcase_add_test(tests, only_extreme_requests_are_fragile);
  tcase_add_test(tests, a_request_beyond_the_controls_is_refused);
  tcase_add_test(tests, the_drive_matches_the_formula);
  tcase_add_test(tests, every_drive_is_found_when_thd_dips);
  tcase_add_test(tests, a_target_out_of_reach_has_no_drive);
  return test_run("design", tests);
}
