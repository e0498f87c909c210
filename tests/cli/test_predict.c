// predict, and compare on a tone: the papers' figures through the command.

#include "tests/cli/shell.h"
#include "tests/support/runner.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static double
harmonic(json_t* root, const char* kind, int k, const char* key)
{
  char path[64];
  snprintf(path, sizeof path, "%s.harmonics.%d.%s", kind, k - 1, key);
  return test_number(root, path);
}

static const struct {
  double last;
  double amplitudes[3];
  double phases_deg[3];
} worked_example[] = {
  {0.3313, {1.0727875, 0.08169375, 0.02070625}, {90, 90, 90}},
  {1.4214, {1.7541, 0.2589625, 0.0888375}, {90, -90, 90}},
};

START_TEST(the_worked_example_of_etap)
{
  const double* const h = worked_example[_i].amplitudes;
  json_t* const root = test_json(
    "polyharm compare --poly '1.4214x - 0.7409x^3 + %gx^5' --amplitude 1 "
    "--phase 90 --json",
    worked_example[_i].last);
  for (int i = 0; i < 3; ++i) {
    ASSERT_NEAR(harmonic(root, "ideal", 2 * i + 1, "amplitude"), h[i], 1e-14);
    ASSERT_NEAR(harmonic(root, "ideal", 2 * i + 1, "phase_deg"),
                worked_example[_i].phases_deg[i], 1e-9);
    ASSERT_NEAR(harmonic(root, "ideal", 2 * i + 2, "amplitude"), 0.0, 1e-15);
  }
  const double thd_db = 20.0 * log10(hypot(h[1], h[2]) / h[0]);
  ASSERT_NEAR(test_number(root, "ideal.thd_db"), thd_db, 1e-11);
  ASSERT_NEAR(test_number(root, "predicted.thd_db"), thd_db, 0.001);
  ASSERT_NEAR(test_number(root, "measured.thd_db"), thd_db, 0.001);
}
END_TEST

START_TEST(a_function_has_its_own_figures_beside_its_polynomials)
{
  json_t* root = test_json("polyharm predict --function 'max(0, x)' --json");
  ASSERT_NEAR(test_number(root, "function.thd_percent"), 43.5236, 1e-4);

  // The polynomial's figure differs, but by less than its error could explain.
  ASSERT_NEAR(test_number(root, "ideal.thd_percent"), 43.5236,
              100.0 * test_number(root, "function_fit.max_error"));

  // Half of Bernstein's constant for |x|, 0.2802, over the degree.
  ASSERT_NEAR(test_number(root, "function_fit.max_error"), 0.1401 / 16, 1e-4);
  test_assert_has(
    test_ok("polyharm predict --function 'sign(x)' --level -20 --drive 30")
      ->out,
    "Function   48.34258");
  test_assert_has(test_last()->err, "only roughly");

  root = test_json("polyharm predict --function 'log(2 + x)' --drive 9 --json");
  ck_assert(json_is_null(test_at(root, "function")));
  test_assert_has(test_last()->err, "undefined at x = -2.8");
  test_refused("without bound", "polyharm predict --function 1/x");
  test_refused("--function", "polyharm predict --poly 'tanh(x)'");
}
END_TEST

// The closed forms, Table I, and the series of 1 - x², whose harmonics go as
// 1/k².
static const struct {
  const char* options;
  double percent;
  const char* method;
} ideals[] = {
  {"--cheby 0,1,0.03,0.04", 5.0, "ETAP"},
  {"--wave square", 48.34258476, "closed form"},
  {"--wave triangle", 12.11529265, "closed form"},
  {"--wave saw", 80.30778710, "closed form"},
  {"--wave pulse --duty 10%", 191.076235, "closed form"},
  {"--wave square --bandpass 8", 1.68082635908, "residues"},
  {"--wave saw --lowpass 2 --freq 1k --cutoff 1kHz", 18.11416138, "residues"},
  {"--wave pulse --duty 0.5 --lowpass 14", 9.855898562e-6, "series"},
  {"--wave poly --roots -1,1", 28.69202567, "Parseval"},
  {"--shape '1 - x²'", 28.69202567, "Parseval"},
  {"--wave poly --roots 2i,-2i", 28.69202567, "Parseval"},
  {"--preset 'Bench: ETAP example'", 7.855892, "ETAP"},
};

START_TEST(ideal_figures_name_their_method)
{
  json_t* const root =
    test_json("polyharm predict %s --json", ideals[_i].options);
  const double share = strstr(ideals[_i].options, "preset") ? 1e-6 : 1e-8;
  ASSERT_NEAR(test_number(root, "ideal.thd_percent"), ideals[_i].percent,
              share * ideals[_i].percent);
  test_assert_has(json_string_value(test_at(root, "method")),
                  ideals[_i].method);
  test_assert_has(test_ok("polyharm predict %s", ideals[_i].options)->out,
                  ideals[_i].method);
}
END_TEST

