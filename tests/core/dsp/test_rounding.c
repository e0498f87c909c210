// The engine's own rounding must not show in the harmonics.

#include "core/dsp/kernels.h"
#include "core/math/constants.h"
#include "tests/core/low_thd.h"
#include "tests/core/rig.h"
#include "tests/support/reference.h"
#include "tests/support/runner.h"

#include <stdlib.h>

#define RATE_HZ 48000.0

// But for the first, these have samples that repeat.
static const double frequencies[] = {997.0, 1000.0, 3000.0, 4000.0, 6000.0};

static void
check_low_thd(int index, bool use_tone)
{
  TestRandom random = (TestRandom)index + 1U;
  for (int set = 0; ph_kernels(set); ++set) {
    PhSettings settings = low_thd_case(&random, index % LOW_THD_CURVES,
                                       frequencies[index / LOW_THD_CURVES]);
    settings.use_tone = use_tone;
    const ThdErrors errors = low_thd_errors(&settings, set, RATE_HZ);
    ASSERT_NEAR(errors.outside_db, -100.0, 0.1);
    ASSERT_NEAR(errors.measured, 0.0, 0.01);

    // Where the samples repeat, so does some rounding, the input's above all.
    const bool repeats = index >= LOW_THD_CURVES;
    ASSERT_NEAR(errors.predicted, 0.0, repeats ? 0.05 : 0.01);
  }
}

START_TEST(the_test_tone_reads_true_at_minus_100_db)
{
  check_low_thd(_i, true);
}
END_TEST

START_TEST(an_input_reads_true_at_minus_100_db)
{
  check_low_thd(_i, false);
}
END_TEST

// An inverted curve at half mix cancels the fundamental, here by 20 to 60 dB.
// The second harmonic is 100 dB below the fundamental that there would be.
START_TEST(a_mix_that_cancels_the_fundamental_reads_true)
{
  TestRandom random = (TestRandom)_i + 1U;
  const double left_db = -20.0 * (1 + _i % 3);
  PhSettings settings = rig_chebyshev(1);
  settings.use_tone = _i % 2;
  settings.tone.freq_hz = 997.0;
  settings.tone.amplitude = test_uniform(&random, 0.3, 1.0);
  settings.tone.phase_rad = test_uniform(&random, 0.0, PH_TAU);
  settings.path.oversampling = 1 << test_integer(&random, 0, 4);
  settings.path.mix = (double)(float)(0.5 - 0.5 * ph_from_db(left_db));
  const double c2 = 2e-5 / (settings.path.mix * settings.tone.amplitude);
  settings.path.curve = (PhPoly){PH_BASIS_POWER, {0.0, -1.0, c2}};

  for (int set = 0; ph_kernels(set); ++set) {
    const ThdErrors errors = low_thd_errors(&settings, set, RATE_HZ);
    ASSERT_NEAR(errors.outside_db, -100.0 - left_db, 0.01);
    ASSERT_NEAR(errors.measured, 0.0, 0.01);
    ASSERT_NEAR(errors.predicted, 0.0, 0.01);
  }
}
END_TEST

// Rounding the terms of a curve of high degree would add low harmonics.
START_TEST(each_harmonic_is_its_chebyshev_coefficient)
{
  TestRandom random = (TestRandom)_i + 1U;
  PhSettings settings = rig_chebyshev(1);
  double* const c = settings.path.curve.c;
  c[1] = 0.0;
  c[16 - _i % 4] = (double)(float)ph_from_db(test_uniform(&random, -30.0, 0.0));

  const size_t frames = 12000U;
  const size_t lead = 512U;
  const double freq_hz = 211.7;
  float* const samples = rig_sine(lead + frames, freq_hz / RATE_HZ, 1.0, 0.0);
  PhEngine* const engine = rig_engine(RATE_HZ, &settings);
  rig_process(engine, samples, lead + frames);
  TestSignal* const signal =
    test_signal_from_floats(samples + lead, frames, RATE_HZ);
  for (int k = 1; k < PH_TERMS; ++k) {
    ASSERT_NEAR(cabs(test_signal_phasor(signal, k * freq_hz)), c[k],
                ph_from_db(-135.0));
  }
  test_signal_free(signal);
  ph_engine_free(engine);
  free(samples);
}
END_TEST

START_TEST(a_straight_wire_at_1x_keeps_every_bit)
{
  PhSettings settings = rig_chebyshev(1);
  settings.path.oversampling = 1;
  const size_t frames = 5000U;
  float* const in = rig_sine(frames, 0.0123, 0.9, 0.0);
  float* const out = rig_sine(frames, 0.0123, 0.9, 0.0);
  PhEngine* const engine = rig_engine(RATE_HZ, &settings);
  rig_process(engine, out, frames);
  const size_t latency = ph_engine_latency(engine);
  ck_assert_mem_eq(out + latency, in, (frames - latency) * sizeof(float));
  ph_engine_free(engine);
  free(out);
  free(in);
}
END_TEST

int
main(void)
{
  const int cases = LOW_THD_CURVES * COUNT(frequencies);
  TCase* const tests = tcase_create("rounding");
  tcase_add_loop_test(tests, the_test_tone_reads_true_at_minus_100_db, 0,
                      cases);
  tcase_add_loop_test(tests, an_input_reads_true_at_minus_100_db, 0, cases);
  tcase_add_loop_test(tests, a_mix_that_cancels_the_fundamental_reads_true, 0,
                      24);
  tcase_add_loop_test(tests, each_harmonic_is_its_chebyshev_coefficient, 0,
                      200);
  tcase_add_test(tests, a_straight_wire_at_1x_keeps_every_bit);
  return test_run("rounding", tests);
}
