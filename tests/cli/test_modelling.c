// sweep, imd, design, fit and window, through the command.

#include "core/math/constants.h"
#include "tests/cli/picture.h"
#include "tests/cli/shell.h"
#include "tests/support/runner.h"

#include <math.h>

#define FFMPEG "ffmpeg -nostdin -v error -y "

// At amplitude A, x + 0.1x² has the harmonics A and 0.05A².
START_TEST(a_level_sweep_follows_the_formula)
{
  json_t* const points =
    test_at(test_json("polyharm sweep --poly 'x + 0.1x^2' --over level "
                      "--from -40dB --to -10dB --steps 4 --json"),
            "points");
  ck_assert_uint_eq(json_array_size(points), 4);
  for (size_t i = 0; i < 4; ++i) {
    json_t* const point = json_array_get(points, i);
    const double level_db = -40.0 + 10.0 * (double)i;
    const double thd_db = level_db + 20.0 * log10(0.05);
    ASSERT_NEAR(test_number(point, "level_db"), level_db, 1e-12);
    ASSERT_NEAR(test_number(point, "predicted.thd_db"), thd_db, 0.001);
    ASSERT_NEAR(test_number(point, "measured.thd_db"), thd_db, 0.001);
  }
}
END_TEST

/// The bilinear Butterworth of order 2, at 2 kHz and a rate of 48 kHz.
static double
lowpass_db(double freq_hz)
{
  const double ratio = tan(PH_PI * freq_hz / 48000.0) / tan(PH_PI / 24.0);
  return -10.0 * log10(1.0 + pow(ratio, 4.0));
}

START_TEST(a_frequency_sweep_follows_the_filter)
{
  json_t* const points =
    test_at(test_json("polyharm sweep --cheby 0,1,0.1 --lowpass 2 --cutoff 2k "
                      "--over freq --from 500 --to 4k --steps 4 --json"),
            "points");
  ck_assert_uint_eq(json_array_size(points), 4);
  for (size_t i = 0; i < 4; ++i) {
    json_t* const point = json_array_get(points, i);
    const double freq_hz = ldexp(500.0, (int)i);
    const double thd_db =
      -20.0 + lowpass_db(2.0 * freq_hz) - lowpass_db(freq_hz);
    ASSERT_NEAR(test_number(point, "freq_hz"), freq_hz, 1e-9);
    ASSERT_NEAR(test_number(point, "predicted.thd_db"), thd_db, 0.001);
    ASSERT_NEAR(test_number(point, "measured.thd_db"), thd_db, 0.001);
  }
}
END_TEST

// For x + 0.1x² + 0.1x³, by expanding (a·cos L + b·cos H)ⁿ.
static const struct {
  const char* test;
  double d2_percent;
  double d3_percent;
} intermodulation[] = {
  {"smpte", 16.0 / 1.099, 9.6 / 1.099},
  {"din", 16.0 / 1.099, 9.6 / 1.099},
  {"ccif", 2.5 / 1.05625, 1.875 / 1.05625},
};

START_TEST(intermodulation_of_another_programs_curve)
{
  // At this rate nothing aliases, and CCIF's 21 kHz is well inside the band.
  const char* const test = intermodulation[_i].test;
  test_ok("polyharm tone --wave %s --rate 192k dry.wav && " FFMPEG
          "-i dry.wav -af 'aeval=val(0)+0.1*val(0)^2+0.1*val(0)^3' "
          "-c:a pcm_f32le wet.wav",
          test);
  json_t* const root = test_json("polyharm imd --poly 'x + 0.1x^2 + 0.1x^3' "
                                 "--test %s --recorded wet.wav --json",
                                 test);
  const double d2 = intermodulation[_i].d2_percent;
  const double d3 = intermodulation[_i].d3_percent;
  ASSERT_NEAR(test_number(root, "measured.d2_percent"), d2, 1e-4 * d2);
  ASSERT_NEAR(test_number(root, "measured.d3_percent"), d3, 1e-4 * d3);
  ASSERT_NEAR(test_number(root, "predicted.d2_percent"), d2, 1e-4 * d2);
  ASSERT_NEAR(test_number(root, "predicted.d3_percent"), d3, 1e-4 * d3);
  ASSERT_NEAR(test_number(root, "predicted.total_percent"), hypot(d2, d3),
              1e-4 * d2);
}
END_TEST