START_TEST(approximations_are_shown_where_they_apply)
{
  static const char* const options[] = {"--wave square --bandpass 14",
                                        "--wave saw --lowpass 6"};
  static const char* const labels[] = {"(eq. 22)", "(eq. 29)"};
  json_t* const root = test_json("polyharm predict %s --json", options[_i]);
  const double ratio = test_number(root, "approximation.thd_percent") /
                       test_number(root, "ideal.thd_percent");
  ASSERT_NEAR(ratio, 1.0, 0.01);
  ck_assert(ratio != 1.0);
  test_assert_has(test_ok("polyharm predict %s", options[_i])->out, labels[_i]);
  ck_assert(json_is_null(
    test_at(test_json("polyharm predict %s --cutoff 2k --json", options[_i]),
            "approximation")));
}
END_TEST

START_TEST(a_square_reads_low_because_the_band_ends)
{
  double power = 0.0;
  for (int k = 3; k * 997 < 20000; k += 2) {
    power += 1.0 / (k * k);
  }
  json_t* const root =
    test_json("polyharm predict --wave square --level -6dB --json");
  const char* const note = json_string_value(test_at(root, "notes.0"));
  ASSERT_NEAR(test_number(root, "predicted.thd_percent"), 100.0 * sqrt(power),
              0.01);
  test_assert_has(note, "48.34%");
  test_assert_has(note, "ends at 20 kHz");
  test_assert_has(note, "45.69%");

  test_assert_has(
    test_ok("polyharm predict --wave square | grep -A1 ^Predicted")->out,
    "The tone is clipped");
  ck_assert(
    !strstr(test_ok("polyharm predict --poly x+x^3 --mix 0.5")->out, "band"));
}
END_TEST

START_TEST(a_burst_is_a_sine_at_its_peak)
{
  json_t* const root = test_json(
    "polyharm predict --poly 0,1,0.2 --wave burst --amplitude 0.5 --json");
  ASSERT_NEAR(test_number(root, "ideal.thd_percent"), 5.0, 1e-12);
  test_assert_has(json_string_value(test_at(root, "notes.0")),
                  "sine at its peak level");
}
END_TEST

static const char* const paths[] = {
  "--poly 0,1,0.1,-0.2 --mix 0.4 --gain -3 --drive -2 --no-dc-block",
  "--poly 0,1,0,-0.25 --drive 12 --oversampling 2 --rate 44.1k",
  "--wave square --bandpass 1000 --freq 5k",
  "--wave triangle --cheby 0,1,0.1 --freq 30 --seconds 0.5",
  "--wave saw --lowpass 4 --cutoff 3k --rate 96k",
  "--wave pulse --duty 0.2 --level -6 --seconds 2",
  "--roots ±1,±1.2 --poly x-x^3/3",
  "--wave burst --poly 0,1,0.1",
  "--preset 'soft clip' --level -3",
  ("--function 'tanh(2x)' --drive 18 --bias 0.3 --pre-bell1-gain 6 "
   "--post-lp-slope 12 --post-lp-freq 3k --clean 0.2 --wet-gain -3 --mix 0.8"),
  "--poly x-x^3/3 --drive 6 --bias-follow -0.5 --bias-time 200ms --freq 110",
  "--poly x-x^3/3 --drive 20 --auto-gain --mix 0.5 --freq 220",
};

START_TEST(measured_agrees_with_predicted)
{
  json_t* const root = test_json("polyharm compare %s --json", paths[_i]);
  const double difference_db = test_number(root, "measured.thd_db") -
                               test_number(root, "predicted.thd_db");
  ASSERT_NEAR(difference_db, 0.0, 0.001);
  ASSERT_NEAR(test_number(root, "difference_db"), difference_db, 1e-12);
  ASSERT_NEAR(harmonic(root, "measured", 1, "db"),
              harmonic(root, "predicted", 1, "db"), 0.001);
  ck_assert(json_is_true(test_at(root, "pass")));
}
END_TEST

