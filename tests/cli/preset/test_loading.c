// --preset and polyharm presets: finding presets, and refusing bad ones.

#include "tests/cli/shell.h"
#include "tests/plugin/rig.h"
#include "tests/support/runner.h"

#include <stdio.h>
#include <stdlib.h>

#define SAVED "\"$SOURCE_ROOT\"/tests/released/0.2"
#define SAVED_NAME "Röhre \"A\" <1>"
#define INSTALL_SAVED "mkdir .lv2 && cp -r " SAVED "/*.lv2 .lv2"

/// What each of the files of version 0.2 holds.
#define SAVED_OPTIONS                                               \
  "--poly 'x + 0.1x^2 - 0.25x^3 + 0.00002x^9' --drive 3 --mix 0.8 " \
  "--oversampling 4 --lowpass 3 --cutoff 2500 --no-dc-block --gain -2.5"
#define SAVED_CONTROLS                                                  \
  "c2=0.1 c3=-0.25 c9=0.00002 drive=3 mix=0.8 oversampling=4 filter=1 " \
  "filter_order=3 filter_freq=2500 dc_block=0 gain=-2.5"

static void
assert_is_the_saved_sound(const char* preset)
{
  test_ok("polyharm tone --wave saw --level -9 --seconds 0.1 --format float "
          "in.wav && polyharm render " SAVED_OPTIONS " in.wav a.wav && "
          "polyharm render --preset %s in.wav b.wav && cmp a.wav b.wav",
          preset);
}

static const char* const ways[] = {
  SAVED "/command.lv2",
  SAVED "/command.lv2/",
  SAVED "/command.lv2/preset.ttl",
  SAVED "/command.lv2/manifest.ttl",
  SAVED "/ardour.lv2",
  SAVED "/ardour.lv2/Kept.ttl",
  SAVED "/carla.carxs",
  "'" SAVED_NAME "'",
  "Kept",
  "kept",
};

START_TEST(the_command_opens_what_version_0_2_saved)
{
  test_ok(INSTALL_SAVED);
  assert_is_the_saved_sound(ways[_i]);
}
END_TEST

START_TEST(the_plugin_opens_what_version_0_2_saved)
{
  char path[8192];
  snprintf(path, sizeof(path), "%s:%s/tests/released/0.2", getenv("LV2_PATH"),
           getenv("SOURCE_ROOT"));
  setenv("LV2_PATH", path, 1);

  TestPlugin* const loaded = test_open(PH_URI_STEREO, TEST_RATE_HZ, "c5=1");
  TestPlugin* const typed =
    test_open(PH_URI_STEREO, TEST_RATE_HZ, SAVED_CONTROLS);
  ck_assert(test_plugin_load_preset(loaded, _i ? "Kept" : SAVED_NAME));

  TestAudio a = test_noise(TEST_RATE_HZ, 0.1, 0.5, 1);
  TestAudio b = test_audio_copy(&a);
  test_play(loaded, a);
  test_play(typed, b);
  test_assert_same_audio(&a, &b);
  test_audio_free(&a);
  test_audio_free(&b);
  test_plugin_free(loaded);
  test_plugin_free(typed);
}
END_TEST

START_TEST(the_list_has_factory_and_saved_presets)
{
  test_ok(INSTALL_SAVED);
  const size_t factory = strtoul(
    test_ok("grep -c 'a pset:Preset' \"$SOURCE_ROOT\"/presets/manifest.ttl")
      ->out,
    NULL, 10);
  json_t* const list = test_at(test_json("polyharm presets --json"), "presets");
  ck_assert_uint_ge(factory, 12);
  ck_assert_uint_eq(json_array_size(list), factory + 2);
  for (size_t i = 0; i < factory; ++i) {
    json_t* const entry = json_array_get(list, i);
    ck_assert(json_is_true(test_at(entry, "factory")));
    ck_assert_uint_gt(json_string_length(test_at(entry, "description")), 0);
  }
  ck_assert_str_eq(
    json_string_value(test_at(json_array_get(list, factory), "name")), "Kept");
  test_assert_has(test_ok("polyharm presets")->out, SAVED_NAME);
}
END_TEST

START_TEST(a_bench_preset_brings_its_tone)
{
  static const char* const names[] = {
    "'Bench: Saw low-pass'", "'Workbench: Saw low-pass'", "saw-low-pass",
    "bench:saw-low-pass", "urn:polyharm:preset#bench-saw-low-pass"};
  ASSERT_NEAR(
    test_number(test_json("polyharm predict --json --preset %s", names[_i]),
                "ideal.thd_percent"),
    18.11416138, 1e-7);
}
END_TEST

START_TEST(a_wrong_or_ambiguous_name_is_refused)
{
  test_refused("did you mean \"Warmer\"", "polyharm predict --preset Wramer");
  test_refused("polyharm presets", "polyharm predict --preset zzzzzz");

  test_ok(INSTALL_SAVED " && cp -r .lv2/ardour.lv2 .lv2/twin.lv2");
  assert_is_the_saved_sound("Kept");
  test_ok("sed -i 's/-0.25/-0.5/' .lv2/twin.lv2/Kept.ttl");
  test_refused("two presets", "polyharm predict --preset Kept");
}
END_TEST

static const char* const harmless[] = {
  "sed 's/$/\\r/'",
  "sed '1s/^/\\xef\\xbb\\xbf/'",
  "sed 's/value 3.0/value 3/'",
  "sed 's/value 0.00002/value 2e-5/'",
  "sed '/\"c5\"/d'",
};

