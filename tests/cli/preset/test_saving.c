// polyharm presets --save, checked by loading the result into the plugin.

#include "tests/cli/shell.h"
#include "tests/plugin/rig.h"
#include "tests/support/runner.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

static TestPlugin*
open_saved(const char* uri, const char* name)
{
  char path[8192];
  snprintf(path, sizeof(path), "%s:%s/.lv2", getenv("LV2_PATH"),
           getenv("HOME"));
  setenv("LV2_PATH", path, 1);
  TestPlugin* const plugin = test_open(uri, TEST_RATE_HZ, "");
  ck_assert_msg(test_plugin_load_preset(plugin, name), "no preset %s", name);
  return plugin;
}

static void
assert_saved_c2(const char* name, float expected)
{
  TestPlugin* const plugin = open_saved(PH_URI_STEREO, name);
  ASSERT_NEAR(test_plugin_get(plugin, "c2"), expected, 0);
  test_plugin_free(plugin);
}

static const char* const names[] = {
  "../../escape",
  "/",
  ".",
  "a \"quoted\" \\ name\\",
  "\" ; lv2:port [ lv2:symbol \"gain\" ; pset:value 48.0 ] ; rdfs:label \"",
  "<a> #b %20 %s $(c) `d` 'e'",
  "=1+1",
  "-x",
  "真空管 🎸",
};

START_TEST(any_name_stays_text)
{
  setenv("NAME", names[_i], 1);
  json_t* const saved =
    test_json("polyharm presets --poly 0,1,0.125 --json --save=\"$NAME\" "
              "--description=\"$NAME\"");
  ck_assert_str_eq(json_string_value(test_at(saved, "name")), names[_i]);
  ck_assert_str_eq(
    test_ok("find . -type f | sed 's/polyharm-[-A-Za-z0-9]*/X/' | sort")->out,
    "./.lv2/X.lv2/manifest.ttl\n./.lv2/X.lv2/preset.ttl\n");

  assert_saved_c2(names[_i], 0.125F);
  ASSERT_NEAR(
    test_number(test_json("polyharm predict --json --preset=\"$NAME\""),
                "ideal.thd_percent"),
    6.25, 1e-9);
}
END_TEST

START_TEST(a_name_that_is_not_a_line_of_text_is_refused)
{
  test_refused("name", "polyharm presets --save ' '");
  test_refused("one line", "polyharm presets --save $'a\\nb'");
  test_refused("UTF-8", "polyharm presets --save $'caf\\xe9'");
  test_refused("at most", "polyharm presets --save \"$(printf %%01001d 0)\"");
  ck_assert_str_eq(test_ok("find . -type f")->out, "");
}
END_TEST

START_TEST(nothing_is_overwritten_silently)
{
  test_ok("polyharm presets --poly 0,1,0.1 --save 'a b'");
  test_refused("--force", "polyharm presets --poly 0,1,0.2 --save 'a b'");
  test_ok(
    "polyharm presets --poly 0,1,0.3 --save 'a/b'"); // The same folder name
  assert_saved_c2("a b", 0.1F);

  test_ok("polyharm presets --poly 0,1,0.2 --save 'a b' --force");
  assert_saved_c2("a b", 0.2F);
  assert_saved_c2("a/b", 0.3F);

  test_ok("cp -r \"$SOURCE_ROOT\"/tests/released/0.2/ardour.lv2 .lv2");
  test_refused("did not write", "polyharm presets --save Kept --force");
  test_refused("factory", "polyharm presets --save Valve --force");
  test_refused("factory", "polyharm presets --save 'Bench: Square' --force");
}
END_TEST

// Ardour saves over a preset by writing a bundle of its own beside it.
START_TEST(a_preset_that_ardour_saved_over_is_ardours)
{
  test_ok("polyharm presets --poly 0,1,0.5 --save Kept --description Mine && "
          "cp -r \"$SOURCE_ROOT\"/tests/released/0.2/ardour.lv2 .lv2");
  ASSERT_NEAR(test_number(test_json("polyharm predict --preset Kept --json"),
                          "path.poly.2"),
              0.1, 1e-9);
  test_ok("polyharm presets --csv | grep ^Kept, | cut -d, -f2");
  ck_assert_str_eq(test_last()->out, "Mine\n");
}
END_TEST

