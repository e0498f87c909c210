#include "core/math/constants.h"
#include "core/math/poly.h"
#include "tests/core/quadrature.h"
#include "tests/support/runner.h"

START_TEST(chebyshev_five_has_its_published_coefficients)
{
  const PhPoly t5 = {PH_BASIS_CHEBYSHEV, {0, 0, 0, 0, 0, 1}};
  const PhPoly power = {PH_BASIS_POWER, {0, 5, 0, -20, 0, 16}};
  const PhPoly forth = ph_poly_to_basis(&t5, PH_BASIS_POWER);
  const PhPoly back = ph_poly_to_basis(&power, PH_BASIS_CHEBYSHEV);
  ck_assert(ph_poly_equal(&forth, &power));
  ck_assert(ph_poly_equal(&back, &t5));
  ck_assert(!ph_poly_equal(&t5, &power));
  ck_assert_int_eq(ph_poly_degree(&t5), 5);
}
END_TEST

START_TEST(operations_keep_the_function)
{
  TestRandom random = (TestRandom)_i;
  const PhBasis basis = (PhBasis)(_i % 2);
  const PhPoly poly = random_poly(&random, basis, _i / 2, 1.0);
  const PhPoly other = ph_poly_to_basis(&poly, (PhBasis)(1 - _i % 2));
  const PhPoly scaled = ph_poly_scale_input(&poly, 0.7);
  const PhPoly shifted = ph_poly_shift(&poly, 0.05);
  const PhPoly quotient = ph_poly_deflate(&poly);
  const PhPoly slope = ph_poly_derivative(&poly);
  for (int i = -9; i <= 9; ++i) {
    const double x = 0.1 * i;
    const double y = plain_curve(&poly, x);
    const double h = 1e-6;
    ASSERT_NEAR(ph_poly_eval(&poly, x), y, 1e-13);
    ASSERT_NEAR(ph_poly_eval(&other, x), y, 1e-10);
    ASSERT_NEAR(ph_poly_eval(&scaled, x), plain_curve(&poly, 0.7 * x), 1e-13);
    ASSERT_NEAR(ph_poly_eval(&shifted, x), plain_curve(&poly, x + 0.05), 1e-9);
    ASSERT_NEAR(x * ph_poly_eval(&quotient, x), y - plain_curve(&poly, 0.0),
                1e-13);
    ASSERT_NEAR(
      ph_poly_eval(&slope, x),
      (plain_curve(&poly, x + h) - plain_curve(&poly, x - h)) / (2 * h), 1e-6);
  }
}
END_TEST

START_TEST(crossings_of_chebyshev_sixteen_are_at_known_angles)
{
  PhPoly t16 = {PH_BASIS_CHEBYSHEV, {0}};
  t16.c[16] = 3.0;
  double x[PH_MAX_DEGREE];
  ck_assert_int_eq(ph_poly_crossings(&t16, 0.0, x), 16);
  for (int i = 0; i < 16; ++i) {
    ASSERT_NEAR(x[i], -cos(PH_PI * (i + 0.5) / 16), 1e-14);
  }
  ck_assert_int_eq(ph_poly_crossings(&t16, 3.01, x), 0);

  const PhPoly cubic = {PH_BASIS_POWER, {0, 1, 0, -1}};
  ASSERT_NEAR(ph_poly_peak(&cubic), 2.0 / sqrt(27.0), 1e-15);
}
END_TEST

START_TEST(roots_need_their_conjugates)
{
  const double complex roots[] = {ph_complex(1, 2), 3, ph_complex(1, -2)};
  const PhPoly expected = {PH_BASIS_POWER, {-15, 11, -5, 1}};
  PhPoly poly;
  ck_assert(ph_poly_from_roots(&poly, roots, 3));
  ck_assert(ph_poly_equal(&poly, &expected));
  ck_assert(!ph_poly_from_roots(&poly, roots, 2));

  const double complex many[PH_TERMS] = {0};
  ck_assert(!ph_poly_from_roots(&poly, many, PH_TERMS));
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("poly");
  tcase_add_test(tests, chebyshev_five_has_its_published_coefficients);
  tcase_add_loop_test(tests, operations_keep_the_function, 0, 2 * PH_TERMS);
  tcase_add_test(tests, crossings_of_chebyshev_sixteen_are_at_known_angles);
  tcase_add_test(tests, roots_need_their_conjugates);
  return test_run("poly", tests);
}
