// Polynomials, roots and values, as people type or paste them.

#include "core/math/constants.h"
#include "core/text/polynomial.h"
#include "core/text/suggest.h"
#include "core/text/unit.h"
#include "tests/core/text/fuzz/text.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"

#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static PhPoly
parse(const char* text)
{
  PhPoly poly;
  const PhTextError error = ph_parse_poly(text, PH_BASIS_POWER, &poly);
  ck_assert_msg(!error.problem, "%s: %s", text, error.problem);
  return poly;
}

static void
assert_same(const char* text, const PhPoly* actual, const PhPoly* expected)
{
  ck_assert_msg(ph_poly_equal(actual, expected), "%s was read as %s", text,
                ph_poly_text(actual, PH_EXACT).text);
}

static const char* const soft_clips[] = {
  "1.5x - 0.5x^3",
  "f(x) = 1.5x − 0.5x³",
  "y=1.5*x-0.5*x**3",
  "-.5X^3 + 1.5X",
  "3x/2 - x^3/2",
  "3/2x - 1/2 x^3",
  "15e-1x - 5E-1x^3",
  "1,5x - 0,5x^3",
  "x(3 - x²)/2",
  "0.5(3x - x·x×x)",
  "1.5x + -0.5x^3;",
  "x + 0.5x – 0.5x^{3}",
  "1.5.*x - 0.5.*x.^3",
  "$1.5 \\cdot x - 0.5 \\cdot x^{3}$",
  "“1.5x - 0.5x^(3)”",
  "\uFEFF 1.5x\u00A0-\u00A00.5x^3\r\n",
  "𝑓(𝑥) = 1.5𝑥 − 5×10⁻¹𝑥³",
  "0,1.5,0,-0.5",
  "0, 1.5, 0, -0.5,",
  "0 1.5 0 -0.5",
  "[0, 1.5, 0, −0.5]",
  "h = {0, 3/2, 0, -1/2};",
  "array([ 0. ,  1.5, -0. , -0.5])",
  "0; 1,5; 0; -0,5",
  "0;1,500;0;-0,500",
  "0 1,5 0 -0,5",
  "0\t1,5\t0\t-0,5\r\n",
  "0\n1.5\n0\n-5e-1\n",
  "\n\t0, 1.5,\n\n\t\t0, -0.5\n\n",
  "[\n 0\n 1.5\n 0\n -0.5\n]",
  "0,1.5,0,-0.5,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0",
};

START_TEST(every_spelling_gives_the_same_curve)
{
  const PhPoly poly = parse(soft_clips[_i]);
  assert_same(soft_clips[_i], &poly,
              &(PhPoly){PH_BASIS_POWER, {0, 1.5, 0, -0.5}});
}
END_TEST

static const struct {
  const char* text;
  PhPoly poly;
} meanings[] = {
  {"0,1,5", {PH_BASIS_POWER, {0, 1, 5}}},
  {"-x^2", {PH_BASIS_POWER, {0, 0, -1}}},
  {"1 - (x - 1)^2", {PH_BASIS_POWER, {0, 2, -1}}},
  {"x^3/4 + 2^2", {PH_BASIS_POWER, {4, 0, 0, 0.25}}},
  {"0,125x", {PH_BASIS_POWER, {0, 0.125}}},
  {"x¹⁶", {PH_BASIS_POWER, {[16] = 1}}},
  {"0.5 + T1(x) - 0.25T₃", {PH_BASIS_CHEBYSHEV, {0.5, 1, 0, -0.25}}},
  {"x/sqrt(4) + 2^3^0 - x^(1+1)", {PH_BASIS_POWER, {2, 0.5, -1}}},
  {"x + T_2(x)", {PH_BASIS_POWER, {-1, 1, 2}}},
};

START_TEST(formulas_mean_what_they_say)
{
  const PhPoly poly = parse(meanings[_i].text);
  assert_same(meanings[_i].text, &poly, &meanings[_i].poly);
}
END_TEST

