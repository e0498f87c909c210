#include "core/dsp/kernels.h"
#include "core/math/constants.h"
#include "tests/core/rig.h"
#include "tests/support/runner.h"

#include <stdio.h>

#define KEPT 16384U

static const double rates[] = {44100.0, 48000.0, 96000.0};

static double
worst_spur_db(PhEngine* engine, double rate_hz)
{
  // Across the band, densely at its top, and with the 16th harmonic just above
  // half the rate and just below twice and four times the rate.
  double worst = PH_FLOOR_DB;
  for (int i = 0; i < 46; ++i) {
    double freq_hz = i < 18 ? 151.3 + 1103.7 * i : 20000.0 - 37.3 * (i - 18);
    if (i >= 30) {
      const double edges[] = {0.5 + 0.0011 * (i - 29), 1.5007, 3.5007, 1.9};
      freq_hz = fmin(rate_hz * edges[i < 43 ? 0 : i - 42] / 16.0, 19999.0);
    }
    const double level_db = rig_spur_db(engine, KEPT, rate_hz, freq_hz, 0.3);
    ASSERT_BELOW(level_db, -120.0);
    worst = fmax(worst, level_db);
  }

  // Whole kilohertz, whose samples repeat, and with them any rounding errors.
  for (int khz = 10; khz <= 20; ++khz) {
    const double level_db =
      rig_spur_db(engine, KEPT, rate_hz, 1000.0 * khz, 0.3);
    ASSERT_BELOW(level_db, -120.0);
    worst = fmax(worst, level_db);
  }
  return worst;
}

// T₁₆ is the steepest curve of its degree that stays within full scale.
START_TEST(degree_16_at_8x_is_120_db_clean)
{
  const PhSettings settings = rig_chebyshev(16);
  for (int set = 0; ph_kernels(set); ++set) {
    PhEngine* const engine =
      ph_engine_new_with_kernels(rates[_i], 1, PH_ENGINE_AUDIO, set);
    ph_engine_set(engine, &settings);
    printf("%g Hz, %s: worst non-harmonic %.1f dBFS\n", rates[_i],
           ph_kernels(set)->name, worst_spur_db(engine, rates[_i]));
    ph_engine_free(engine);
  }
}
END_TEST

// The last two are among the steepest curves left to single precision.
static const struct {
  double scale;
  int degree;
  bool steep;
} curves[] = {{1.0, 16, true},
              {0.25, 16, true},
              {0.078, 15, false},
              {1.33, 3, false}};

START_TEST(so_are_tones_whose_samples_repeat)
{
  const double rate_hz = rates[_i / COUNT(curves)];
  const int curve = _i % COUNT(curves);
  PhSettings settings = rig_chebyshev(curves[curve].degree);
  settings.path.curve.c[curves[curve].degree] = curves[curve].scale;
  ck_assert(ph_shaper_is_steep(&settings.path.curve) == curves[curve].steep);
  for (int set = 0; ph_kernels(set); ++set) {
    PhEngine* const engine =
      ph_engine_new_with_kernels(rate_hz, 1, PH_ENGINE_AUDIO, set);
    ph_engine_set(engine, &settings);
    ASSERT_BELOW(rig_repeating_spur_db(engine, rate_hz, 12), -120.0);
    ph_engine_free(engine);
  }
}
END_TEST

START_TEST(without_oversampling_the_same_measurement_finds_aliases)
{
  PhSettings settings = ph_settings_default();
  settings.path.oversampling = 1;
  settings.path.curve = (PhPoly){PH_BASIS_CHEBYSHEV, {0, 0.5, 0, 0.1}};
  PhEngine* const engine = rig_engine(48000.0, &settings);
  ASSERT_NEAR(rig_spur_db(engine, KEPT, 48000.0, 11001.0, 0.3), -20.0, 0.2);
  ph_engine_free(engine);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("aliasing");
  tcase_add_loop_test(tests, degree_16_at_8x_is_120_db_clean, 0, COUNT(rates));
  tcase_add_loop_test(tests, so_are_tones_whose_samples_repeat, 0,
                      COUNT(curves) * COUNT(rates));
  tcase_add_test(tests,
                 without_oversampling_the_same_measurement_finds_aliases);
  return test_run("aliasing", tests);
}
