#include "core/controls/settings.h"
#include "core/measure/imd_meter.h"
#include "core/predict/imd_predict.h"
#include "tests/core/fit/signals.h"
#include "tests/core/random_path.h"
#include "tests/support/random.h"
#include "tests/support/reference.h"
#include "tests/support/runner.h"

#include <math.h>
#include <stdlib.h>

static PhImdPrediction
predict(PhImdTest test, double rate_hz, double amplitude, const PhPath* path)
{
  PhPredictor* const predictor = ph_predictor_new(rate_hz);
  const PhImdPrediction prediction =
    ph_imd_predict(predictor, test, amplitude, path);
  ph_predictor_free(predictor);
  return prediction;
}

// By hand, for x + 0.1x² + 0.1x³ on tones a and b: the high tone is
// b + 0.075b³ + 0.15a²b, each first sideband 0.1ab, each second 0.075a²b.
START_TEST(the_cubic_has_its_textbook_figures)
{
  PhPath path = ph_path_default();
  path.curve = (PhPoly){PH_BASIS_POWER, {0.0, 1.0, 0.1, 0.1}};
  path.oversampling = 1;
  path.dc_block = false;

  const PhImd smpte = predict(PH_IMD_SMPTE, 192000.0, 1.0, &path).imd;
  ASSERT_NEAR(smpte.d2, 0.032 / 0.2198, 1e-12);
  ASSERT_NEAR(smpte.d3, 0.0192 / 0.2198, 1e-12);
  ASSERT_NEAR(100.0 * smpte.total, 16.9782, 5e-5);
  ASSERT_NEAR(predict(PH_IMD_DIN, 192000.0, 1.0, &path).imd.total, smpte.total,
              1e-12);

  const PhImd ccif = predict(PH_IMD_CCIF, 192000.0, 1.0, &path).imd;
  ASSERT_NEAR(100.0 * ccif.d2, 2.36686, 5e-6);
  ASSERT_NEAR(100.0 * ccif.d3, 1.77515, 5e-6);
}
END_TEST

// clang-format off
static const struct {
  PhImdTest test;
  int oversampling;
  double rate_hz;
  double drive_db;
  double mix;
  PhFilterType filter;
  bool over;
  bool folded;
} cases[] = {
  {PH_IMD_SMPTE, 8,  48000.0, 0.0,  1.0, PH_FILTER_OFF,      false, false},
  {PH_IMD_SMPTE, 4,  44100.0, -3.0, 0.4, PH_FILTER_LOWPASS,  false, false},
  {PH_IMD_SMPTE, 8,  48000.0, 6.0,  1.0, PH_FILTER_OFF,      true,  false},
  {PH_IMD_DIN,   1,  48000.0, 0.0,  1.0, PH_FILTER_OFF,      false, true},
  {PH_IMD_DIN,   2,  22050.0, 9.0,  0.7, PH_FILTER_BANDPASS, true,  false},
  {PH_IMD_CCIF,  8,  44100.0, 0.0,  1.0, PH_FILTER_OFF,      false, false},
  {PH_IMD_CCIF,  16, 96000.0, 0.0,  0.5, PH_FILTER_BANDPASS, false, false},
  {PH_IMD_CCIF,  1,  48000.0, 0.0,  1.0, PH_FILTER_OFF,      false, true},
  {PH_IMD_CCIF,  2,  48000.0, 0.0,  1.0, PH_FILTER_OFF,      false, true},
  {PH_IMD_CCIF,  8,  48000.0, 4.0,  1.0, PH_FILTER_OFF,      true,  false},
  {PH_IMD_CCIF,  1,  48000.0, 4.0,  1.0, PH_FILTER_OFF,      true,  true},
};
// clang-format on

