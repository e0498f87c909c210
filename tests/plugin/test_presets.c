// The factory presets do what their names and descriptions say.
//
// Each expected figure is read out of the preset's own text, and compared with
// an outside measurement of the plugin's audio.

#include "tests/plugin/programme.h"
#include "tests/plugin/rig.h"
#include "tests/support/runner.h"

#include <lv2/presets/presets.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define TONE_HZ 997.0
#define MAX_FIGURES 4

static TestPlugin* plugin;
static double figures[MAX_FIGURES];

static double
ratio(double level_db)
{
  return pow(10.0, level_db / 20.0);
}

/// Plays a sine, which a preset's own tone replaces; gives the steady output.
static TestAudio
play(double freq_hz, double level_db)
{
  TestAudio audio = test_sine(TEST_RATE_HZ, 1.0, freq_hz, level_db);
  test_play(plugin, audio);
  const TestAudio end = test_audio_span(&audio, 0.7, 1.0);
  const TestAudio steady = test_audio_copy(&end);
  test_audio_free(&audio);
  return steady;
}

typedef struct {
  double db[17]; ///< Harmonic k, in dBFS
  double thd;
} Harmonics;

static Harmonics
harmonics(double freq_hz, double level_db)
{
  TestAudio audio = play(freq_hz, level_db);
  Harmonics result = {.thd = ratio(test_outside_thd_db(audio, 0, freq_hz))};
  for (int k = 1; k < COUNT(result.db); ++k) {
    result.db[k] = k * freq_hz < 0.5 * TEST_RATE_HZ
                     ? test_outside_level_db(audio, k * freq_hz)
                     : -200.0;
  }
  test_audio_free(&audio);
  return result;
}

/// Asserts that harmonics `a` and `b` are there, and all others 120 dB down.
static void
assert_only(const Harmonics* h, int a, int b)
{
  ck_assert(h->db[a] > -80.0 && h->db[b] > -80.0);
  for (int k = 1; k < COUNT(h->db); ++k) {
    ASSERT_BELOW(k == a || k == b ? -200.0 : h->db[k], h->db[a] - 120.0);
  }
}

/// Asserts that `actual` rounds to a figure of four digits.
static void
assert_rounds_to(double actual, double figure)
{
  ASSERT_NEAR(actual, figure, 0.5e-3 * pow(10.0, floor(log10(figure))));
}

/// The worst distance of the bare curve from `f`, over -1 to 1.
static double
curve_error(double (*f)(double))
{
  test_plugin_set_all(
    plugin, "source=0 drive=0 oversampling=1 filter=0 dc_block=0 mix=1 gain=0");
  test_plugin_reactivate(plugin);
  TestAudio in = test_sine(TEST_RATE_HZ, 0.2, 10.0, 0.0);
  TestAudio out = test_audio_copy(&in);
  test_play(plugin, out);

  const size_t latency = (size_t)test_plugin_get(plugin, "latency");
  double worst = 0.0;
  for (size_t i = 0; i + latency < in.frames; ++i) {
    worst = fmax(worst, fabs((double)out.channel[0][i + latency] -
                             f((double)in.channel[0][i])));
  }
  test_audio_free(&in);
  test_audio_free(&out);
  return worst;
}

static double
odd_cubic(double x)
{
  return figures[0] * x - figures[1] * x * x * x;
}

static double
odd_quintic(double x)
{
  return odd_cubic(x) + figures[2] * pow(x, 5.0);
}

static double
quadratic(double x)
{
  return x + figures[0] * x * x;
}

static double
plain_tanh(double x)
{
  return tanh(figures[0] * x);
}

static double
biased_tanh(double x)
{
  return tanh(figures[0] * x + figures[1]) - tanh(figures[2]);
}

static void
neutral(void)
{
  for (int i = 0; i < PH_IN_CHANNEL; ++i) {
    const PhControl* const control = ph_input_control((PhInput)i);
    ASSERT_NEAR(test_plugin_get(plugin, control->symbol), control->initial, 0);
  }
  const Harmonics h = harmonics(TONE_HZ, -0.1);
  assert_only(&h, 1, 1);
}

static void
soft_clip(void)
{
  const Harmonics h = harmonics(TONE_HZ, -0.1);
  assert_only(&h, 1, 3);
  ASSERT_BELOW(curve_error(odd_cubic), 1e-6);
}

static void
tanh_fit(void)
{
  ASSERT_BELOW(curve_error(plain_tanh), figures[1]);
}