START_TEST(a_saved_design_renders_its_harmonics)
{
  test_ok("polyharm design --harmonic 2=-30 --harmonic 3=-40@180 "
          "--harmonic 7=-70dBc --level -6 --save Mine && "
          "polyharm tone --level -6 dry.wav && "
          "polyharm render --preset Mine dry.wav wet.wav");
  json_t* const root = test_json("polyharm measure wet.wav --json");
  ASSERT_NEAR(test_number(root, "measured.harmonics.0.db"), -6.0, 0.01);
  ASSERT_NEAR(test_number(root, "measured.harmonics.1.db"), -36.0, 0.01);
  ASSERT_NEAR(test_number(root, "measured.harmonics.2.db"), -46.0, 0.01);
  ASSERT_NEAR(test_number(root, "measured.harmonics.6.db"), -76.0, 0.01);
  ASSERT_NEAR(fabs(test_number(root, "measured.harmonics.2.phase_deg")), 180.0,
              1.0);
  test_refused("--force", "polyharm design --harmonic 2=-50 --save Mine");
}
END_TEST

START_TEST(design_finds_the_drive_for_a_thd)
{
  // The THD is 0.05A, so 1% needs A = 0.2.
  json_t* const root =
    test_json("polyharm design --poly 'x + 0.1x^2' --thd 1%% --json");
  ASSERT_NEAR(test_number(root, "drive_db"), 20.0 * log10(0.2), 0.001);
}
END_TEST

START_TEST(a_saved_fit_predicts_another_level)
{
  test_ok("for level in -1 -12; do polyharm tone --level $level dry.wav && "
          "%s -i dry.wav -af asoftclip=tanh -c:a pcm_f32le wet$level.wav; done "
          "&& polyharm fit --level -1 wet-1.wav --save Tanh",
          FFMPEG);
  json_t* const root = test_json(
    "polyharm compare --preset Tanh --level -12 --recorded wet-12.wav --json");
  ASSERT_NEAR(test_number(root, "difference_db"), 0.0, 0.002);
}
END_TEST

START_TEST(a_noise_pair_gives_its_delay_and_polarity)
{
  test_ok("sox -R -n -r 48000 -e float -b 32 dry.wav synth 1 whitenoise "
          "gain -n -1 && " FFMPEG "-i dry.wav -af "
          "'aeval=-0.5*tanh(2*val(0)),adelay=321S' -c:a pcm_f32le wet.wav");
  json_t* const root =
    test_json("polyharm fit dry.wav wet.wav --degree 12 --json");
  ASSERT_BELOW(test_number(root, "residual_db"), -70.0);
  ASSERT_NEAR(test_number(root, "delay_frames"), 321.0, 0.001);
  ck_assert(json_is_true(test_at(root, "inverted")));
  const double gain_db =
    test_number(root, "drive_db") + test_number(root, "gain_db");
  ASSERT_NEAR(test_number(root, "poly.1") * pow(10.0, gain_db / 20.0), -1.0,
              0.005);
}
END_TEST