/// The error must point at the "@", which is taken out first.
static const struct {
  const char* marked;
  const char* words;
} refusals[] = {
  {"@", "no numbers"},
  {"x + 2@y", "no variable but x"},
  {"@tanh(x)", "no functions"},
  {"x +@", "stops early"},
  {"x − 0.5x@3", "operator is missing"},
  {"0x@10", "operator is missing"},
  {"2 @3x", "operator is missing"},
  {"x²@3", "operator is missing"},
  {"x^@17", "limit of 16"},
  {"x^9 * @x^8", "limit of 16"},
  {"x^@2.5", "whole powers"},
  {"x^@-1", "whole powers"},
  {"x^@99999999999999999999", "limit of 16"},
  {"1/@x", "divides"},
  {"x/@0", "divides"},
  {"x/2@x", "multiply or divide"},
  {"2@(x + 1", "never closed"},
  {"x + 1@)", "closes nothing"},
  {"((((((((((((((((@(x", "16 deep"},
  {"1@,500x", "thousands"},
  {"1.5@.2x", "two decimal marks"},
  {"0, 1@,5, 0, -0,5", "separator or a decimal mark"},
  {"0,1,5,0,-0@,5", "separator or a decimal mark"},
  {"0,1@,05", "separator or a decimal mark"},
  {"0; 1@,5; 0.5", "separator or a decimal mark"},
  {"0,1,@,2", "number is missing"},
  {"0\t1.5\t\t@-0.5", "empty cell"},
  {"0\r\n1.5\r\n\r\n@-0.5", "empty cell"},
  {"\t@1.5\t0\t-0.5", "empty cell"},
  {"1 -@ 0.5", "number is missing"},
  {"@[0, 1", "not closed"},
  {"0,@1e999", "too large"},
  {"@2e9x", "limit of 1e9"},
  {"0,1,@nan", "number is missing"},
  {"0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,@1", "limit of 16"},
  {"e^2@x", "in the exponent"},
  {"@tanh 3x", "lacks its brackets"},
  {"max(x@)", "number of arguments"},
  {"clip(x,0,1@,2)", "number of arguments"},
  {"x + @T17(x)", "T0 to T16"},
  {"x@\xB3", "UTF-8"},
};

START_TEST(an_error_points_at_the_place)
{
  char text[100];
  const char* const marked = refusals[_i].marked;
  const size_t place = strcspn(marked, "@");
  snprintf(text, sizeof text, "%.*s%s", (int)place, marked, marked + place + 1);

  PhPoly poly;
  const PhTextError error = ph_parse_poly(text, PH_BASIS_POWER, &poly);
  ck_assert_msg(error.problem != NULL, "%s was accepted", text);
  ck_assert_msg(strstr(error.problem, refusals[_i].words) &&
                  error.offset == place,
                "%s: at %zu: %s", marked, error.offset, error.problem);
}
END_TEST

static PhPoly
random_poly(TestRandom* random, PhBasis basis)
{
  PhPoly poly = {basis, {0.0}};
  const int degree = test_integer(random, 1, PH_MAX_DEGREE);
  for (int n = 0; n <= degree; ++n) {
    const double size = pow(10.0, test_integer(random, -12, 2));
    const int kind = test_integer(random, n == degree, 4);
    poly.c[n] = kind < 2 ? kind : size * test_uniform(random, -1.0, 1.0);
  }
  return poly;
}

START_TEST(an_echo_reads_back_exactly)
{
  TestRandom random = 1;
  for (int i = 0; i < 2000; ++i) {
    const PhPoly poly = random_poly(&random, (PhBasis)(i % 2));
    const PhPolyText echo = ph_poly_text(&poly, PH_EXACT);
    const PhPoly again = parse(echo.text);
    assert_same(echo.text, &again, &poly);
  }
}
END_TEST

#define PICK(random, ...)                            \
  ((const char* const[]){__VA_ARGS__})[test_integer( \
    (random), 0, COUNT(((const char* const[]){__VA_ARGS__})) - 1)]

static void
spell_number(FILE* out, double value, bool comma, TestRandom* random)
{
  char text[40];
  if (test_integer(random, 0, 1)) {
    snprintf(text, sizeof text, "%.16E", value);
  } else {
    snprintf(text, sizeof text, "%#.17g", value);
  }
  text[strcspn(text, ".")] = comma ? ',' : '.';
  fputs(text, out);
}

/// The terms in any order, spelt in a way of the test's own choosing.
static void
spell_formula(FILE* out, const PhPoly* poly, bool comma, TestRandom* random)
{
  const int first = test_integer(random, 0, PH_MAX_DEGREE);
  const int step = test_integer(random, 1, PH_MAX_DEGREE);
  fputs(PICK(random, "", "f(x) = ", "y="), out);
  for (int i = 0; i < PH_TERMS; ++i) {
    const int n = (first + i * step) % PH_TERMS; // 17 is prime
    fputs(poly->c[n] < 0.0 ? PICK(random, "-", " − ", " + -")
                           : PICK(random, "+", " + "),
          out);
    spell_number(out, fabs(poly->c[n]), comma, random);
    fputs(PICK(random, "x", "*x", " X", " · x"), out);
    fprintf(out, "%s%d", PICK(random, "^", "**", " ^ "), n);
  }
}

