#include "core/controls/settings.h"
#include "core/fit/fit_pair.h"
#include "tests/core/fit/devices.h"
#include "tests/support/runner.h"

#include <math.h>
#include <stdlib.h>

#define FRAMES ((size_t)10000)

static PhFit fit;

/// Fits the signals, and frees them.
static PhFitStatus
run_fit(double* dry, double* wet, int degree)
{
  const PhFitStatus status =
    test_fit_pair(&fit, dry, wet, FRAMES,
                  (PhPairOptions){.rate_hz = TEST_RATE_HZ, .degree = degree});
  free(wet);
  free(dry);
  return status;
}

static double*
noise(double delay_frames)
{
  return test_noise(FRAMES, 18000.0, delay_frames);
}

static double*
reply(TestCurve curve, double delay_frames, double gain)
{
  double* const samples = noise(delay_frames);
  for (size_t i = 0; i < FRAMES; ++i) {
    samples[i] = gain * curve(samples[i]);
  }
  return samples;
}

START_TEST(white_noise_through_tanh_fits_at_degree_12)
{
  double* const dry = test_samples(FRAMES);
  double* const wet = test_samples(FRAMES);
  test_add_noise(dry, FRAMES, 0.5, 1);
  for (size_t i = 37; i < FRAMES; ++i) {
    wet[i] = tanh(dry[i - 37]);
  }
  ck_assert_int_eq(run_fit(dry, wet, 12), PH_FIT_DONE);
  ck_assert_int_eq(fit.degree, 12);
  ck_assert_int_eq(fit.aliasing, PH_ALIASING_PRESENT);
  ck_assert(!fit.inverted && !fit.periodic);
  ASSERT_BELOW(test_db(fit.residual), -120.0);
  ASSERT_NEAR(fit.delay_frames, 37.0, 1e-5);
  test_assert_same_curve(&fit, tanh, 1.0, 1e-5);
}
END_TEST

START_TEST(delay_gain_and_polarity_are_found)
{
  static const double cases[][2] = {{100.37, -0.25}, {-812.5, 3.0}};
  const double delay = cases[_i][0];
  const double gain = cases[_i][1];
  ck_assert_int_eq(run_fit(noise(0.0), reply(test_cubic, delay, gain), 0),
                   PH_FIT_DONE);
  ck_assert_int_eq(fit.degree, 3);
  ck_assert(fit.inverted == (gain < 0.0));
  ASSERT_NEAR(fit.delay_frames, delay, 1e-5);
  ASSERT_NEAR(fit.dc_block_hz, 0.0, 0.0);
  ASSERT_BELOW(test_db(fit.residual), -120.0);
  test_assert_same_curve(&fit, test_cubic, gain, 1e-6);
}
END_TEST

START_TEST(a_fractional_delay_after_the_curve_is_found)
{
  enum { REACH = 300 };
  double* const shaped = reply(tanh, 0.0, 1.0);
  double* const wet = test_samples(FRAMES);
  for (int j = -REACH; j <= REACH; ++j) {
    const double angle = 0.5 * TEST_TAU * (j - 0.3);
    const double tap = sin(angle) / angle * pow(cos(0.5 * angle / REACH), 6.0);
    for (int i = 0; i < (int)FRAMES; ++i) {
      wet[i] += i - j >= 0 && i - j < (int)FRAMES ? tap * shaped[i - j] : 0.0;
    }
  }
  free(shaped);
  ck_assert_int_eq(run_fit(noise(0.0), wet, 0), PH_FIT_DONE);
  ASSERT_NEAR(fit.delay_frames, 0.3, 1e-4);
  ASSERT_BELOW(test_db(fit.residual), -100.0);
}
END_TEST

