// No music preset aliases at 8x, however hard it is driven.
//
// Usage: test_overdrive [TONES], for a wider sweep than the default.

#include "tests/plugin/rig.h"
#include "tests/support/reference.h"
#include "tests/support/runner.h"

#include <lv2/presets/presets.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define MAX_PRESETS 64
#define MAX_LABEL 64

/// Enough for the DC block and the bias to settle far below the limits here.
#define SETTLE_SECONDS 0.35
#define KEPT_FRAMES 4096U

static const double rates[] = {44100.0, 48000.0, 96000.0};
static char labels[MAX_PRESETS][MAX_LABEL];
static int tones = 16;

/// Lists the presets that shape the input, and returns how many there are.
/// "Neutral" is among them, and is a plain clip.
static int
find_music_presets(void)
{
  TestPlugin* const plugin = test_plugin_new(PH_URI_MONO, TEST_RATE_HZ);
  if (!plugin) {
    return 0;
  }
  LilvWorld* const world = test_plugin_world(plugin);
  LilvNode* const type = lilv_new_uri(world, LV2_PRESETS__Preset);
  LilvNode* const name = lilv_new_uri(world, LILV_NS_RDFS "label");
  LilvNodes* const presets =
    lilv_plugin_get_related(test_plugin_description(plugin), type);
  int count = 0;
  LILV_FOREACH(nodes, i, presets)
  {
    lilv_world_load_resource(world, lilv_nodes_get(presets, i));
    LilvNode* const label =
      lilv_world_get(world, lilv_nodes_get(presets, i), name, NULL);
    if (!label || count == MAX_PRESETS) {
      abort();
    }
    snprintf(labels[count], MAX_LABEL, "%s", lilv_node_as_string(label));
    count += test_plugin_load_preset(plugin, labels[count]) &&
             test_plugin_get(plugin, "source") == 0.0;
    lilv_node_free(label);
  }
  lilv_nodes_free(presets);
  lilv_node_free(name);
  lilv_node_free(type);
  test_plugin_free(plugin);
  return count;
}

/// The strongest line in the band that is no harmonic of a full-scale sine.
static double
spur_db(TestPlugin* plugin, double rate_hz, double freq_hz)
{
  TestAudio audio =
    test_sine(rate_hz, SETTLE_SECONDS + KEPT_FRAMES / rate_hz, freq_hz, 0.0);
  test_plugin_reactivate(plugin);
  test_play(plugin, audio);
  TestSignal* const signal = test_signal_from_floats(
    audio.channel[0] + audio.frames - KEPT_FRAMES, KEPT_FRAMES, rate_hz);
  const double level_db = test_signal_spur_db(signal, freq_hz, 20000.0);
  test_signal_free(signal);
  test_audio_free(&audio);
  return level_db;
}

START_TEST(a_driven_preset_does_not_alias)
{
  const char* const label = labels[_i / COUNT(rates)];
  const double rate_hz = rates[_i % COUNT(rates)];
  TestPlugin* const plugin = test_open(PH_URI_MONO, rate_hz, "");
  ck_assert(test_plugin_load_preset(plugin, label));
  test_plugin_set_all(plugin, "oversampling=8 meter=0");

  // The tones go down from the top of the band. The drives go from a
  // graze to the most that is promised, and meet other tones in each case.
  static const double drives_db[] = {36, 0.01, 12, 3, 24, 0.5, 30, 6, 18};
  TestRandom random = (TestRandom)_i + 1U;
  double worst_db[2] = {-(double)INFINITY, -(double)INFINITY};
  for (int i = 0; i < tones; ++i) {
    const double freq_hz =
      19997.0 - 19200.0 * (i * test_uniform(&random, 0.99, 1.0)) / tones;
    const double drive_db = drives_db[(i + _i) % COUNT(drives_db)];
    test_plugin_set(plugin, "drive", drive_db);
    const double level_db = spur_db(plugin, rate_hz, freq_hz);
    const bool high = freq_hz > 10000.0;
    ck_assert_msg(level_db <= (high ? -110.0 : -120.0),
                  "%s at %g Hz: %.3f Hz driven by %g dB aliases at %.1f dBFS",
                  label, rate_hz, freq_hz, drive_db, level_db);
    worst_db[high] = fmax(worst_db[high], level_db);
  }
  printf("%s at %g kHz: %.0f dBFS up to 10 kHz, and %.0f above\n", label,
         rate_hz / 1000.0, worst_db[0], worst_db[1]);
  fflush(stdout);
  test_plugin_free(plugin);
}
END_TEST

int
main(int argc, char** argv)
{
  const int wanted = argc > 1 ? (int)strtol(argv[1], NULL, 10) : 0;
  tones = wanted > tones ? wanted : tones;
  TCase* const tests = tcase_create("overdrive");
  tcase_add_loop_test(tests, a_driven_preset_does_not_alias, 0,
                      find_music_presets() * COUNT(rates));
  return test_run("overdrive", tests);
}
