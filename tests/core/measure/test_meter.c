#include "core/math/constants.h"
#include "core/measure/meter.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"

#define RATE 48000.0
#define MAX_FRAMES 48000U

static double samples[MAX_FRAMES];
static PhMeter* meter;

static void
add_sine(double cycles_per_frame, double amplitude, double phase_rad)
{
  for (size_t n = 0; n < MAX_FRAMES; ++n) {
    samples[n] +=
      amplitude *
      cos(PH_TAU * fmod(cycles_per_frame * (double)n, 1.0) + phase_rad);
  }
}

static void
add_noise(double peak, TestRandom seed)
{
  for (size_t n = 0; n < MAX_FRAMES; ++n) {
    samples[n] += test_uniform(&seed, -peak, peak);
  }
}

static void
clear(void)
{
  for (size_t n = 0; n < MAX_FRAMES; ++n) {
    samples[n] = 0.0;
  }
}

static const PhMeasurement*
measure(double rate_hz, size_t frames, PhMeterOptions options)
{
  ph_meter_free(meter);
  meter = ph_meter_new(rate_hz, MAX_FRAMES);
  return ph_meter_run(meter, samples, frames, &options);
}

static const PhMeasurement*
measure_steady(double rate_hz, size_t frames, PhMeterOptions options)
{
  const PhMeasurement* const result = measure(rate_hz, frames, options);
  ck_assert_int_eq(result->state, PH_TONE_STEADY);
  return result;
}

START_TEST(a_tenth_of_a_second_is_within_a_thousandth_of_a_db)
{
  TestRandom random = (TestRandom)_i;
  const double freq_hz =
    _i < 14 ? 40.0 : 40.0 * pow(249.0, test_uniform(&random, 0, 1));
  const double thd_db = -20.0 - 20.0 * (_i % 7);
  const double level = test_uniform(&random, 0.05, 1.0);
  const double phase = test_uniform(&random, -PH_PI, PH_PI);
  const int high = test_integer(&random, 2, (int)(20000.0 / freq_hz));
  add_sine(0.0, 0.1, 0.0);
  add_sine(freq_hz / RATE, level, phase);
  add_sine(2 * freq_hz / RATE,
           level * ph_from_db(thd_db) * (high > 2 ? 0.8 : 1.0),
           2 * phase + 1.0);
  add_sine(high * freq_hz / RATE,
           level * ph_from_db(thd_db) * (high > 2 ? 0.6 : 0.0), 0.5);

  const PhMeasurement* const result =
    measure_steady(RATE, 4800, (PhMeterOptions){0});
  ASSERT_NEAR(ph_to_db(result->spectrum.thd), thd_db, 0.001);
  ASSERT_NEAR(ph_to_db(ph_measurement_thdn(result)), thd_db, 0.001);
  ASSERT_NEAR(result->spectrum.freq_hz, freq_hz, 1e-7);
  ASSERT_NEAR(result->spectrum.dc, 0.1, 1e-10);
  ASSERT_NEAR(creal(result->spectrum.h[1]), level, 1e-10);
  ASSERT_NEAR(result->phase_rad, phase, 1e-7);
  ASSERT_NEAR(carg(result->spectrum.h[2]), 1.0, 1e-4);
}
END_TEST

START_TEST(matlabs_example)
{
  add_sine(0.1, 2.0, 0.0);
  add_sine(0.2, 0.01, 0.0);
  add_sine(0.3, 0.005, 0.0);
  ASSERT_NEAR(
    ph_to_db(measure_steady(1000.0, 1000, (PhMeterOptions){0})->spectrum.thd),
    -45.0515, 5e-5);
}
END_TEST

START_TEST(thd_r_is_against_the_whole_signal)
{
  add_sine(997.0 / RATE, 1.0, -0.5 * PH_PI);
  add_sine(1994.0 / RATE, 0.75, -0.5 * PH_PI);
  const PhMeasurement* const result =
    measure_steady(RATE, 16000, (PhMeterOptions){0});
  ASSERT_NEAR(result->spectrum.thd, 0.75, 1e-10);
  ASSERT_NEAR(ph_thd_r(result->spectrum.thd), 0.6, 1e-10);
  ASSERT_NEAR(ph_measurement_sinad_db(result), -ph_to_db(0.6), 1e-6);
}
END_TEST

START_TEST(sixteen_bits_give_98_db)
{
  add_sine(997.0 / RATE, 32767.0, 0.1);
  for (size_t n = 0; n < MAX_FRAMES; ++n) {
    samples[n] = round(samples[n]) / 32768.0;
  }
  const PhMeasurement* const result =
    measure_steady(RATE, 48000, (PhMeterOptions){.bandwidth_hz = 24000.0});
  ASSERT_NEAR(ph_to_db(ph_measurement_thdn(result)), -98.1, 0.1);
}
END_TEST

