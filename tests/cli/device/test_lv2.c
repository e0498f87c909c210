// --lv2, with a plugin that needs every feature and can fail in every way.

#include "tests/cli/device/reply.h"
#include "tests/cli/shell.h"
#include "tests/support/runner.h"

static const struct {
  const char* options;
  double gain;
} runs[] = {
  {"--lv2 urn:fixture#amp", 0.5},
  {"--lv2 'Fussy Amp' --set gain=3", 1.5},
  {"--lv2 fussyamp --set GAIN=1/2 --set fault=0", 0.25},
  {"--lv2 amp --channel 2", -0.5},
};

START_TEST(a_plugin_gets_what_it_needs_and_its_chatter_is_hidden)
{
  const TestOutcome* const result =
    test_ok(TEST_MAKE_SIGNAL " && " TEST_SEND "%s", runs[_i].options);
  ck_assert_str_eq(result->out, "Fussy Amp\n");
  ck_assert_str_eq(result->err, "");
  ck_assert_uint_eq(test_assert_reply(runs[_i].gain), 0);
}
END_TEST

START_TEST(a_relative_folder_may_hold_the_plugin)
{
  test_ok(TEST_MAKE_SIGNAL " && ln -s \"$LV2_PATH\" here && "
                           "LV2_PATH=:here: " TEST_SEND "--lv2 amp");
  test_assert_reply(0.5);
}
END_TEST

static const struct {
  const char* options;
  const char* words;
} failures[] = {
  {"amp --set fault=crash", "Fussy Amp crashed at 0.245 s (Segmentation"},
  {"amp --set fault=hang", "Fussy Amp hung at 0.245 s"},
  {"amp --set fault=nan", "Fussy Amp gave NaN at 0.250 s"},
  {"amp --set fault=quit", "No licence"},
  {"amp --set gain=0", "silent"},
  {"absent", "absent.so"},
  {"needy", "needs the feature urn:fixture#feature"},
  {"'Fusy Amp'", "did you mean Fussy Amp?"},
  {"fuss", "did you mean Fussy Amp?"},
  {"urn:fixture#anp", "did you mean urn:fixture#amp?"},
  {"Chorus", "lv2ls"},
  {"Twin", "urn:fixture#absent, urn:fixture#needy"},
  {"amp --set gian=2", "did you mean gain? Its controls are gain, fault"},
  {"amp --set gain=17", "from 0 to 16"},
  {"amp --set gain=loud", "from 0 to 16"},
  {"amp --set gain", "gain=NUMBER"},
  {"amp --channel 3", "from 1 to 2"},
  {"amp --jack a,b", "cannot be used together"},
};

START_TEST(a_failure_says_what_happened)
{
  test_ok(TEST_MAKE_SIGNAL);
  test_refused(failures[_i].words, TEST_SEND "--lv2 %s", failures[_i].options);
}
END_TEST

int
main(void)
{
  TCase* const tests = test_shell_case("lv2");
  tcase_add_loop_test(tests,
                      a_plugin_gets_what_it_needs_and_its_chatter_is_hidden, 0,
                      COUNT(runs));
  tcase_add_test(tests, a_relative_folder_may_hold_the_plugin);
  tcase_add_loop_test(tests, a_failure_says_what_happened, 0, COUNT(failures));
  return test_run("lv2", tests);
}
