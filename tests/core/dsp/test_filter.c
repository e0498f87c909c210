#include "core/math/constants.h"
#include "tests/core/rig.h"
#include "tests/support/reference.h"
#include "tests/support/runner.h"

#include <stdlib.h>

/// The paper's equations 19 and 27, at the frequency that a digital one maps
/// to.
static double
paper_db(const PhFilterSpec* filter, double rate_hz, double freq_hz)
{
  const double u =
    tan(PH_PI * freq_hz / rate_hz) / tan(PH_PI * filter->freq_hz / rate_hz);
  const double loss = filter->type == PH_FILTER_LOWPASS
                        ? pow(u, filter->order)
                        : filter->q * (u - 1 / u);
  return -10.0 * log10(1.0 + loss * loss);
}

static void
check_sine(const PhFilterSpec* filter,
           double rate_hz,
           double freq_hz,
           double seconds)
{
  PhSettings settings = ph_settings_default();
  settings.path.filter = *filter;
  settings.path.dc_block = settings.meter = false;
  settings.path.oversampling = 1;
  const size_t kept = (size_t)(seconds * rate_hz);
  const size_t frames =
    kept +
    (size_t)(rate_hz * ph_path_settle_seconds(&settings.path, rate_hz) * 0.75);
  float* const samples = rig_sine(frames, freq_hz / rate_hz, 0.9, 0.0);
  PhEngine* const engine = rig_engine(rate_hz, &settings);
  rig_process(engine, samples, frames);

  TestSignal* const signal =
    test_signal_from_floats(samples + frames - kept, kept, rate_hz);
  const double level_db = test_signal_level_db(signal, freq_hz);
  ASSERT_NEAR(level_db, ph_to_db(0.9) + paper_db(filter, rate_hz, freq_hz),
              1e-4);
  ASSERT_BELOW(test_signal_rest_db(signal, freq_hz, 20000.0), -135.0);
  ASSERT_BELOW(test_signal_level_db(signal, 2.0 * freq_hz), -135.0);
  ASSERT_BELOW(test_signal_level_db(signal, 3.0 * freq_hz), -135.0);
  test_signal_free(signal);
  ph_engine_free(engine);
  free(samples);
}

START_TEST(lowpass_of_every_order)
{
  const PhFilterSpec filter = {PH_FILTER_LOWPASS, 2000.0, _i + 1, 1.0};
  check_sine(&filter, 48000.0, 499.0, 0.2);
  check_sine(&filter, 48000.0, 2000.0, 0.2);
  check_sine(&filter, 48000.0, 2711.0, 0.2);
}
END_TEST

static const double qs[] = {0.125, 0.5, 1, 14, 1000};

START_TEST(bandpass_of_any_q)
{
  const PhFilterSpec filter = {PH_FILTER_BANDPASS, 997.0, 1, qs[_i]};
  check_sine(&filter, 44100.0, 997.0, 0.2);
  check_sine(&filter, 44100.0, 1501.0, 0.2);
}
END_TEST

START_TEST(clean_at_20_hz_and_192_khz)
{
  const PhFilterSpec lowpass = {PH_FILTER_LOWPASS, 20.0, 14, 1.0};
  const PhFilterSpec bandpass = {PH_FILTER_BANDPASS, 20.0, 1, 1000.0};
  check_sine(&lowpass, 192000.0, 20.0, 2.0);
  check_sine(&bandpass, 192000.0, 20.0, 2.0);
}
END_TEST

START_TEST(sweeps_stay_bounded_and_smooth)
{
  const size_t frames = 144000;
  PhSettings settings = ph_settings_default();
  settings.path.filter =
    (PhFilterSpec){_i == 0 ? PH_FILTER_LOWPASS : PH_FILTER_BANDPASS, 632.0, 14,
                   _i == 1 ? 1000.0 : 2.0};
  float* const samples = rig_sine(frames, 300.0 / 48000.0, 0.5, -0.5 * PH_PI);
  PhEngine* const engine = rig_engine(48000.0, &settings);
  for (size_t at = 0; at < frames; at += 64) {
    const double swing = sin(PH_TAU * 2.0 * (double)at / 48000.0);
    settings.path.filter.freq_hz = 632.0 * pow(3.0, swing);
    ph_engine_set(engine, &settings);
    rig_process(engine, samples + at, 64);
  }

  // A fourth difference passes a zipper's steps, and hardly any of the tone.
  for (size_t n = 4800; n + 4 < frames; ++n) {
    const float* const x = samples + n;
    ASSERT_BELOW(fabsf(x[0]), 1.0);
    ASSERT_BELOW(fabsf(x[0] - 4 * x[1] + 6 * x[2] - 4 * x[3] + x[4]), 1e-4);
  }
  ph_engine_free(engine);
  free(samples);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("filter");
  tcase_add_loop_test(tests, lowpass_of_every_order, 0, PH_MAX_FILTER_ORDER);
  tcase_add_loop_test(tests, bandpass_of_any_q, 0, COUNT(qs));
  tcase_add_test(tests, clean_at_20_hz_and_192_khz);
  tcase_add_loop_test(tests, sweeps_stay_bounded_and_smooth, 0, 3);
  return test_run("filter", tests);
}