START_TEST(an_oversampled_device_with_a_dc_block_is_recovered)
{
  PhPath path = ph_path_default();
  path.curve = (PhPoly){PH_BASIS_POWER, {0.0, 1.0, 0.1, -0.25}};
  double* const wet = noise(0.25);
  const size_t latency = test_engine(&path, TEST_RATE_HZ, wet, FRAMES);
  ck_assert_int_eq(run_fit(noise(0.0), wet, 0), PH_FIT_DONE);
  ck_assert_int_eq(fit.aliasing, PH_ALIASING_ABSENT);
  ck_assert_int_eq(fit.memory, PH_MEMORY_NONE);
  ASSERT_NEAR(fit.delay_frames, (double)latency + 0.25, 1e-4);
  ASSERT_NEAR(fit.dc_block_hz, 5.0, 0.01);
  ASSERT_BELOW(test_db(fit.residual), -100.0);
  test_assert_same_curve(&fit, test_cubic, 1.0, 1e-4);
}
END_TEST

START_TEST(every_level_claimed_is_right)
{
  const TestDevice* const device = &test_devices[_i];
  double* const wet = reply(device->curve, 5.0, 1.0);
  test_add_noise(wet, FRAMES, _i % 2 ? 1.5e-5 : 0.0, 2);
  ck_assert_int_eq(run_fit(noise(0.0), wet, 0), PH_FIT_DONE);
  ck_assert_int_eq(fit.memory, PH_MEMORY_NONE);
  ck_assert(fit.corner == !device->smooth);
  test_assert_range_holds(&fit, device->curve);
  if (device->smooth) {
    ASSERT_BELOW(fit.from_db, -12.0);
    ASSERT_BELOW(-fit.to_db, 6.0);
  }
}
END_TEST

START_TEST(a_side_that_the_audio_never_reaches_stays_tame)
{
  const TestCurve clipper = test_devices[7].curve;
  double* const dry = noise(0.0);
  double* const wet = test_samples(FRAMES);
  for (size_t i = 0; i < FRAMES; ++i) {
    dry[i] = fmax(dry[i], -0.3);
    wet[i] = clipper(dry[i]);
  }
  ck_assert_int_eq(run_fit(dry, wet, 0), PH_FIT_DONE);
  ASSERT_BELOW(test_db(fit.residual), -40.0);
  for (int i = 0; i <= 50; ++i) {
    ASSERT_BELOW(fabs(ph_fit_eval(&fit, -0.02 * i * fit.peak)), 1.0);
  }
}
END_TEST

static double
square(double x)
{
  return x * x;
}

START_TEST(an_even_curve_is_lined_up)
{
  ck_assert_int_eq(run_fit(noise(0.0), reply(square, 77.0, 1.0), 0),
                   PH_FIT_DONE);
  ASSERT_NEAR(fit.delay_frames, 77.0, 1e-4);
  test_assert_same_curve(&fit, square, 1.0, 1e-6);
}
END_TEST

START_TEST(a_sine_is_lined_up_by_its_start)
{
  double* const dry = test_sine(FRAMES, 997.0, 0.9, -0.25 * TEST_TAU);
  double* const wet = test_samples(FRAMES);
  for (size_t i = 500; i < FRAMES; ++i) {
    wet[i] = -test_cubic(dry[i - 500]);
  }
  ck_assert_int_eq(run_fit(dry, wet, 0), PH_FIT_DONE);
  ck_assert(fit.periodic && fit.inverted);
  ASSERT_NEAR(fit.delay_frames, 500.0, 1e-3);
  test_assert_same_curve(&fit, test_cubic, -1.0, 1e-6);
}
END_TEST

static void
compress(double* samples)
{
  double envelope = 0.2;
  for (size_t i = 0; i < FRAMES; ++i) {
    envelope += 0.001 * (fabs(samples[i]) - envelope);
    samples[i] *= 0.2 / envelope;
  }
}

/// The reply through tanh, recorded on a clock that is faster by `share`.
static double*
drifting_reply(double share)
{
  double* const samples = test_stretched_noise(FRAMES, 18000.0, 0.0, share);
  test_apply(tanh, samples, FRAMES);
  return samples;
}

START_TEST(two_clocks_are_followed)
{
  const double share = _i ? -200e-6 : 3e-6;
  ck_assert_int_eq(run_fit(noise(0.0), drifting_reply(share), 0), PH_FIT_DONE);
  ASSERT_NEAR(fit.drift, share, 1e-6);
  ASSERT_NEAR(fit.delay_frames, 0.0, 0.01);
  test_assert_same_curve(&fit, tanh, 1.0, 0.01);
}
END_TEST

