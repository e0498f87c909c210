#include "core/dsp/cascade.h"
#include "core/dsp/generator.h"
#include "core/math/constants.h"
#include "tests/core/quadrature.h"
#include "tests/core/rig.h"
#include "tests/support/reference.h"
#include "tests/support/runner.h"

#include <stdlib.h>

static double*
generate(const PhTone* tone, double rate_hz, size_t frames)
{
  double* const samples = rig_allocate(frames, sizeof(double));
  PhGenerator generator;
  ph_generator_start(&generator, tone, rate_hz);
  ph_generator_run(&generator, samples, frames);
  return samples;
}

START_TEST(registers_are_the_stirling_numbers)
{
  // Rows 3 and 5 of OEIS A019538.
  const double rows[2][6] = {{0, 1, 6, 6}, {0, 1, 30, 150, 240, 120}};
  for (int row = 0; row < 2; ++row) {
    PhPoly power = {PH_BASIS_POWER, {0}};
    power.c[3 + 2 * row] = 1.0;
    PhCascade cascade;
    ph_cascade_seed(&cascade, &power, 0.0, 1.0);
    for (int j = 0; j < 6; ++j) {
      ASSERT_NEAR(cascade.registers[j], rows[row][j], 0.0);
    }

    double out[20];
    ph_cascade_run(&cascade, out, 20);
    for (int n = 0; n < 20; ++n) {
      ASSERT_NEAR(out[n], pow(n, 3 + 2 * row), 0.0);
    }
  }
}
END_TEST

START_TEST(band_limit_is_flat_and_then_closed)
{
  PhBandLimit limit;
  ph_band_limit_init(&limit);
  for (int i = 0; i < 40000; ++i) {
    const double ratio = i * 1e-4;
    double complex sum = 0.0;
    for (int j = 0; j < PH_BAND_LIMIT_POLES; ++j) {
      sum += 4.0 * limit.weight[j] / (1.0 + cpow(ratio / limit.pole[j], 2.0));
    }
    ASSERT_NEAR(creal(sum), ph_band_limit_gain(ratio), 1e-12);
    if (ratio <= 1.0 || ratio >= PH_BAND_LIMIT_STOP) {
      ASSERT_NEAR(creal(sum), ratio <= 1.0, 1e-6);
    }
  }
}
END_TEST

static const double sine_hz[] = {10,     20,    997,   1000,
                                 7777.7, 12000, 20000, 23900};

START_TEST(sine_is_within_minus_220_db_of_libm)
{
  PhTone tone = ph_tone_default();
  tone.freq_hz = sine_hz[_i];
  tone.phase_rad = 0.4 * _i;
  double* const samples = generate(&tone, 48000.0, 9600);
  for (int n = 0; n < 9600; ++n) {
    const double cycles = fmod(tone.freq_hz * n, 48000.0) / 48000.0;
    ASSERT_NEAR(samples[n], cos(PH_TAU * cycles + tone.phase_rad), 1e-11);
  }
  free(samples);
}
END_TEST

START_TEST(no_drift_in_an_hour)
{
  // An hour at 8 kHz holds a whole number of cycles of 997 Hz.
  const PhTone tone = ph_tone_default();
  PhGenerator generator;
  ph_generator_start(&generator, &tone, 8000.0);
  static double second[8000];
  for (int s = 0; s <= 3600; ++s) {
    ph_generator_run(&generator, second, 8000);
  }
  for (int n = 0; n < 100; ++n) {
    ASSERT_NEAR(second[n], cos(PH_TAU * 997.0 * n / 8000.0), 1e-8);
  }
}
END_TEST

static const double wave_hz[] = {30.7, 997, 4999.1, 6801, 9123, 10123, 19876};

START_TEST(corners_are_band_limited)
{
  const double rate_hz = _i % 2 ? 44100.0 : 48000.0;
  const int form = _i / COUNT(wave_hz);
  PhTone tone = ph_tone_default();
  tone.wave = form < 4 ? (PhWave)(PH_WAVE_SQUARE + form) : PH_WAVE_POLY;
  tone.freq_hz = wave_hz[_i % COUNT(wave_hz)];
  tone.duty = 0.01;
  tone.phase_rad = 2.0;
  tone.shape = ph_wave_shape((form + 2) % PH_SHAPE_COUNT);
  if (form == 10) { // The wildest shape of degree 16
    tone.shape = (PhPoly){PH_BASIS_CHEBYSHEV, {0}};
    tone.shape.c[16] = 1.0;
  }

  double* const samples = generate(&tone, rate_hz, 65536);
  TestSignal* const signal = test_signal_new(samples, 65536, rate_hz);
  const double fundamental_db = test_signal_level_db(signal, tone.freq_hz);
  ASSERT_BELOW(test_signal_rest_db(signal, tone.freq_hz, rate_hz),
               fundamental_db - 100.0);

  const PhPoly identity = ph_poly_identity();
  double complex ideal[25];
  quadrature_harmonics(&tone, &identity, 24, ideal);
  for (int k = 1; k <= 24 && k * tone.freq_hz <= 20000.0; ++k) {
    ASSERT_BELOW(cabs(test_signal_phasor(signal, k * tone.freq_hz) - ideal[k]),
                 2e-6);
  }
  test_signal_free(signal);
  free(samples);
}
END_TEST

START_TEST(burst_is_a_sine_under_its_envelope)
{
  PhTone tone = ph_tone_default();
  tone.wave = PH_WAVE_BURST;
  tone.amplitude = 0.5;
  tone.duty = 0.3;
  double* const samples = generate(&tone, 48000.0, 48000);
  for (int n = 0; n < 48000; ++n) {
    const double x = 2.0 * (n % 24000) / 7200.0 - 1.0;
    const double envelope = x < 1.0 ? 1.0 - x * x : 0.0;
    ASSERT_NEAR(samples[n], 0.5 * envelope * cos(PH_TAU * 997.0 * n / 48000.0),
                1e-4);
  }
  free(samples);
}
END_TEST

START_TEST(calls_can_be_split_anywhere)
{
  TestRandom random = (TestRandom)_i;
  PhTone tone = ph_tone_default();
  tone.wave = (PhWave)_i;
  double* const whole = generate(&tone, 48000.0, 5000);
  PhGenerator generator;
  ph_generator_start(&generator, &tone, 48000.0);
  for (int at = 0; at < 4900;) {
    double part[100];
    const int count = test_integer(&random, 0, 100);
    ph_generator_run(&generator, part, (size_t)count);
    for (int i = 0; i < count; ++i) {
      ASSERT_NEAR(part[i], whole[at++], 0.0);
    }
  }
  free(whole);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("generator");
  tcase_add_test(tests, registers_are_the_stirling_numbers);
  tcase_add_test(tests, band_limit_is_flat_and_then_closed);
  tcase_add_loop_test(tests, sine_is_within_minus_220_db_of_libm, 0,
                      COUNT(sine_hz));
  tcase_add_test(tests, no_drift_in_an_hour);
  tcase_add_loop_test(tests, corners_are_band_limited, 0, 11 * COUNT(wave_hz));
  tcase_add_test(tests, burst_is_a_sine_under_its_envelope);
  tcase_add_loop_test(tests, calls_can_be_split_anywhere, 0, 7);
  return test_run("generator", tests);
}