static void
spell_list(FILE* out, const PhPoly* poly, bool comma, TestRandom* random)
{
  const char* const gap = comma ? PICK(random, ";", "; ", " ", "\t")
                                : PICK(random, ",", ", ", " ", ";", "\r\n");
  const bool brackets = test_integer(random, 0, 1);
  for (int n = 0; n < PH_TERMS; ++n) {
    fputs(n == 0 && brackets ? "[" : "", out);
    fputs(n > 0 ? gap : "", out);
    spell_number(out, poly->c[n], comma, random);
  }
  fputs(brackets ? "]" : "", out);
}

START_TEST(random_spellings_read_back_exactly)
{
  TestRandom random = 2;
  for (int i = 0; i < 4000; ++i) {
    const PhPoly poly = random_poly(&random, PH_BASIS_POWER);
    char text[PH_MAX_TEXT] = "";
    FILE* const out = fmemopen(text, sizeof text, "w");
    (i % 2 ? spell_formula : spell_list)(out, &poly, i % 4 < 2, &random);
    fclose(out);
    const PhPoly again = parse(text);
    assert_same(text, &again, &poly);
  }
}
END_TEST

START_TEST(damaged_text_keeps_the_fuzz_targets_contract)
{
  TestRandom random = 3;
  for (int i = 0; i < 20000; ++i) {
    char text[100];
    const int size =
      snprintf(text, sizeof text, "%s", soft_clips[i % COUNT(soft_clips)]);
    const char* const donor =
      soft_clips[test_integer(&random, 0, COUNT(soft_clips) - 1)];
    for (int change = 0; change < 2; ++change) {
      text[test_integer(&random, 0, size - 1)] =
        donor[test_integer(&random, 0, (int)strlen(donor))];
    }
    ck_assert_int_eq(LLVMFuzzerTestOneInput((const uint8_t*)text, (size_t)size),
                     0);
  }
}
END_TEST

START_TEST(text_has_a_limit)
{
  char text[PH_MAX_TEXT + 2] = "";
  memset(text, ' ', PH_MAX_TEXT);
  text[0] = 'x';
  ck_assert(parse(text).c[1] == 1.0);

  PhPoly poly;
  text[PH_MAX_TEXT] = ' ';
  ck_assert(ph_parse_poly(text, PH_BASIS_POWER, &poly).problem);
}
END_TEST

static const struct {
  const char* text;
  PhPoly poly;
} roots[] = {
  {"-1,1", {PH_BASIS_POWER, {1, 0, -1}}},
  {"±1", {PH_BASIS_POWER, {1, 0, -1}}},
  {"-1 0 1", {PH_BASIS_POWER, {0, 1, 0, -1}}},
  {"1+2i,1-2i", {PH_BASIS_POWER, {5, -2, 1}}},
  {"[1 + 2j; 1 - 2j]", {PH_BASIS_POWER, {5, -2, 1}}},
  {"1+-2i", {PH_BASIS_POWER, {5, -2, 1}}},
  {"i, -i, 0.5", {PH_BASIS_POWER, {0.5, -1, 0.5, -1}}},
  {"±1±i", {PH_BASIS_POWER, {4, 0, 0, 0, 1}}},
};

START_TEST(roots_give_their_polynomial)
{
  PhPoly poly;
  const PhTextError error = ph_parse_roots(roots[_i].text, &poly);
  ck_assert_msg(!error.problem, "%s: %s", roots[_i].text, error.problem);
  assert_same(roots[_i].text, &poly, &roots[_i].poly);
}
END_TEST

#define REFUSED ((double)NAN)

static const struct {
  const char* text;
  PhUnit unit;
  double value;
} values[] = {
  {"1k", PH_UNIT_HZ, 1000},        {"1kHz", PH_UNIT_HZ, 1000},
  {"44,1 KHZ", PH_UNIT_HZ, 44100}, {"1e3Hz", PH_UNIT_HZ, 1000},
  {"1,000", PH_UNIT_HZ, REFUSED},  {"1 000", PH_UNIT_HZ, REFUSED},
  {"1dB", PH_UNIT_HZ, REFUSED},    {"0x10", PH_UNIT_HZ, REFUSED},
  {"-6dB", PH_UNIT_DB, -6},        {"−6 dBFS", PH_UNIT_DB, -6},
  {"+1,5", PH_UNIT_DB, 1.5},       {"-6Hz", PH_UNIT_DB, REFUSED},
  {"-inf", PH_UNIT_DB, REFUSED},   {"nan", PH_UNIT_DB, REFUSED},
  {"", PH_UNIT_DB, REFUSED},       {"10%", PH_UNIT_SHARE, 0.1},
  {"1/4", PH_UNIT_SHARE, 0.25},    {"1/0", PH_UNIT_SHARE, REFUSED},
  {"1%", PH_UNIT_PERCENT, 1},      {"-40dB", PH_UNIT_PERCENT, 1},
  {"100ms", PH_UNIT_SECONDS, 0.1}, {"10 min", PH_UNIT_SECONDS, 600},
  {"90°", PH_UNIT_DEGREES, 90},    {"8x", PH_UNIT_WHOLE, 8},
  {"2.5", PH_UNIT_WHOLE, REFUSED},
};