static void
valve(void)
{
  const Harmonics h = harmonics(TONE_HZ, -6.0);
  ck_assert(fmin(h.db[2], h.db[3]) > h.db[1] - 40.0);
  ASSERT_BELOW(curve_error(biased_tanh), figures[3]);
}

static void
warmer(void)
{
  const Harmonics h = harmonics(TONE_HZ, -0.0001);
  assert_only(&h, 1, 2);
  assert_rounds_to(100.0 * h.thd, figures[1]);
  ASSERT_BELOW(curve_error(quadratic), 1e-6);
}

static double
small_signal_gain_db(double freq_hz)
{
  return harmonics(freq_hz, -60.0).db[1] + 60.0;
}

static void
exciter(void)
{
  const double centre_hz = 1000.0 * figures[0];
  const Harmonics h = harmonics(centre_hz / 2.5, -6.0);
  ck_assert(fmin(h.db[2], h.db[3]) > h.db[1] - 40.0);

  const double lift_db = small_signal_gain_db(centre_hz);
  ck_assert(lift_db > small_signal_gain_db(200.0) + 2.0);
  ck_assert(lift_db > small_signal_gain_db(centre_hz * 1.05));
  ck_assert(lift_db > small_signal_gain_db(centre_hz / 1.05));
}

static void
dark_fuzz(void)
{
  const double low_db = small_signal_gain_db(200.0);
  ASSERT_NEAR(small_signal_gain_db(1000.0 * figures[1]) - low_db, -3.01, 0.02);
  ASSERT_NEAR(low_db - test_plugin_get(plugin, "gain"),
              figures[0] + 20.0 * log10(1.5), 0.02);
}

static void
mid_hump(void)
{
  const double hump_db = small_signal_gain_db(1000.0 * figures[1]);
  ASSERT_BELOW(small_signal_gain_db(500.0 * figures[1]), hump_db - 1.0);
  ASSERT_BELOW(small_signal_gain_db(2000.0 * figures[1]), hump_db - 1.0);
  ASSERT_BELOW(harmonics(figures[0] / 10.0, -24.0).thd,
               0.1 * harmonics(figures[0], -24.0).thd);
}

static void
bass_drive(void)
{
  ASSERT_BELOW(harmonics(figures[0] / 5.0, -6.0).thd, 0.005);
  ck_assert(harmonics(2.0 * figures[0], -6.0).thd > 0.05);
}

static void
sagging_fuzz(void)
{
  const Harmonics loud = harmonics(220.0, -12.0);
  const Harmonics quiet = harmonics(220.0, -48.0);
  ck_assert(loud.db[2] > loud.db[1] - 15.0);
  ASSERT_BELOW(quiet.db[2], quiet.db[1] - 45.0);
}

static void
tape(void)
{
  ASSERT_NEAR(test_plugin_get(plugin, "pre_high_gain"), figures[0], 0.0);
  ASSERT_NEAR(small_signal_gain_db(10000.0), small_signal_gain_db(500.0), 0.05);
  ASSERT_BELOW(harmonics(10000.0, -6.0).db[1],
               harmonics(500.0, -6.0).db[1] - 2.0);
}

static void
exact_thd(void)
{
  const Harmonics h = harmonics(TONE_HZ, -6.0);
  assert_only(&h, 1, 3);
  assert_rounds_to(100.0 * h.thd, figures[0]);
  ASSERT_NEAR(h.db[3] - h.db[1], figures[1], 0.001);
}

static void
chebyshev(void)
{
  const Harmonics h = harmonics(TONE_HZ, -6.0);
  assert_only(&h, (int)figures[0], (int)figures[1]);
  ASSERT_NEAR(figures[0], figures[1], 0);
}

static void
clean_tone(void)
{
  const Harmonics h = harmonics(figures[0], -6.0);
  ASSERT_NEAR(h.db[1], figures[1], 0.001);
  ASSERT_BELOW(h.thd, ratio(figures[2]));
}

static void
etap_example(void)
{
  assert_rounds_to(100.0 * harmonics(TONE_HZ, -6.0).thd, figures[3]);
  ASSERT_BELOW(curve_error(odd_quintic), 1e-6);
}

