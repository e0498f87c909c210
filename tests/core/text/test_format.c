#include "core/text/format.h"
#include "core/text/unicode.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define BAD "\xEF\xBF\xBD"

static const struct {
  PhLabel (*format)(double, int);
  double value;
  int precision;
  const char* text;
} numbers[] = {
  {ph_format_fixed, 1.5, 2, "1.50"},
  {ph_format_fixed, -12.345, 1, "−12.3"},
  {ph_format_fixed, -0.004, 2, "0.00"},
  {ph_format_fixed, -0.0, 0, "0"},
  {ph_format_fixed, 99.96, 1, "100.0"},
  {ph_format_fixed, -1e300, 17, "−1e300"},
  {ph_format_fixed, (double)NAN, 2, "–"},
  {ph_format_digits, 0.25, 6, "0.25"},
  {ph_format_digits, 100.0, 4, "100"},
  {ph_format_digits, 0.0, 4, "0"},
  {ph_format_digits, 9.9996, 4, "10"},
  {ph_format_digits, 0.0001234, 2, "0.00012"},
  {ph_format_digits, -2.5e-7, 4, "−2.5e−7"},
  {ph_format_digits, 1e7, 4, "1e7"},
  {ph_format_digits, -HUGE_VAL, 4, "–"},
  {ph_format_metric, 997.0, 4, "997"},
  {ph_format_metric, 2000.0, 4, "2k"},
  {ph_format_metric, -44100.0, 4, "−44.1k"},
  {ph_format_metric, 3e6, 4, "3M"},
};

START_TEST(numbers_read_as_people_write_them)
{
  const PhLabel label =
    numbers[_i].format(numbers[_i].value, numbers[_i].precision);
  ck_assert_str_eq(label.text, numbers[_i].text);
}
END_TEST

static double
read_back(PhLabel label)
{
  for (char* at = NULL; (at = strstr(label.text, PH_MINUS));) {
    *at = '-';
    memmove(at + 1, at + 3, strlen(at + 3) + 1);
  }
  return strtod(label.text, NULL);
}

START_TEST(seventeen_digits_lose_nothing)
{
  TestRandom random = 1;
  for (int i = 0; i < 2000; ++i) {
    const double value = test_uniform(&random, -1.0, 1.0) *
                         pow(10.0, test_integer(&random, -12, 12));
    ck_assert(read_back(ph_format_digits(value, 17)) == value);
    ASSERT_NEAR(read_back(ph_format_digits(value, 4)) / value, 1.0, 5e-4);
  }
}
END_TEST

START_TEST(a_unit_follows_a_space)
{
  const PhLabel six = {"6"};
  const PhLabel with = ph_format_unit(six, "dB");
  const PhLabel empty = ph_format_unit(six, "");
  const PhLabel none = ph_format_unit(six, NULL);
  ck_assert_str_eq(with.text, "6 dB");
  ck_assert_str_eq(empty.text, "6");
  ck_assert_str_eq(none.text, "6");
}
END_TEST

static const char* const texts[][2] = {
  {"<b> & \"x³\" 音 🎸", "<b> & \"x³\" 音 🎸"},
  {"a\tb\n\x7F", "a b  "},
  {"caf\xE9.wav", "caf" BAD ".wav"},     // Latin-1
  {"\xC0\xAF", BAD BAD},                 // Overlong
  {"\xED\xA0\x80", BAD BAD BAD},         // A surrogate
  {"\xEF\xBF\xBF", BAD},                 // A noncharacter
  {"\xF4\x90\x80\x80", BAD BAD BAD BAD}, // Past U+10FFFF
  {"x\xE2\x88", "x" BAD BAD},            // Cut short
  {NULL, ""},
};

START_TEST(any_bytes_become_valid_text)
{
  char clean[64];
  ph_text_clean(clean, sizeof(clean), texts[_i][0]);
  ck_assert_str_eq(clean, texts[_i][1]);
}
END_TEST

START_TEST(text_is_cut_between_characters)
{
  char clean[6];
  ph_text_clean(clean, sizeof(clean), "音楽");
  ck_assert_str_eq(clean, "音");
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("format");
  tcase_add_loop_test(tests, numbers_read_as_people_write_them, 0,
                      COUNT(numbers));
  tcase_add_test(tests, seventeen_digits_lose_nothing);
  tcase_add_test(tests, a_unit_follows_a_space);
  tcase_add_loop_test(tests, any_bytes_become_valid_text, 0, COUNT(texts));
  tcase_add_test(tests, text_is_cut_between_characters);
  return test_run("format", tests);
}
