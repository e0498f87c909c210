#include "core/controls/settings.h"
#include "core/math/closed_form.h"
#include "core/math/constants.h"
#include "core/predict/predictor.h"
#include "tests/core/quadrature.h"
#include "tests/core/table_one.h"
#include "tests/support/runner.h"

static double
ideal_thd(const PhTone* tone, const PhPath* path, PhMethod* method)
{
  PhPredictor* const predictor = ph_predictor_new(192000.0);
  const PhPrediction* const result = ph_predictor_run(predictor, tone, path);
  const double thd = result->ideal.thd;
  *method = result->method;
  ph_predictor_free(predictor);
  return thd;
}

START_TEST(table_one)
{
  PhTone tone = ph_tone_default();
  PhPath path = ph_path_default();
  PhMethod method = PH_METHOD_ETAP;
  const double percent = table_one_cell(_i, &tone, &path);
  ASSERT_NEAR(100.0 * ideal_thd(&tone, &path, &method) / percent, 1.0, 1e-8);
  if (_i < 20) {
    ck_assert_int_eq(method,
                     _i < 5 ? PH_METHOD_CLOSED_FORM : PH_METHOD_RESIDUES);
  } else if (_i >= 60) {
    ck_assert_int_eq(method, PH_METHOD_SERIES);
  }
}
END_TEST

// Recomputed at 40 digits.
static const struct {
  PhWave wave;
  PhFilterSpec filter;
  double thd;
} published[] = {
  {PH_WAVE_SQUARE, {PH_FILTER_BANDPASS, 997, 1, 0.6}, 0.193711812032},
  {PH_WAVE_SQUARE, {PH_FILTER_BANDPASS, 997, 1, 1}, 0.126910231332},
  {PH_WAVE_SQUARE, {PH_FILTER_BANDPASS, 997, 1, 8}, 0.0168082635908},
  {PH_WAVE_SQUARE, {PH_FILTER_BANDPASS, 997, 1, 14}, 0.00961108769616},
  {PH_WAVE_SQUARE, {PH_FILTER_BANDPASS, 997, 1, 1000}, 0.000134598499513},
  {PH_WAVE_SAW, {PH_FILTER_LOWPASS, 997, 1, 1}, 0.3694861821},
  {PH_WAVE_SAW, {PH_FILTER_LOWPASS, 997, 2, 1}, 0.1811416138},
  {PH_WAVE_SAW, {PH_FILTER_LOWPASS, 997, 3, 1}, 0.08963311166},
  {PH_WAVE_SAW, {PH_FILTER_LOWPASS, 997, 6, 1}, 0.01106645717},
  {PH_WAVE_SAW, {PH_FILTER_LOWPASS, 997, 9, 1}, 0.001381273612},
};

START_TEST(filtered_square_and_saw)
{
  PhTone tone = ph_tone_default();
  PhPath path = ph_path_default();
  PhMethod method = PH_METHOD_ETAP;
  tone.wave = published[_i].wave;
  path.filter = published[_i].filter;
  ASSERT_NEAR(ideal_thd(&tone, &path, &method) / published[_i].thd, 1.0, 1e-8);
}
END_TEST

START_TEST(unfiltered_waves)
{
  const PhFilterSpec off = ph_path_default().filter;
  PhTone tone = ph_tone_default();
  ck_assert(isnan(ph_closed_form_thd(&tone, &off)));
  tone.wave = PH_WAVE_SQUARE;
  ASSERT_NEAR(ph_closed_form_thd(&tone, &off), sqrt(PH_PI * PH_PI / 8 - 1),
              1e-14);
  tone.wave = PH_WAVE_TRIANGLE;
  ASSERT_NEAR(ph_closed_form_thd(&tone, &off), sqrt(pow(PH_PI, 4) / 96 - 1),
              1e-14);
  tone.wave = PH_WAVE_SAW;
  ASSERT_NEAR(ph_closed_form_thd(&tone, &off), sqrt(PH_PI * PH_PI / 6 - 1),
              1e-14);
}
END_TEST