START_TEST(json_has_every_promised_key)
{
  static const char* const kinds[] = {"ideal", "predicted", "measured"};
  json_t* const root =
    test_json("polyharm compare --cheby 0.125,1,0.75 --no-dc-block --json");
  for (int i = 0; i < COUNT(kinds); ++i) {
    json_t* const spectrum = test_at(root, kinds[i]);
    ASSERT_NEAR(test_number(spectrum, "freq_hz"), 997.0, 1e-6);
    ASSERT_NEAR(test_number(spectrum, "dc"), 0.125, 1e-5);
    ASSERT_NEAR(test_number(spectrum, "thd_percent"), 75.0, 1e-3);
    ASSERT_NEAR(test_number(spectrum, "thd_r_percent"), 60.0, 1e-3);
    ASSERT_NEAR(harmonic(root, kinds[i], 2, "db"), 20.0 * log10(0.75), 1e-4);
    for (int k = 1; k <= 16; ++k) {
      ASSERT_NEAR(harmonic(root, kinds[i], k, "k"), k, 0.0);
    }
  }
  ASSERT_NEAR(test_number(root, "measured.thdn_db"), 20.0 * log10(0.75), 1e-3);
  ASSERT_NEAR(test_number(root, "measured.sinad_db"), -20.0 * log10(0.6), 1e-3);
  ck_assert(test_number(root, "measured.snr_db") > 120.0);
}
END_TEST

START_TEST(with_no_harmonic_in_the_band_thd_is_null_and_never_passes)
{
  static const char settings[] = "--poly x+0.2x^2 --freq 15k --level -6";
  json_t* root = test_json("polyharm predict --json %s", settings);
  ck_assert(json_is_null(test_at(root, "predicted.thd_percent")));
  ASSERT_NEAR(test_number(root, "ideal.thd_percent"), 10.0 * pow(10.0, -0.3),
              1e-9);

  root = test_json("polyharm compare --json %s; [ $? = 1 ]", settings);
  ck_assert(json_is_null(test_at(root, "measured.thd_percent")));
  ck_assert(json_is_null(test_at(root, "measured.thd_db")));
  ck_assert(json_is_false(test_at(root, "pass")));
  test_assert_has(test_shell("polyharm compare %s", settings)->out,
                  "FAIL    No harmonic fits");
}
END_TEST

START_TEST(with_no_fundamental_thd_is_null)
{
  json_t* const root = test_json("polyharm compare --poly x^2 --json");
  ck_assert(json_is_null(test_at(root, "ideal.thd_percent")) &&
            json_is_null(test_at(root, "measured.thd_db")) &&
            json_is_null(test_at(root, "difference_db")));
  ASSERT_NEAR(harmonic(root, "measured", 2, "amplitude"), 0.5, 1e-4);
}
END_TEST

START_TEST(every_form_of_report_echoes_the_curve)
{
  static const char* const forms[] = {"predict",        "predict --json",
                                      "predict --csv",  "compare",
                                      "compare --json", "compare --csv"};
  test_assert_has(
    test_ok("polyharm %s --poly '0; 1,5; 0; -0,5'", forms[_i])->out,
    "1.5x - 0.5x^3");
}
END_TEST

START_TEST(csv_has_a_row_for_each_harmonic)
{
  ck_assert_str_eq(test_ok("polyharm predict --poly 0,1,0,-0.25 --csv | "
                           "cut -d, -f1,2,4 | sed -n '1,2p;4p'")
                     ->out,
                   "k,freq_hz,ideal_amplitude\n1,997,0.8125\n3,2991,0.0625\n");
}
END_TEST

START_TEST(options_override_a_preset)
{
  json_t* const root = test_json(
    "polyharm predict --preset 'Bench: ETAP example' --cheby 0,1,0.02 --json");
  ASSERT_NEAR(test_number(root, "ideal.thd_percent"), 2.0, 1e-9);
}
END_TEST

int
main(void)
{
  TCase* const tests = test_shell_case("predict");
  tcase_add_loop_test(tests, the_worked_example_of_etap, 0, 2);
  tcase_add_loop_test(tests, ideal_figures_name_their_method, 0, COUNT(ideals));
  tcase_add_loop_test(tests, approximations_are_shown_where_they_apply, 0, 2);
  tcase_add_test(tests, a_square_reads_low_because_the_band_ends);
  tcase_add_test(tests, a_burst_is_a_sine_at_its_peak);
  tcase_add_loop_test(tests, measured_agrees_with_predicted, 0, COUNT(paths));
  tcase_add_test(tests, json_has_every_promised_key);
  tcase_add_test(tests,
                 with_no_harmonic_in_the_band_thd_is_null_and_never_passes);
  tcase_add_test(tests, with_no_fundamental_thd_is_null);
  tcase_add_loop_test(tests, every_form_of_report_echoes_the_curve, 0, 6);
  tcase_add_test(tests, csv_has_a_row_for_each_harmonic);
  tcase_add_test(tests, options_override_a_preset);
  tcase_add_test(tests, a_function_has_its_own_figures_beside_its_polynomials);
  return test_run("predict", tests);
}
