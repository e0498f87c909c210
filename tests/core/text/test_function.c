// Functions as curves: their meaning, their best polynomial, and their errors.

#include "core/text/function.h"
#include "tests/support/runner.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static PhTypedCurve
parse(const char* text)
{
  PhTypedCurve curve;
  const PhTextError error = ph_parse_curve(text, PH_BASIS_POWER, &curve);
  ck_assert_msg(!error.problem, "%s: %s", text, error.problem);
  return curve;
}

START_TEST(each_function_means_what_it_says)
{
  const double x = -0.4;
  const struct {
    const char* text;
    double value;
  } cases[] = {
    {"f(x) = tanh(3x)", tanh(3 * x)},
    {"2/π arctan(5x)", atan(5 * x) / asin(1.0)},
    {"np.sin(2*x)cos(x)", sin(2 * x) * cos(x)},
    {"\\exp{x} - e^-x^2", exp(x) - exp(-x * x)},
    {"log(2 + x) + ln(3 - x)", log((2 + x) * (3 - x))},
    {"x/√(1 + x²)", x / sqrt(1 + x * x)},
    {"x/(1 + 2|x|)", x / 1.8},
    {"sign(x)abs(x)^(1/3)", cbrt(x)},
    {"min(x, -0.5) + max(0,2x)", -0.5},
    {"clip(3x) + clip(x, 0.25)", -1.25},
    {"clip(x,0,1)", 0.0},
    {"clip(x; -0,3; 0,7)", -0.3},
    {"tanh(1,5x)", tanh(1.5 * x)},
    {"2^x^2 - x^20", pow(2, x * x) - pow(x, 20)},
    {"0, 1, 0.5", x + 0.5 * x * x},

    // These are 0/0 at one point, and bounded around it.
    {"x/abs(x)", -1.0},
    {"(1 - cos(x))/x^2", (1 - cos(x)) / (x * x)},
    {"(x + 0.2)/(1 - exp(-8(x + 0.2)))", -0.2 / (1 - exp(1.6))},
    {"x log(abs(x))", x * log(-x)},
  };
  for (int i = 0; i < COUNT(cases); ++i) {
    static PhPiecewise function;
    PhWords message;
    const PhTextError error =
      ph_parse_function(cases[i].text, -1.0, 1.0, &function, &message);
    ck_assert_msg(!error.problem, "%s: %s", cases[i].text, error.problem);
    const double value = ph_piece_eval(ph_piecewise_find(&function, x), x);
    ck_assert_msg(fabs(value - cases[i].value) < 1e-8, "%s gave %.12g",
                  cases[i].text, value);
  }
}
END_TEST

static double
hot_tanh(double x)
{
  return tanh(4.0 * x);
}

static double
rectifier(double x)
{
  return fmax(0.0, x);
}

static double
uneven_clip(double x)
{
  return fmin(0.7, fmax(-0.3, x));
}

static const struct {
  const char* text;
  double (*function)(double);
} fits[] = {
  {"tanh(4x)", hot_tanh},
  {"max(0, x)", rectifier},
  {"clip(x, -0.3, 0.7)", uneven_clip},
};

// By Chebyshev's alternation theorem, no polynomial of degree 16 does better
// than one whose error reaches its largest size 18 times with alternate signs.
START_TEST(the_error_is_the_least_and_is_reported_truly)
{
  const PhTypedCurve curve = parse(fits[_i].text);
  double largest = 0.0;
  double sign = 0.0;
  int alternations = 0;
  for (int n = -10000; n <= 10000; ++n) {
    const double x = n / 10000.0;
    const double error = fits[_i].function(x) - ph_poly_eval(&curve.poly, x);
    largest = fmax(largest, fabs(error));
    if (fabs(error) > 0.999 * curve.error && error * sign <= 0.0) {
      sign = error;
      ++alternations;
    }
  }
  ck_assert(curve.approximate && curve.minimax);
  ck_assert_int_ge(alternations, PH_TERMS + 1);
  ASSERT_NEAR(largest / curve.error, 1.0, 1e-3);
}
END_TEST

START_TEST(a_jump_gives_the_harmonics_of_a_square)
{
  const PhTypedCurve curve = parse("sign(x)");
  ck_assert(!curve.minimax);
  ASSERT_NEAR(curve.error, 1.0, 1e-6);
  for (int k = 0; k < PH_TERMS; ++k) {
    const double square = k % 2 ? (2 - k % 4) / (k * atan(1.0)) : 0.0;
    ASSERT_NEAR(curve.poly.c[k], square, 1e-4 * fabs(square));
  }
}
END_TEST

START_TEST(a_polynomial_is_kept_as_it_is)
{
  const PhTypedCurve curve = parse("x - x^3/4");
  ck_assert(!curve.approximate && curve.error == 0.0);
  ck_assert(
    ph_poly_equal(&curve.poly, &(PhPoly){PH_BASIS_POWER, {0, 1, 0, -0.25}}));
}
END_TEST

/// The error must point at the "@", which is taken out first.
static const struct {
  const char* marked;
  const char* words;
} refusals[] = {
  {"2 + @sqrt(x)", "undefined at x = -1"},
  {"@sqrt(abs(x - 0.3) - 0.001)", "undefined at x = 0.299"},
  {"max(0, @log(x))", "undefined"},
  {"x^@0.5", "no fractional power"},
  {"@clip(x, 1, -1)", "lower limit"},
  {"1/@x", "without bound near x = 0;"},
  {"1/@(x - 0.3)^2", "without bound near x = 0.3;"},
  {"x + 1e-6/@(x - 0.123)", "without bound near x = 0.123;"},
  {"x + 0.01@log(abs(x + 0.6))", "without bound near x = -0.6;"},
  {"@log(1 - x)", "without bound near x = 1;"},
  {"@tan(2x)", "without bound near x = -0.7854;"},
  {"@sin(1/x)", "too quickly"},
  {"@exp(20x)", "limit of 1e9"},
  {"x + @sigmoid(x)", "unknown"},
  {"0,1,@,2", "number is missing"},
};

START_TEST(a_bad_function_is_refused_at_its_cause)
{
  char text[100];
  const char* const marked = refusals[_i].marked;
  const size_t place = strcspn(marked, "@");
  snprintf(text, sizeof text, "%.*s%s", (int)place, marked, marked + place + 1);

  PhTypedCurve curve;
  const PhTextError error = ph_parse_curve(text, PH_BASIS_POWER, &curve);
  ck_assert_msg(error.problem != NULL, "%s was accepted", text);
  ck_assert_msg(strstr(error.problem, refusals[_i].words) &&
                  error.offset == place,
                "%s: at %zu: %s", marked, error.offset, error.problem);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("function");
  tcase_add_test(tests, each_function_means_what_it_says);
  tcase_add_loop_test(tests, the_error_is_the_least_and_is_reported_truly, 0,
                      COUNT(fits));
  tcase_add_test(tests, a_jump_gives_the_harmonics_of_a_square);
  tcase_add_test(tests, a_polynomial_is_kept_as_it_is);
  tcase_add_loop_test(tests, a_bad_function_is_refused_at_its_cause, 0,
                      COUNT(refusals));
  return test_run("function", tests);
}
