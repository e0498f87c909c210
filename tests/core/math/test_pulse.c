#include "core/math/constants.h"
#include "core/math/pulse.h"
#include "core/math/wave.h"
#include "tests/core/quadrature.h"
#include "tests/support/runner.h"

// Published values; `digit` is half a unit of the last place that they have.
static const struct {
  PhPulseKind kind;
  int shape;
  PhPulseFigures figures;
  double digit;
} pulses[] = {
  {PH_PULSE_RECTANGLE, 0, {2, 1.392, 1.895, PH_PI, -13.3, 20}, 0.0005},
  {PH_PULSE_POLY, 0, {4.0 / 3, 1.815, 2.498, 4.493, -21.3, 40}, 0.0005},
  {PH_PULSE_HANN, 0, {1, 2.263, PH_PI, PH_TAU, -31.5, 60}, 0.0005},
  {PH_PULSE_POLY, 1, {1.824, 2.52, 3.52, 7.49, -37.5, 60}, 0.005},
};

START_TEST(figures_match_the_table)
{
  const PhPulse pulse = {pulses[_i].kind, ph_wave_shape(pulses[_i].shape)};
  const PhPulseFigures actual = ph_pulse_figures(&pulse);
  const PhPulseFigures* const expected = &pulses[_i].figures;
  ASSERT_NEAR(actual.dc, expected->dc, 0.0005);
  ASSERT_NEAR(actual.half_power, expected->half_power, pulses[_i].digit);
  ASSERT_NEAR(actual.half_amplitude, expected->half_amplitude,
              pulses[_i].digit);
  ASSERT_NEAR(actual.first_null, expected->first_null, pulses[_i].digit);
  ASSERT_NEAR(actual.sidelobe_db, expected->sidelobe_db, 0.05);
  ASSERT_NEAR(actual.rolloff_db_per_decade, expected->rolloff_db_per_decade,
              0.0);
}
END_TEST

START_TEST(transform_equals_its_integral)
{
  TestRandom random = (TestRandom)_i;
  const PhPulse pulse = {
    _i < PH_TERMS ? PH_PULSE_POLY : PH_PULSE_HANN,
    random_poly(&random, PH_BASIS_POWER, _i % PH_TERMS, 1.0)};
  const double freqs[] = {0.0, 1e-6, 0.9, PH_PI, 7.5, 16.0, -40.0};
  for (int f = 0; f < COUNT(freqs); ++f) {
    const int steps = 20000;
    double complex sum = 0.0;
    for (int i = 0; i <= steps; ++i) {
      const double x = 2.0 * i / steps - 1.0;
      const double simpson = i % steps == 0 ? 1.0 : 2.0 + 2.0 * (i % 2);
      sum += simpson * ph_pulse_eval(&pulse, x) * ph_cis(-freqs[f] * x);
    }
    ASSERT_BELOW(
      cabs(ph_pulse_transform(&pulse, freqs[f]) - sum * 2.0 / (3.0 * steps)),
      1e-11);
  }
}
END_TEST

START_TEST(an_odd_pulse_has_no_main_lobe)
{
  const PhPulse pulse = {PH_PULSE_POLY, {PH_BASIS_POWER, {0, 1, 0, -1}}};
  const PhPulseFigures figures = ph_pulse_figures(&pulse);
  ASSERT_NEAR(figures.dc, 0.0, 0.0);
  ck_assert(isnan(figures.half_power) && isnan(figures.sidelobe_db));
  ASSERT_NEAR(figures.rolloff_db_per_decade, 40.0, 0.0);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("pulse");
  tcase_add_loop_test(tests, figures_match_the_table, 0, COUNT(pulses));
  tcase_add_loop_test(tests, transform_equals_its_integral, 0, PH_TERMS + 1);
  tcase_add_test(tests, an_odd_pulse_has_no_main_lobe);
  return test_run("pulse", tests);
}