START_TEST(prediction_and_meter_agree_with_an_outside_measurement)
{
  const PhImdTest test = cases[_i].test;
  const double rate_hz = cases[_i].rate_hz;
  PhPath path = ph_path_default();
  path.curve = (PhPoly){PH_BASIS_CHEBYSHEV, {0.0, 1.0}};
  for (int n = 2; n < PH_TERMS; ++n) {
    path.curve.c[n] = (n % 3 ? 0.3 : -0.2) / n;
  }
  path.oversampling = cases[_i].oversampling;
  path.drive_db = cases[_i].drive_db;
  path.mix = cases[_i].mix;
  path.gain_db = -2.0;
  path.filter = (PhFilterSpec){cases[_i].filter, 5000.0, 3, 0.7};

  const size_t half = (size_t)(0.6 * rate_hz);
  double* const samples = test_samples(2 * half);
  for (size_t i = 0; i < 2 * half; ++i) {
    samples[i] = 0.95 * ph_imd_sample(test, rate_hz, i);
  }
  test_engine(&path, rate_hz, samples, 2 * half);

  const PhImdPrediction prediction = predict(test, rate_hz, 0.95, &path);
  ck_assert(prediction.over == cases[_i].over);
  ck_assert(prediction.folded == cases[_i].folded);

  PhImdMeter* const meter = ph_imd_meter_new(test, rate_hz);
  ph_imd_meter_feed(meter, samples + half, half);
  const PhImdMeasurement* const measured = ph_imd_meter_finish(meter);
  ck_assert_ptr_nonnull(measured);

  const PhImdSpec* const spec = ph_imd_spec(test);
  TestSignal* const signal = test_signal_new(samples + half, half, rate_hz);
  for (int i = 0; i < spec->line_count; ++i) {
    const double level_db =
      test_signal_level_db(signal, ph_imd_line_hz(spec, spec->lines[i]));
    ASSERT_NEAR(test_db(prediction.imd.amplitudes[i]), level_db, 0.002);
    ASSERT_NEAR(test_db(measured->imd.amplitudes[i]), level_db, 0.002);
  }
  test_signal_free(signal);
  ph_imd_meter_free(meter);
  free(samples);
}
END_TEST

START_TEST(the_prediction_covers_the_whole_path)
{
  const PhImdTest test = (PhImdTest)(_i % 3);
  TestRandom random = (TestRandom)_i;
  PhPath path = ph_path_default();
  path.curve = (PhPoly){PH_BASIS_POWER, {0.0, 1.0, 0.2, -0.3}};
  path.drive_db = test_uniform(&random, -12.0, 12.0);
  test_random_stages(&random, 3000.0, &path);
  path.bias.follow = _i % 2 ? -0.5 : 0.0;
  path.bias.time_ms = _i % 4 == 1 ? 1.0 : 20.0;

  const size_t half = 28800;
  double* const samples = test_samples(2 * half);
  for (size_t i = 0; i < 2 * half; ++i) {
    samples[i] = 0.5 * ph_imd_sample(test, 48000.0, i);
  }
  test_engine(&path, 48000.0, samples, 2 * half);

  const PhImd predicted = predict(test, 48000.0, 0.5, &path).imd;
  const PhImdSpec* const spec = ph_imd_spec(test);
  TestSignal* const signal = test_signal_new(samples + half, half, 48000.0);
  for (int i = 0; i < spec->line_count; ++i) {
    // Within 0.01 dB, down to the noise of single precision at -140 dBFS.
    const double measured =
      cabs(test_signal_phasor(signal, ph_imd_line_hz(spec, spec->lines[i])));
    ASSERT_NEAR(predicted.amplitudes[i], measured, 0.00115 * measured + 1e-7);
  }
  test_signal_free(signal);
  free(samples);
}
END_TEST

/// Silence, a line-up tone, and the cubic's reply between fades,
/// all with a fast clock, DC and noise.
static double*
make_recording(PhImdTest test, size_t frames, double clock)
{
  const PhImdSpec* const spec = ph_imd_spec(test);
  double* const samples = test_samples(frames);
  for (size_t i = 0; i < frames; ++i) {
    const double time = clock * (double)i / 192000.0;
    const double x = spec->share[0] * sin(TEST_TAU * spec->freq_hz[0] * time) +
                     spec->share[1] * sin(TEST_TAU * spec->freq_hz[1] * time);
    const double fade =
      fmax(0.0, fmin(1.0, 10.0 * fmin(time - 2.0, 3.3 - time)));
    const bool line_up = time > 0.3 && time < 1.8;
    samples[i] = 0.01 + fade * (x + 0.1 * x * x + 0.1 * x * x * x) +
                 (line_up ? sin(TEST_TAU * 1000.0 * time) : 0.0);
  }
  test_add_noise(samples, frames, 1e-4, 1);
  return samples;
}