START_TEST(an_edited_file_means_the_same)
{
  test_ok("%s <" SAVED "/command.lv2/preset.ttl >'my café #1.ttl'",
          harmless[_i]);
  assert_is_the_saved_sound("'my café #1.ttl'");
}
END_TEST

static const struct {
  const char* edit;
  const char* words;
} harmful[] = {
  {"sed 's/value -0.25/value -250.0/'", "c3 cannot be -250"},
  {"sed 's/value 4.0/value 3.0/'", "oversampling cannot be 3"},
  {"sed 's/value 0.8/value 0,8/'", "not a comma"},
  {"sed 's/value 0.8/value \"lots\"/'", "not a number"},
  {"sed 's/\"drive\"/\"drvie\"/'", "no control \"drvie\""},
  {"sed 's/\"c4\"/\"c3\"/'", "c3 has two values"},
  {"sed 's/urn:polyharm:/urn:other:/g'", "no preset for Polyharm"},
  {"head -n 25", "not valid Turtle"},
  {"iconv -f UTF-8 -t UTF-16", "UTF-8"},
  {"head -c 0", "no preset for Polyharm"},
};

START_TEST(a_damaged_file_is_refused_with_the_cause)
{
  test_ok("%s <" SAVED "/command.lv2/preset.ttl >bad.ttl", harmful[_i].edit);
  test_refused(harmful[_i].words, "polyharm predict --preset bad.ttl");
}
END_TEST

START_TEST(a_damaged_carla_file_is_refused)
{
  test_ok("head -n 100 " SAVED "/carla.carxs >short.carxs && "
          "sed 's/>3</>3,5</' " SAVED "/carla.carxs >comma.carxs");
  test_refused("cut short", "polyharm predict --preset short.carxs");
  test_refused("not a number", "polyharm predict --preset comma.carxs");
}
END_TEST

#define CARLA_WITH(elements) \
  "sed 's|<Active>Yes</Active>|" elements "|' " SAVED "/carla.carxs >c.carxs"

// Carla plays Volume * (DryWet * output + (1 - DryWet) * input).
START_TEST(carlas_own_dry_wet_and_volume_are_played)
{
  test_ok(CARLA_WITH("<DryWet>0.2500000</DryWet><Volume>0.8000000</Volume>"));
  test_ok("polyharm tone --wave saw --level -9 --seconds 0.1 --format float "
          "in.wav && polyharm render " SAVED_OPTIONS " in.wav wet.wav && "
          "polyharm render --preset c.carxs in.wav out.wav");
  ck_assert_str_eq(test_last()->err, "");
  test_ok("sox -V1 -m -v 0.2 wet.wav -v 0.6 in.wav -v -1 out.wav -n stats 2>&1 "
          "| awk '/^Pk lev/ { print $4 }'");
  ASSERT_BELOW(strtod(test_last()->out, NULL), -120.0);
}
END_TEST

static const struct {
  const char* edit;
  const char* words;
} inexact[] = {
  {"sed '/>oversampling</{n;s/>4</>5</}' " SAVED "/carla.carxs >c.carxs",
   "oversampling cannot be 5, so it is 4"},
  {CARLA_WITH("<Balance-Left>0.5000000</Balance-Left>"), "Balance"},
  {CARLA_WITH("<Active>No</Active>"), "switched off"},
  {"sed '/>enabled</{n;s/>1</>0</}' " SAVED "/carla.carxs >c.carxs", "bypass"},
};

START_TEST(what_carla_plays_otherwise_gets_a_warning)
{
  test_ok("%s", inexact[_i].edit);
  assert_is_the_saved_sound("c.carxs");
  test_assert_has(test_last()->err, inexact[_i].words);
}
END_TEST

START_TEST(a_muted_carla_state_gets_the_lowest_gain)
{
  test_ok(CARLA_WITH("<Volume>0.0000000</Volume>"));
  json_t* const report = test_json("polyharm predict --preset c.carxs --json");
  ASSERT_NEAR(test_number(report, "path.gain_db"), -48.0, 0);
  test_assert_has(test_last()->err, "Volume");
}
END_TEST

START_TEST(the_list_has_music_before_test_tones)
{
  // Ardour's menu is sorted by the names' bytes.
  test_ok(
    "polyharm presets --json | jq -r '.presets | sort_by(.name)[].file' | "
    "sed 's|.*/bench-.*|tone|; s|^/.*|music|' | uniq");
  ck_assert_str_eq(test_last()->out, "music\ntone\n");
}
END_TEST

int
main(void)
{
  TCase* const tests = test_shell_case("loading");
  tcase_add_loop_test(tests, the_command_opens_what_version_0_2_saved, 0,
                      COUNT(ways));
  tcase_add_loop_test(tests, the_plugin_opens_what_version_0_2_saved, 0, 2);
  tcase_add_test(tests, the_list_has_factory_and_saved_presets);
  tcase_add_loop_test(tests, a_bench_preset_brings_its_tone, 0, 5);
  tcase_add_test(tests, a_wrong_or_ambiguous_name_is_refused);
  tcase_add_loop_test(tests, an_edited_file_means_the_same, 0, COUNT(harmless));
  tcase_add_loop_test(tests, a_damaged_file_is_refused_with_the_cause, 0,
                      COUNT(harmful));
  tcase_add_test(tests, a_damaged_carla_file_is_refused);
  tcase_add_test(tests, carlas_own_dry_wet_and_volume_are_played);
  tcase_add_loop_test(tests, what_carla_plays_otherwise_gets_a_warning, 0,
                      COUNT(inexact));
  tcase_add_test(tests, a_muted_carla_state_gets_the_lowest_gain);
  tcase_add_test(tests, the_list_has_music_before_test_tones);
  return test_run("loading", tests);
}