/// The defining series, summed plainly from its far end.
static double
summed_thd(const PhTone* tone, const PhFilterSpec* filter)
{
  double sum = 0.0;
  double power = 0.0;
  for (int k = 200000; k > 0; --k) {
    const double u = k * tone->freq_hz / filter->freq_hz;
    const double side =
      sin(PH_PI * k * (tone->wave == PH_WAVE_PULSE ? tone->duty : 0.5));
    const double c = (tone->wave == PH_WAVE_SAW ? 1.0 : side) /
                     (tone->wave == PH_WAVE_TRIANGLE ? (double)k * k : k);
    const double loss = filter->type == PH_FILTER_LOWPASS
                          ? pow(u, filter->order)
                          : filter->q * (u - 1 / u);
    sum += power;
    power = c * c / (1.0 + loss * loss);
  }
  return sqrt(sum / power);
}

START_TEST(residues_and_series_agree_at_any_cutoff)
{
  static const double qs[] = {0.1,       0.3, 0.4999999, 0.5,
                              0.5000001, 0.7, 5,         1000};
  TestRandom random = (TestRandom)_i;
  PhTone tone = ph_tone_default();
  PhPath path = ph_path_default();
  tone.wave = (PhWave)(PH_WAVE_SQUARE + _i % 4);
  tone.duty = test_uniform(&random, 0.01, 0.99);
  path.filter = (PhFilterSpec){_i < 64 ? PH_FILTER_BANDPASS : PH_FILTER_LOWPASS,
                               997.0 * exp(test_uniform(&random, -1.0, 3.0)),
                               test_integer(&random, 1, 14), qs[_i / 4 % 8]};

  PhMethod method = PH_METHOD_ETAP;
  const double expected = summed_thd(&tone, &path.filter);
  ASSERT_NEAR(ideal_thd(&tone, &path, &method) / expected, 1.0, 1e-8);
  if (_i < 64 && path.filter.q == 0.5) {
    ck_assert_int_eq(method, PH_METHOD_SERIES);
  } else if (_i < 64 && path.filter.q < 0.4 && tone.wave != PH_WAVE_TRIANGLE) {
    ck_assert_int_eq(method, PH_METHOD_RESIDUES);
  }
}
END_TEST

START_TEST(approximations_apply_only_where_the_paper_has_them)
{
  PhTone tone = ph_tone_default();
  int equation = 0;
  tone.wave = PH_WAVE_SQUARE;
  PhFilterSpec filter = {PH_FILTER_BANDPASS, 997, 1, 8};
  ASSERT_NEAR(ph_approximate_thd(&tone, &filter, &equation), 0.1346 / 8, 1e-5);
  ck_assert_int_eq(equation, 22);

  filter.freq_hz = 2000;
  ck_assert(isnan(ph_approximate_thd(&tone, &filter, &equation)));
  ck_assert_int_eq(equation, 0);

  tone.wave = PH_WAVE_SAW;
  filter = (PhFilterSpec){PH_FILTER_LOWPASS, 997, 1, 1};
  ASSERT_NEAR(ph_approximate_thd(&tone, &filter, &equation),
              sqrt(pow(PH_PI, 4) / 45 - 2), 1e-12); // ζ(4) = π⁴/90
  ck_assert_int_eq(equation, 29);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("closed_form");
  tcase_add_loop_test(tests, table_one, 0, TABLE_ONE_CELLS);
  tcase_add_loop_test(tests, filtered_square_and_saw, 0, COUNT(published));
  tcase_add_test(tests, unfiltered_waves);
  tcase_add_loop_test(tests, residues_and_series_agree_at_any_cutoff, 0, 96);
  tcase_add_test(tests, approximations_apply_only_where_the_paper_has_them);
  return test_run("closed_form", tests);
}