START_TEST(values_take_their_units)
{
  double value = 0.0;
  const PhTextError error =
    ph_parse_value(values[_i].text, values[_i].unit, &value);
  ck_assert_msg(!error.problem == !isnan(values[_i].value), "%s",
                values[_i].text);
  if (!error.problem) {
    ASSERT_NEAR(value, values[_i].value, 1e-12);
  }
}
END_TEST

START_TEST(a_level_may_be_relative_to_the_fundamental)
{
  static const char* const typed[] = {"-46", "-46 dBFS", "-40dBc", "1%"};
  double level_db = 0.0;
  for (int i = 0; i < COUNT(typed); ++i) {
    ck_assert(!ph_parse_level(typed[i], -6.0, &level_db).problem);
    ASSERT_NEAR(level_db, -46.0, 1e-12);
  }
  ck_assert(!ph_parse_level(" Off", -6.0, &level_db).problem);
  ck_assert(level_db == PH_FLOOR_DB);
  ck_assert(ph_parse_level("-1%", -6.0, &level_db).problem);
}
END_TEST

// A host sets its user's locale for the whole process.
START_TEST(a_host_with_decimal_commas_changes_nothing)
{
  char folder[] = "/tmp/polyharm-locale-XXXXXX";
  ck_assert_ptr_nonnull(mkdtemp(folder));
  // NOLINTBEGIN(cert-env33-c)
  const int made =
    system(ph_words("localedef -i de_DE -f ISO-8859-1 %s/de_DE", folder).text);
  setenv("LOCPATH", folder, 1);
  const bool set = setlocale(LC_ALL, "de_DE");
  ck_assert_int_eq(system(ph_words("rm -r %s", folder).text), 0);
  // NOLINTEND(cert-env33-c)
  ck_assert(made == 0 && set);

  const PhPoly poly = parse("1.5x - 0,25x^3");
  const PhPolyText echo = ph_poly_text(&poly, PH_EXACT);
  const PhLabel label = ph_format_fixed(-0.5, 2);
  ck_assert_str_eq(echo.text, "1.5x - 0.25x^3");
  ck_assert_str_eq(label.text, "−0.50");
  ck_assert_str_eq(localeconv()->decimal_point, ",");
  setlocale(LC_ALL, "C");
}
END_TEST

START_TEST(only_near_names_are_suggested)
{
  static const char* const typed[] = {"mesaure", "MEAS", "rendr", "banana"};
  static const char* const meant[] = {"measure", "measure", "render", NULL};
  for (int i = 0; i < COUNT(typed); ++i) {
    PhSuggestion suggestion = {.word = typed[i]};
    ph_suggest(&suggestion, "render");
    ph_suggest(&suggestion, "measure");
    ck_assert_pstr_eq(suggestion.best, meant[i]);
  }
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("text");
  tcase_add_loop_test(tests, every_spelling_gives_the_same_curve, 0,
                      COUNT(soft_clips));
  tcase_add_loop_test(tests, formulas_mean_what_they_say, 0, COUNT(meanings));
  tcase_add_loop_test(tests, an_error_points_at_the_place, 0, COUNT(refusals));
  tcase_add_test(tests, an_echo_reads_back_exactly);
  tcase_add_test(tests, random_spellings_read_back_exactly);
  tcase_add_test(tests, damaged_text_keeps_the_fuzz_targets_contract);
  tcase_add_test(tests, text_has_a_limit);
  tcase_add_loop_test(tests, roots_give_their_polynomial, 0, COUNT(roots));
  tcase_add_loop_test(tests, values_take_their_units, 0, COUNT(values));
  tcase_add_test(tests, a_level_may_be_relative_to_the_fundamental);
  tcase_add_test(tests, a_host_with_decimal_commas_changes_nothing);
  tcase_add_test(tests, only_near_names_are_suggested);
  return test_run("text", tests);
}
