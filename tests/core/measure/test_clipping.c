// The clip detector, on sines that are rounded and clamped as a converter does.

#include "core/math/constants.h"
#include "core/measure/clipping.h"
#include "tests/support/random.h"
#include "tests/support/runner.h"

#include <math.h>

#define FRAMES 48000U

static const struct {
  double freq_hz;
  double level_db;
  int bits;
  bool dither;
  bool measured; ///< The detector is told the tone's amplitude
  bool clipped;
} cases[] = {
  {20.0, 0.0, 16, false, false, false}, {20.0, 0.0, 16, true, true, false},
  {200.0, 0.0, 16, true, false, false}, {20.0, 0.0, 8, true, false, false},
  {997.0, 0.0, 8, false, true, false},  {1000.0, 0.0, 24, false, true, false},
  {20.0, 0.1, 16, false, false, true},  {997.0, 0.3, 24, false, false, true},
  {997.0, 1.0, 8, false, false, true},  {100.0, 40.0, 16, false, false, true},
  {5003.0, 0.5, 24, false, true, true}, {100.0, 1.0, 8, false, true, true},
};

START_TEST(only_cut_peaks_are_clipping)
{
  static double samples[FRAMES];
  const double amplitude = ph_from_db(cases[_i].level_db);
  const double scale = ldexp(1.0, cases[_i].bits - 1);
  TestRandom random = 1;
  for (size_t i = 0; i < FRAMES; ++i) {
    const double x =
      amplitude * cos(PH_TAU * cases[_i].freq_hz * (double)i / 48000.0);
    const double dither =
      test_uniform(&random, -0.5, 0.5) + test_uniform(&random, -0.5, 0.5);
    samples[i] = ph_clamp(round(scale * x + (cases[_i].dither ? dither : 0.0)),
                          -scale, scale - 1.0) /
                 scale;
  }
  ck_assert(
    ph_is_clipped(samples, FRAMES, cases[_i].measured ? amplitude : 0.0) ==
    cases[_i].clipped);
}
END_TEST

START_TEST(flat_tops_away_from_full_scale_are_the_signals_own)
{
  const double top = _i ? 1.5 : 0.9;
  const double samples[] = {0.0, 0.5, top, top, top, top, 0.5, 0.0};
  ck_assert(!ph_is_clipped(samples, COUNT(samples), 1.1 * top));
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("clipping");
  tcase_add_loop_test(tests, only_cut_peaks_are_clipping, 0, COUNT(cases));
  tcase_add_loop_test(tests, flat_tops_away_from_full_scale_are_the_signals_own,
                      0, 2);
  return test_run("clipping", tests);
}