/**
   Sums the textbook series of a pulse (a saw for a `duty` of 0) through a
   Butterworth low-pass or a band-pass, where `order` or `q` is not 0.
*/
static void
assert_ideal(double duty, double order, double q, double percent)
{
  double power[2] = {0.0, 0.0};
  for (int k = 1000000; k >= 1; --k) {
    const double amplitude = (duty > 0.0 ? sin(M_PI * k * duty) : 1.0) / k;
    const double loss =
      (order > 0.0 ? pow(k, 2.0 * order) : 0.0) + pow(q * (k - 1.0 / k), 2.0);
    power[k > 1] += amplitude * amplitude / (1.0 + loss);
  }
  assert_rounds_to(100.0 * sqrt(power[1] / power[0]), percent);

  // The audio ends at 20 kHz, and its filter is digital.
  const double thd = harmonics(TONE_HZ, -6.0).thd;
  assert_rounds_to(test_plugin_get(plugin, "ideal_thd"), percent);
  ASSERT_NEAR(100.0 * thd, percent, 0.06 * percent);
}

static void
square(void)
{
  assert_ideal(0.5, 0.0, 0.0, figures[0]);
}

static void
square_band_pass(void)
{
  assert_ideal(0.5, 0.0, figures[0], figures[1]);
}

static void
saw_low_pass(void)
{
  assert_ideal(0.0, figures[0], 0.0, figures[1]);
}

static void
pulse_low_pass(void)
{
  assert_ideal(figures[0] / 100.0, figures[1], 0.0, figures[2]);
}

typedef struct {
  const char* label;
  const char* text; ///< How the label and description go, with # for a figure
  void (*check)(void);
} Claim;

#define MUSIC_PRESETS 12

// clang-format off
static const Claim claims[] = {
  {"Neutral", "", neutral},
  {"Soft clip", "#x - #x³", soft_clip},
  {"Tanh gentle", "tanh(#x) to within #", tanh_fit},
  {"Tanh hot", "tanh(#x) to within #", tanh_fit},
  {"Valve", "tanh(#x + #) - tanh(#) to within #", valve},
  {"Warmer", "x + #x²: the second harmonic alone, #% at full scale", warmer},
  {"Exciter", "a band around # kHz", exciter},
  {"Dark fuzz", "driven by # dB, through a low-pass at # kHz", dark_fuzz},
  {"Mid-hump overdrive", "under # Hz before it clips, and keeps some clean signal: a tight guitar overdrive with a hump near # kHz", mid_hump},
  {"Bass drive", "over # Hz", bass_drive},
  {"Sagging fuzz", "", sagging_fuzz},
  {"Tape", "by # dB", tape},
  {"Workbench: 1% THD", "#% THD. A sine with a third harmonic at # dB", exact_thd},
  {"Workbench: 0.1% THD", "#% THD. A sine with a third harmonic at # dB", exact_thd},
  {"Workbench: Chebyshev 2", "Chebyshev #. T#", chebyshev},
  {"Workbench: Chebyshev 3", "Chebyshev #. T#", chebyshev},
  {"Workbench: Chebyshev 5", "Chebyshev #. T#", chebyshev},
  {"Workbench: Clean tone", "# Hz sine at # dBFS, with THD below # dB", clean_tone},
  {"Workbench: ETAP example", "#x - #x³ + #x⁵: THD #%", etap_example},
  {"Workbench: Square", "ideal THD #%", square},
  {"Workbench: Square band-pass", "Q # at its fundamental: ideal THD #%", square_band_pass},
  {"Workbench: Saw low-pass", "order # at its fundamental: ideal THD #%", saw_low_pass},
  {"Workbench: Pulse low-pass", "#% pulse through a low-pass of order # at its fundamental: ideal THD #%", pulse_low_pass},
};
// clang-format on

/// Fills `figures`, and asserts that `text` has no digit that `pattern` misses.
static void
read_figures(const char* text, const char* pattern)
{
  const char* const digits = "0123456789";
  const size_t first = strcspn(text, digits);
  const size_t lead = strcspn(pattern, "#");
  ck_assert_uint_ge(first, lead);

  const char* at = text + first - lead;
  for (int count = 0; *pattern; ++pattern) {
    if (*pattern == '#') {
      char* end = NULL;
      figures[count++] = strtod(at, &end);
      ck_assert_msg(end != at, "no figure at \"%s\"", at);
      at = end[-1] == '.' ? end - 1 : end;
    } else {
      ck_assert_msg(*at == *pattern, "\"%s\" is not \"%s\"", at, pattern);
      ++at;
    }
  }
  ck_assert_msg(!strpbrk(at, digits), "an untested figure in \"%s\"", at);
}