START_TEST(window_prints_the_articles_figures)
{
  json_t* root = test_json("polyharm window --roots -1,1 --json");
  ASSERT_NEAR(test_number(root, "dc"), 4.0 / 3.0, 1e-12);
  ASSERT_NEAR(test_number(root, "half_power"), 1.815, 0.0005);
  ASSERT_NEAR(test_number(root, "half_amplitude"), 2.498, 0.0005);
  ASSERT_NEAR(test_number(root, "first_null"), 4.493, 0.0005);
  ASSERT_NEAR(test_number(root, "sidelobe_db"), -21.3, 0.05);
  ASSERT_NEAR(test_number(root, "rolloff_db_per_decade"), 40.0, 0.0);
  ASSERT_NEAR(test_number(root, "hann.sidelobe_db"), -31.5, 0.05);

  test_assert_has(
    test_ok("polyharm window --shape x^5 --json | jq -c .registers")->out,
    "[0,1,30,150,240,120]");
}
END_TEST

static const char* const reports[] = {
  "sweep --poly 'x + 0.1x^2' --steps 3",
  "sweep --poly 'x + 0.1x^2' --over freq --from 100 --steps 3",
  "imd --poly 'x + 0.1x^2' --test ccif",
  "design --harmonic 2=-30",
  "design --poly 'x + 0.1x^2' --thd 1",
  "fit --level -1 wet.wav",
  "fit dry.wav wet.wav",
  "window --roots -1,1",
};

START_TEST(each_report_has_a_plot_and_csv)
{
  test_ok("polyharm tone --level -1 --seconds 1 dry.wav && "
          "polyharm render --poly 'x + 0.1x^2' dry.wav wet.wav");
  test_ok("polyharm %s --plot a.svg", reports[_i]);
  test_assert_plot("a.svg");
  test_ok("polyharm %s --csv --plot a.png >a.csv", reports[_i]);
  test_assert_plot("a.png");
  test_ok("awk -F, 'NR == 1 { n = NF } NF != n { bad = 1 } "
          "END { exit bad || NR < 2 }' a.csv");
}
END_TEST

static const struct {
  const char* command;
  const char* words;
} refusals[] = {
  {"sweep --steps 1001", "1000"},
  {"imd --test ccif --rate 32k", "cannot carry"},
  {"imd --recorded tone.wav", "check --test"},
  {"design", "nothing to design"},
  {"design --harmonic 17=-40", "from 2 to 16"},
  {"design --harmonic 2=-40@90", "no curve makes"},
  {"design --harmonic 2=-40 --harmonic 2=-50", "twice"},
  {"design --poly x --thd 90%", "no drive"},
  {"design --poly x --thd 1% --freq 15k", "no harmonic fits in the band"},
  {"design --poly x --thd 1% --delta", "--no-delta"},
  {"fit tone.wav", "--level"},
  {"fit --level 0 noise.wav", "no steady tone"},
  {"fit noise.wav tone.wav", "does not follow"},
};

START_TEST(bad_requests_name_their_cause)
{
  test_ok("polyharm tone tone.wav && "
          "sox -R -n -r 48000 noise.wav synth 1 whitenoise gain -3");
  test_refused(refusals[_i].words, "polyharm %s", refusals[_i].command);
}
END_TEST

int
main(void)
{
  TCase* const tests = test_shell_case("modelling");
  tcase_add_test(tests, a_level_sweep_follows_the_formula);
  tcase_add_test(tests, a_frequency_sweep_follows_the_filter);
  tcase_add_loop_test(tests, intermodulation_of_another_programs_curve, 0,
                      COUNT(intermodulation));
  tcase_add_test(tests, a_saved_design_renders_its_harmonics);
  tcase_add_test(tests, design_finds_the_drive_for_a_thd);
  tcase_add_test(tests, a_saved_fit_predicts_another_level);
  tcase_add_test(tests, a_noise_pair_gives_its_delay_and_polarity);
  tcase_add_test(tests, window_prints_the_articles_figures);
  tcase_add_loop_test(tests, each_report_has_a_plot_and_csv, 0, COUNT(reports));
  tcase_add_loop_test(tests, bad_requests_name_their_cause, 0, COUNT(refusals));
  return test_run("modelling", tests);
}