/// Noise of any length, made as it is read.
static bool
read_endless(void* source, long start, long frames, double* samples)
{
  (void)source;
  for (long i = 0; i < frames; ++i) {
    uint64_t bits = (uint64_t)(start + i) * 0x9E3779B97F4A7C15U;
    bits = (bits ^ bits >> 32U) * 0x9E3779B97F4A7C15U;
    samples[i] = ldexp((double)(bits >> 32U), -32) - 0.5;
  }
  return true;
}

static long
frames_held(double seconds)
{
  const PhSignal signal = {read_endless, NULL, lround(seconds * TEST_RATE_HZ)};
  PhExcerpts excerpts;
  ck_assert_int_eq(
    ph_excerpts_read(&excerpts, &signal, &signal, TEST_RATE_HZ, true),
    PH_FIT_DONE);
  ASSERT_NEAR(excerpts.delay.frames, 0.0, 0.01);
  long frames = 0;
  for (int i = 0; i < excerpts.count; ++i) {
    frames += excerpts.list[i].dry.frames + excerpts.list[i].wet.frames;
  }
  ph_excerpts_free(&excerpts);
  return frames;
}

START_TEST(a_long_recording_takes_no_more_memory)
{
  ck_assert_int_eq(frames_held(400.0), frames_held(12.0));
}
END_TEST

START_TEST(memory_is_named)
{
  static const PhMemory memories[] = {PH_MEMORY_FILTER, PH_MEMORY_FILTER,
                                      PH_MEMORY_GAIN, PH_MEMORY_DRIFT,
                                      PH_MEMORY_UNKNOWN};
  double* const wet = _i == 3 ? drifting_reply(400e-6) : reply(tanh, 0.0, 1.0);
  if (_i == 0) {
    test_low_pass(wet, FRAMES, 0.3);
  } else if (_i == 1) {
    test_dc_block(wet, FRAMES, 0.98);
  } else if (_i == 2) {
    compress(wet);
  } else if (_i == 4) {
    test_add_noise(wet, FRAMES, 0.05, 3);
  }
  ck_assert_int_eq(run_fit(noise(0.0), wet, 0), PH_FIT_DONE);
  ck_assert_int_eq(fit.memory, memories[_i]);
  ck_assert(isnan(fit.from_db));
}
END_TEST

START_TEST(what_cannot_be_fitted_is_refused)
{
  double* const other = test_samples(FRAMES);
  test_add_noise(other, FRAMES, 0.1, 4);
  ck_assert_int_eq(run_fit(noise(0.0), other, 0), PH_FIT_UNRELATED);
  ck_assert_int_eq(run_fit(noise(0.0), test_samples(FRAMES), 0),
                   PH_FIT_UNRELATED);
  ck_assert_int_eq(run_fit(test_samples(FRAMES), noise(0.0), 0),
                   PH_FIT_NO_SIGNAL);

  double brief[100] = {1.0};
  ck_assert_int_eq(test_fit_pair(&fit, brief, brief, 100,
                                 (PhPairOptions){.rate_hz = TEST_RATE_HZ}),
                   PH_FIT_TOO_SHORT);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("fit_pair");
  tcase_add_test(tests, white_noise_through_tanh_fits_at_degree_12);
  tcase_add_loop_test(tests, delay_gain_and_polarity_are_found, 0, 2);
  tcase_add_test(tests, a_fractional_delay_after_the_curve_is_found);
  tcase_add_test(tests, an_oversampled_device_with_a_dc_block_is_recovered);
  tcase_add_loop_test(tests, every_level_claimed_is_right, 0,
                      TEST_DEVICE_COUNT);
  tcase_add_test(tests, a_side_that_the_audio_never_reaches_stays_tame);
  tcase_add_test(tests, an_even_curve_is_lined_up);
  tcase_add_test(tests, a_sine_is_lined_up_by_its_start);
  tcase_add_loop_test(tests, two_clocks_are_followed, 0, 2);
  tcase_add_test(tests, a_long_recording_takes_no_more_memory);
  tcase_add_loop_test(tests, memory_is_named, 0, 5);
  tcase_add_test(tests, what_cannot_be_fitted_is_refused);
  return test_run("fit_pair", tests);
}