START_TEST(noise_is_counted_in_the_band_only)
{
  // The few cycles of the second case let the harmonics hide much of the noise.
  const double freq_hz = _i == 0 ? 997.0 : 24.0;
  const double noise_db = 10.0 * log10(2.0 * 1e-8 / 3.0 * 19980.0 / 24000.0);
  add_sine(freq_hz / RATE, 1.0, 0.0);
  add_sine(3.0 * freq_hz / RATE, 0.01, 0.0);
  add_noise(1e-4, 1);
  const PhMeasurement* const result =
    measure_steady(RATE, _i == 0 ? 48000 : 16000, (PhMeterOptions){0});
  ASSERT_NEAR(ph_measurement_snr_db(result), -noise_db, _i == 0 ? 0.1 : 0.5);
  ASSERT_NEAR(ph_measurement_sinad_db(result), 40.0, 0.01);
}
END_TEST

START_TEST(harmonics_left_out_are_noise)
{
  add_sine(1000.0 / RATE, 1.0, 0.0);
  add_sine(2000.0 / RATE, 0.3, 0.0);
  add_sine(20000.0 / RATE, 0.4, 0.0);
  add_sine(21000.0 / RATE, 0.2, 0.0);
  ASSERT_NEAR(measure_steady(RATE, 9000, (PhMeterOptions){0})->spectrum.thd,
              0.5, 1e-9);
  const PhMeasurement* const result =
    measure_steady(RATE, 9000, (PhMeterOptions){.max_harmonic = 5});
  ASSERT_NEAR(result->spectrum.thd, 0.3, 1e-9);
  ASSERT_NEAR(ph_measurement_thdn(result), 0.5, 1e-9);
  ASSERT_NEAR(
    measure_steady(RATE, 9000, (PhMeterOptions){.bandwidth_hz = 22000})
      ->spectrum.thd,
    sqrt(0.29), 1e-9);
}
END_TEST

START_TEST(a_weak_or_missing_fundamental_can_be_named)
{
  add_sine(3.0 * 441.0 / RATE, 0.5, 0.0);
  const PhMeasurement* result =
    measure_steady(RATE, 16000, (PhMeterOptions){.freq_hz = 440.0});
  ASSERT_NEAR(result->spectrum.freq_hz, 441.0, 1e-7);
  ck_assert(isnan(result->spectrum.thd));

  add_sine(441.0 / RATE, 0.25, 0.0);
  result = measure_steady(RATE, 16000, (PhMeterOptions){0});
  ASSERT_NEAR(result->spectrum.freq_hz, 1323.0, 1e-6);
  ASSERT_NEAR(result->submultiple_hz, 441.0, 1e-6);

  result = measure_steady(RATE, 16000, (PhMeterOptions){.freq_hz = 440.0});
  ASSERT_NEAR(result->spectrum.thd, 2.0, 1e-9);
  ASSERT_NEAR(result->submultiple_hz, 0.0, 0.0);
}
END_TEST

START_TEST(what_is_not_a_tone_has_no_thd)
{
  const PhMeterOptions find = {0};
  const PhMeterOptions named = {.freq_hz = 440.0};
  add_sine(0.0, 0.5, 0.0);
  ck_assert_int_eq(measure(RATE, 16000, find)->state, PH_TONE_SILENT);
  ck_assert_int_eq(measure(RATE, 16000, named)->state, PH_TONE_SILENT);

  for (TestRandom seed = 0; seed < 20; ++seed) {
    clear();
    add_noise(0.5, seed);
    for (size_t n = 1; n < MAX_FRAMES && seed % 2; ++n) {
      samples[n] += 0.999 * samples[n - 1];
    }
    ck_assert_int_ne(measure(RATE, 16000, find)->state, PH_TONE_STEADY);
    ck_assert_int_ne(measure(RATE, 16000, named)->state, PH_TONE_STEADY);
  }

  clear();
  add_sine(440.0 / RATE, 0.3, 0.0);
  ck_assert_int_eq(measure(RATE, 300, find)->state, PH_TONE_TOO_SHORT);
  ck_assert_int_eq(measure(RATE, 3, find)->state, PH_TONE_TOO_SHORT);
  add_sine(554.37 / RATE, 0.2, 0.0);
  add_sine(659.26 / RATE, 0.2, 0.0);
  ck_assert_int_eq(measure(RATE, 16000, find)->state, PH_TONE_UNSTEADY);

  clear();
  add_sine(440.0 / RATE, 0.3, 0.0);
  for (size_t n = 0; n < 6000; ++n) {
    samples[n] = 0.0;
  }
  ck_assert_int_eq(measure(RATE, 16000, find)->state, PH_TONE_UNSTEADY);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("meter");
  tcase_add_checked_fixture(tests, clear, NULL);
  tcase_add_loop_test(tests, a_tenth_of_a_second_is_within_a_thousandth_of_a_db,
                      0, 140);
  tcase_add_test(tests, matlabs_example);
  tcase_add_test(tests, thd_r_is_against_the_whole_signal);
  tcase_add_test(tests, sixteen_bits_give_98_db);
  tcase_add_loop_test(tests, noise_is_counted_in_the_band_only, 0, 2);
  tcase_add_test(tests, harmonics_left_out_are_noise);
  tcase_add_test(tests, a_weak_or_missing_fundamental_can_be_named);
  tcase_add_test(tests, what_is_not_a_tone_has_no_thd);
  return test_run("meter", tests);
}