static void
open_preset(const char* uri, const char* label)
{
  // A preset must not depend on what was there before it.
  plugin = test_open(uri, TEST_RATE_HZ, "");
  for (int i = PH_IN_SOURCE; i < PH_IN_METER; ++i) {
    *test_plugin_port(plugin, ph_input_control((PhInput)i)->symbol) = NAN;
  }
  ck_assert(test_plugin_load_preset(plugin, label));
  for (int i = PH_IN_SOURCE; i < PH_IN_METER; ++i) {
    const PhControl* const control = ph_input_control((PhInput)i);
    const float value = *test_plugin_port(plugin, control->symbol);
    ASSERT_NEAR(value, ph_control_limit(control, value), 0);
  }
}

/// Writes "LABEL. DESCRIPTION", and asserts that every preset has a claim.
static void
describe(const char* label, char* text, size_t size)
{
  LilvWorld* const world = test_plugin_world(plugin);
  LilvNode* const nodes[] = {lilv_new_uri(world, LV2_PRESETS__Preset),
                             lilv_new_uri(world, LILV_NS_RDFS "label"),
                             lilv_new_uri(world, LILV_NS_RDFS "comment"),
                             lilv_new_string(world, label)};
  LilvNodes* const all =
    lilv_plugin_get_related(test_plugin_description(plugin), nodes[0]);
  ck_assert_uint_eq(lilv_nodes_size(all), COUNT(claims));

  LilvNode* const preset = lilv_world_get(world, NULL, nodes[1], nodes[3]);
  LilvNode* const comment = lilv_world_get(world, preset, nodes[2], NULL);
  ck_assert_ptr_nonnull(comment);
  snprintf(text, size, "%s. %s", label, lilv_node_as_string(comment));

  lilv_node_free(comment);
  lilv_node_free(preset);
  lilv_nodes_free(all);
  for (int i = 0; i < COUNT(nodes); ++i) {
    lilv_node_free(nodes[i]);
  }
}

START_TEST(a_preset_does_what_it_says)
{
  const Claim* const claim = &claims[_i / 2];
  char text[320];
  open_preset(_i % 2 ? PH_URI_STEREO : PH_URI_MONO, claim->label);
  describe(claim->label, text, sizeof(text));
  read_figures(text, claim->text);
  claim->check();
  test_plugin_free(plugin);
}
END_TEST

/// Plays and frees `audio`, and asserts that it stays under full scale.
static double
loudness_change_db(const char* label, TestAudio audio)
{
  open_preset(PH_URI_MONO, label);
  const double before = test_loudness_db(&audio);
  test_play(plugin, audio);
  const double change = test_loudness_db(&audio) - before;
  ASSERT_BELOW(test_audio_peak(&audio, 0), 1.0);
  test_audio_free(&audio);
  test_plugin_free(plugin);
  return change;
}

// No one gain suits all material: a fuzz lifts quiet passages, and its low-pass
// takes much of a noise's loudness away.
START_TEST(music_presets_keep_the_loudness_and_the_headroom)
{
  const char* const label = claims[_i].label;
  const double noise = loudness_change_db(label, test_pink_noise(-1.0));
  const double band = loudness_change_db(label, test_band(-1.0));
  printf("%s: noise %+.2f LU, band %+.2f LU\n", label, noise, band);
  fflush(stdout);

  void (*const check)(void) = claims[_i].check;
  const bool voiced = check == dark_fuzz || check == sagging_fuzz ||
                      check == mid_hump || check == bass_drive;
  const double spread = voiced ? 2.5 : 0.7;
  ASSERT_NEAR(0.5 * (noise + band), 0.0, 0.2);
  ASSERT_NEAR(noise, 0.0, spread);
  ASSERT_NEAR(band, 0.0, spread);
}
END_TEST

// These replace the input, so one that is picked by mistake must not be loud.
START_TEST(bench_presets_are_not_loud)
{
  open_preset(PH_URI_MONO, claims[_i].label);
  TestAudio audio = test_silence(TEST_RATE_HZ, 0.5);
  test_play(plugin, audio);
  ASSERT_BELOW(test_audio_peak(&audio, 0), ratio(-6.0));
  test_audio_free(&audio);
  test_plugin_free(plugin);
}
END_TEST

int
main(void)
{
  TCase* const tests = tcase_create("presets");
  tcase_add_loop_test(tests, a_preset_does_what_it_says, 0, 2 * COUNT(claims));
  tcase_add_loop_test(tests, music_presets_keep_the_loudness_and_the_headroom,
                      0, MUSIC_PRESETS);
  tcase_add_loop_test(tests, bench_presets_are_not_loud, MUSIC_PRESETS,
                      COUNT(claims));
  return test_run("presets", tests);
}