START_TEST(the_meter_finds_the_signal_in_a_recording)
{
  static const double totals[] = {0.169782, 0.169782, 0.0295858};
  const size_t frames = 700000;
  double* const samples = make_recording((PhImdTest)_i, frames, 1.00015);

  PhImdMeter* const meter = ph_imd_meter_new((PhImdTest)_i, 192000.0);
  for (size_t done = 0; done < frames; done += 7000) {
    ph_imd_meter_feed(meter, samples + done, 7000);
  }
  const PhImdMeasurement* const measured = ph_imd_meter_finish(meter);
  ck_assert_ptr_nonnull(measured);
  ASSERT_NEAR(test_db(measured->imd.total / totals[_i]), 0.0, 0.005);
  ASSERT_NEAR(measured->clock_ppm, 150.0, 0.1);

  // The signal is steady from 2.1 to 3.2 s, and a window hides the span's ends.
  ASSERT_BELOW(2.1 - measured->start_seconds, 0.06);
  ASSERT_BELOW(measured->start_seconds + measured->seconds - 3.2, 0.06);
  ASSERT_BELOW(0.8 - measured->seconds, 0.0);
  ASSERT_BELOW(measured->floor, 1e-4);
  ph_imd_meter_free(meter);
  free(samples);
}
END_TEST

START_TEST(other_signals_are_not_measured)
{
  const size_t frames = 48000;
  double* const samples = test_samples(frames);
  for (size_t i = 0; i < frames; ++i) {
    const double din = ph_imd_sample(PH_IMD_DIN, TEST_RATE_HZ, i);
    const double smpte = ph_imd_sample(PH_IMD_SMPTE, TEST_RATE_HZ, i);
    const double signals[] = {0.0, 0.0, tanh(3.0 * din),
                              i < 9600 ? smpte : 0.0};
    samples[i] = signals[_i];
  }
  test_add_noise(samples, frames, _i == 1 ? 0.1 : 0.0, 2);

  PhImdMeter* const meter = ph_imd_meter_new(PH_IMD_SMPTE, TEST_RATE_HZ);
  ph_imd_meter_feed(meter, samples, frames);
  ck_assert_ptr_null(ph_imd_meter_finish(meter));
  ph_imd_meter_free(meter);
  free(samples);
}
END_TEST

START_TEST(the_signal_repeats_exactly_after_a_day)
{
  const unsigned long long day = 86400ULL * 44100ULL;
  ASSERT_NEAR(ph_imd_sample((PhImdTest)_i, 44100.0, 0), 1.0, 1e-15);
  ASSERT_NEAR(ph_imd_sample((PhImdTest)_i, 44100.0, day + 123),
              ph_imd_sample((PhImdTest)_i, 44100.0, 123), 1e-15);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("imd");
  tcase_add_test(tests, the_cubic_has_its_textbook_figures);
  tcase_add_loop_test(tests,
                      prediction_and_meter_agree_with_an_outside_measurement, 0,
                      COUNT(cases));
  tcase_add_loop_test(tests, the_meter_finds_the_signal_in_a_recording, 0,
                      PH_IMD_TEST_COUNT);
  tcase_add_loop_test(tests, other_signals_are_not_measured, 0, 4);
  tcase_add_loop_test(tests, the_signal_repeats_exactly_after_a_day, 0,
                      PH_IMD_TEST_COUNT);
  tcase_add_loop_test(tests, the_prediction_covers_the_whole_path, 0, 12);
  return test_run("imd", tests);
}