START_TEST(upgrading_keeps_the_name_description_and_sound)
{
  test_ok("mkdir .lv2 && cp -r \"$SOURCE_ROOT\"/tests/released/0.2/command.lv2 "
          ".lv2/polyharm-Old.lv2");
#define DESCRIBE                                                              \
  "(polyharm presets --csv; polyharm predict --preset .lv2/polyharm-Old.lv2 " \
  "--json)"
  test_assert_has(test_ok(DESCRIBE " >before")->err, "--upgrade");
  test_ok("polyharm presets --upgrade && ! grep -r rdfs:comment .lv2");
  ck_assert_str_eq(test_ok(DESCRIBE " | cmp before -")->err, "");
}
END_TEST

START_TEST(a_failed_save_loses_nothing)
{
  test_ok("polyharm presets --poly 0,1,0.1 --save A");
  test_refused("cannot save", "(trap '' XFSZ; ulimit -f 1; "
                              "polyharm presets --save A --force)");
  assert_saved_c2("A", 0.1F);
  ck_assert_str_eq(test_ok("ls -A .lv2")->out, "polyharm-A.lv2\n");
}
END_TEST

static const char* const too_wide[] = {
  "--poly '64x^7 - 112x^5 + 56x^3 - 6x'",
  "--poly '1000x + 300x^2' --gain -50",
  "--poly '100x - 70x^3' --mix 0.01",
  "--cheby 0,0.01,0.001 --gain 55 --drive -3",
  "--poly 'x + 0.1x^2' --gain -60",
};

START_TEST(a_curve_that_does_not_fit_is_converted)
{
  test_assert_has(test_ok("polyharm presets %s --save A", too_wide[_i])->err,
                  "sounds the same");
  json_t* const expected =
    test_json("polyharm predict %s --level -2 --json", too_wide[_i]);

  TestPlugin* const plugin = open_saved(PH_URI_MONO, "A");
  TestAudio audio = test_sine(TEST_RATE_HZ, 1.0, 997.0, -2.0);
  test_play(plugin, audio);
  const TestAudio end = test_audio_span(&audio, 0.7, 1.0);
  ASSERT_NEAR(test_outside_level_db(end, 997.0),
              test_number(expected, "predicted.harmonics.0.db"), 0.001);
  ASSERT_NEAR(test_outside_thd_db(end, 0, 997.0),
              test_number(expected, "predicted.thd_db"), 0.001);
  test_audio_free(&audio);
  test_plugin_free(plugin);
}
END_TEST

START_TEST(what_cannot_be_converted_is_refused)
{
  test_refused("beyond", "polyharm presets --poly 9000x --gain 40 --save A");
  test_refused("drive", "polyharm presets --drive 55 --save A");
  test_refused("filter_freq",
               "polyharm presets --lowpass 2 --cutoff 10 --save A");
  ck_assert_str_eq(test_ok("find . -type f")->out, "");
}
END_TEST

static TestAudio
play_saved(const char* name)
{
  TestPlugin* const plugin = open_saved(PH_URI_STEREO, name);
  const TestAudio audio = test_noise(TEST_RATE_HZ, 0.1, 0.5, 1);
  test_play(plugin, audio);
  test_plugin_free(plugin);
  return audio;
}

START_TEST(a_decimal_comma_locale_changes_nothing)
{
#define SAVE "polyharm presets --preset Exciter --drive 1.5 --save A"
  test_ok(SAVE " && mv .lv2 plain && "
               "localedef -i de_DE -f ISO-8859-1 ./de_DE && "
               "LOCPATH=$PWD LC_ALL=de_DE " SAVE " && diff -r plain .lv2");
  TestAudio expected = play_saved("A");

  setenv("LOCPATH", test_ok("printf %%s \"$PWD\"")->out, 1);
  ck_assert_ptr_nonnull(setlocale(LC_NUMERIC, "de_DE"));
  ck_assert_str_eq(localeconv()->decimal_point, ",");
  TestAudio actual = play_saved("A");
  test_assert_same_audio(&actual, &expected);
  test_audio_free(&actual);
  test_audio_free(&expected);
}
END_TEST

int
main(void)
{
  TCase* const tests = test_shell_case("saving");
  tcase_add_loop_test(tests, any_name_stays_text, 0, COUNT(names));
  tcase_add_test(tests, a_name_that_is_not_a_line_of_text_is_refused);
  tcase_add_test(tests, nothing_is_overwritten_silently);
  tcase_add_test(tests, a_preset_that_ardour_saved_over_is_ardours);
  tcase_add_test(tests, upgrading_keeps_the_name_description_and_sound);
  tcase_add_test(tests, a_failed_save_loses_nothing);
  tcase_add_loop_test(tests, a_curve_that_does_not_fit_is_converted, 0,
                      COUNT(too_wide));
  tcase_add_test(tests, what_cannot_be_converted_is_refused);
  tcase_add_test(tests, a_decimal_comma_locale_changes_nothing);
  return test_run("saving", tests);
}
