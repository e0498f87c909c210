#include "core/math/constants.h"
#include "core/math/etap.h"
#include "tests/core/quadrature.h"
#include "tests/support/runner.h"

// The paper names a last coefficient of 0.3313, but prints the result
// of 1.4214.
static const struct {
  double c5;
  double amplitude[3];
  double phase_deg[3];
} example[] = {
  {0.3313, {1.0727875, 0.08169375, 0.02070625}, {90, 90, 90}},
  {1.4214, {1.7541, 0.2589625, 0.0888375}, {90, -90, 90}},
};

START_TEST(worked_example)
{
  const PhPoly curve = {PH_BASIS_POWER,
                        {0, 1.4214, 0, -0.7409, 0, example[_i].c5}};
  double amplitudes[PH_TERMS];
  double complex h[PH_TERMS];
  ph_etap_signed(&curve, (PhBiasedSine){1.0, 0.0}, amplitudes);
  for (int k = 0; k < PH_TERMS; ++k) {
    h[k] = amplitudes[k] * ph_cis(k * 0.5 * PH_PI);
    if (k % 2 == 1 && k <= 5) {
      ASSERT_NEAR(cabs(h[k]), example[_i].amplitude[k / 2], 1e-14);
      ASSERT_NEAR(carg(h[k]) * 180.0 / PH_PI, example[_i].phase_deg[k / 2],
                  1e-12);
    } else {
      ck_assert(h[k] == 0.0);
    }
  }
}
END_TEST

START_TEST(triangle_holds_the_power_reduction_formulas)
{
  // cos⁴θ = (3 + 4·cos 2θ + cos 4θ)/8
  const double expected[] = {3, 0, 4, 0, 1, 0, 0};
  for (int k = 0; k < COUNT(expected); ++k) {
    ASSERT_NEAR(ph_etap_cell(4, k), expected[k] / 8.0, 1e-15);
  }
}
END_TEST

START_TEST(hat_equals_the_sum_in_time)
{
  const PhSinusoid terms[] = {{1.0, 0.3}, {0.7, 2.9}, {2.0, -2.0}};
  const PhSinusoid sum = ph_hat(terms, 3);
  for (int t = 0; t < 7; ++t) {
    ASSERT_NEAR(sum.amplitude * cos(t + sum.phase_rad),
                cos(t + 0.3) + 0.7 * cos(t + 2.9) + 2.0 * cos(t - 2.0), 1e-14);
  }
}
END_TEST

START_TEST(etap_agrees_with_quadrature)
{
  TestRandom random = (TestRandom)_i;
  const PhPoly curve = random_poly(&random, (PhBasis)(_i % 2), _i / 4, 1.0);
  PhTone tone = ph_tone_default();
  tone.amplitude = _i % 4 == 3 ? 1.0 : test_uniform(&random, 0.01, 1.0);
  tone.phase_rad = test_uniform(&random, -PH_PI, PH_PI);

  double actual[PH_TERMS];
  double complex expected[PH_TERMS];
  ph_etap_signed(&curve, (PhBiasedSine){tone.amplitude, 0.0}, actual);
  quadrature_harmonics(&tone, &curve, PH_MAX_DEGREE, expected);
  for (int k = 0; k < PH_TERMS; ++k) {
    ASSERT_BELOW(cabs(actual[k] * ph_cis(k * tone.phase_rad) - expected[k]),
                 1e-11);
  }
}
END_TEST

START_TEST(inverse_gives_the_harmonics_asked_for)
{
  const double wanted[PH_TERMS] = {0.0, 0.5, -0.01, 0.003, 0.0, 1e-4};
  PhTone tone = ph_tone_default();
  tone.amplitude = 0.5;
  const PhPoly curve =
    ph_etap_inverse(wanted, (PhBiasedSine){tone.amplitude, 0.0});

  double complex actual[PH_TERMS];
  quadrature_harmonics(&tone, &curve, PH_MAX_DEGREE, actual);
  for (int k = 0; k < PH_TERMS; ++k) {
    ASSERT_BELOW(cabs(actual[k] - wanted[k]), 1e-12);
  }
}
END_TEST

START_TEST(one_harmonic_of_a_biased_sine_is_set_alone)
{
  TestRandom random = (TestRandom)_i;
  const PhPoly curve = random_poly(&random, (PhBasis)(_i % 2), 9, 1.0);
  const PhBiasedSine sine = {0.6, -0.25};
  const PhPoly edited = ph_etap_with_harmonic(&curve, sine, _i, 0.01);
  ASSERT_NEAR(ph_poly_eval(&edited, sine.offset),
              ph_poly_eval(&curve, sine.offset), 1e-9);

  // A sum over 64 points of a period is exact for these degrees.
  for (int k = 1; k < PH_TERMS; ++k) {
    double before = 0.0;
    double after = 0.0;
    for (int n = 0; n < 64; ++n) {
      const double x = sine.amplitude * cos(PH_TAU * n / 64) + sine.offset;
      before += ph_poly_eval(&curve, x) * cos(PH_TAU * k * n / 64) / 32.0;
      after += ph_poly_eval(&edited, x) * cos(PH_TAU * k * n / 64) / 32.0;
    }
    ASSERT_NEAR(after, k == _i ? 0.01 : before, 1e-9);
  }
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("etap");
  tcase_add_loop_test(tests, worked_example, 0, COUNT(example));
  tcase_add_test(tests, triangle_holds_the_power_reduction_formulas);
  tcase_add_test(tests, hat_equals_the_sum_in_time);
  tcase_add_loop_test(tests, etap_agrees_with_quadrature, 0, 4 * PH_TERMS);
  tcase_add_test(tests, inverse_gives_the_harmonics_asked_for);
  tcase_add_loop_test(tests, one_harmonic_of_a_biased_sine_is_set_alone, 1,
                      PH_TERMS);
  return test_run("etap", tests);
}
