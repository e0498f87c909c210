// The weighting curves, against the tables of their standards.

#include "core/measure/weighting.h"
#include "tests/support/runner.h"

#include <math.h>

/// The tables are rounded to 0.1 dB.
#define ROUNDING_DB 0.0505

static double
gain_db(PhWeighting weighting, double freq_hz)
{
  return 10.0 * log10(ph_weighting_power_gain(weighting, freq_hz));
}

/// IEC 61672-1, at the exact third octaves from 10 Hz to 20 kHz.
static const double a_table[] = {
  -70.4, -63.4, -56.7, -50.5, -44.7, -39.4, -34.6, -30.2, -26.2,
  -22.5, -19.1, -16.1, -13.4, -10.9, -8.6,  -6.6,  -4.8,  -3.2,
  -1.9,  -0.8,  0.0,   0.6,   1.0,   1.2,   1.3,   1.2,   1.0,
  0.5,   -0.1,  -1.1,  -2.5,  -4.3,  -6.6,  -9.3};

START_TEST(the_a_curve_matches_its_table)
{
  for (int i = 0; i < COUNT(a_table); ++i) {
    ASSERT_NEAR(gain_db(PH_WEIGHTING_A, pow(10.0, 1.0 + 0.1 * i)), a_table[i],
                ROUNDING_DB);
  }
}
END_TEST

/// ITU-R BS.468-4, table 1.
static const struct {
  double freq_hz;
  double gain_db;
} itu_table[] = {{31.5, -29.9}, {63, -23.9},   {100, -19.8},   {200, -13.8},
                 {400, -7.8},   {800, -1.9},   {1000, 0.0},    {2000, 5.6},
                 {3150, 9.0},   {4000, 10.5},  {5000, 11.7},   {6300, 12.2},
                 {7100, 12.0},  {8000, 11.4},  {9000, 10.1},   {10000, 8.1},
                 {12500, 0.0},  {14000, -5.3}, {16000, -11.7}, {20000, -22.2},
                 {31500, -42.7}};

START_TEST(the_468_curves_match_their_table)
{
  for (int i = 0; i < COUNT(itu_table); ++i) {
    ASSERT_NEAR(gain_db(PH_WEIGHTING_468, itu_table[i].freq_hz),
                itu_table[i].gain_db, ROUNDING_DB);

    // AES17 lowers the curve by 5.63 dB.
    ASSERT_NEAR(gain_db(PH_WEIGHTING_CCIR_RMS, itu_table[i].freq_hz),
                itu_table[i].gain_db - 5.63, ROUNDING_DB + 0.005);
  }
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("weighting");
  tcase_add_test(tests, the_a_curve_matches_its_table);
  tcase_add_test(tests, the_468_curves_match_their_table);
  return test_run("weighting", tests);
}
