// Help, the manual, completion, and what bad usage is told.

#include "cli/commands.h"
#include "cli/options/groups.h"
#include "tests/cli/picture.h"
#include "tests/cli/shell.h"
#include "tests/support/runner.h"

#include <stdio.h>
#include <string.h>

static const struct {
  const char* arguments;
  const char* words;
} refusals[] = {
  {"", "no command"},
  {"mesure a.wav", "did you mean measure?"},
  {"predict --levle -6", "did you mean --level?"},
  {"predict --lev -6", "did you mean --level?"},
  {"predict --wave sqare", "did you mean square?"},
  {"predict --preset 'sotf clip'", "Soft clip"},
  {"predict --format float", "predict does not use --format"},
  {"measure --poly x a.wav", "measure does not use --poly"},
  {"tone --drive 3 a.wav", "tone does not use --drive"},
  {"render --freq 1k a.wav b.wav", "render does not use --freq"},
  {"predict --duty 0.2", "is for --wave pulse"},
  {"predict --wave saw --roots -1,1", "is for --wave poly"},
  {"predict --cutoff 1k", "no filter"},
  {"compare --channel 2", "part of a file"},
  {"tone --wave ccif --freq 1k a.wav", "two-tone"},
  {"predict --wave smpte", "polyharm imd"},
  {"predict --poly x --cheby 0,1", "together"},
  {"predict --level -6 --amplitude 1", "together"},
  {"predict --lowpass 2 --bandpass 1", "together"},
  {"predict --json --csv", "together"},
  {"predict --level", "needs a value"},
  {"predict --poly --json", "needs a value"},
  {"predict --poly 1.5x - 0.5x^3", "quotes"},
  {"predict --poly 'x + 2y'", "\"x + 2>>>y\", at character 6"},
  {"predict --poly $'x\\n+\\n\\033'", "\\x1B"},
  {"predict --roots 1+2i", "conjugate"},
  {"predict --shape 0", "zero everywhere"},
  {"predict --freq -6dB", "expected a frequency"},
  {"predict --freq 30k", "too high"},
  {"predict --mix 50", "% sign"},
  {"predict --oversampling 3", "1, 2, 4, 8 or 16"},
  {"predict --plot a.jpg", ".svg, .png or .pdf"},
  {"predict --poly x^17", "limit of 16"},
  {"predict --lowpass 15", "0 to 14"},
  {"predict --rate 1e9", "768000"},
  {"predict --poly \"x$(printf %5000s)\"", "4096 bytes"},
  {"tone --seconds 1e9 a.wav", "86400"},
  {"tone a.mp3", "picks no container"},
  {"tone --format float a.flac", "cannot hold"},
  {"tone nowhere/a.wav", "No such file"},
  {"render a.wav", "file name is missing"},
  {"compare --poly 0", "only silence"},
  {"predict >/dev/full", "cannot write the report"},
};

START_TEST(bad_usage_gets_one_line_and_leaves_nothing)
{
  test_refused(refusals[_i].words, "polyharm %s", refusals[_i].arguments);
  ck_assert_str_eq(test_ok("ls -A")->out, "");
}
END_TEST

START_TEST(units_change_nothing)
{
  test_ok("cmp <(polyharm predict --json --freq 1000 --level -6 --mix 0.01) "
          "<(polyharm predict --json --freq=1kHz --level -6 dBFS --mix 1%%)");
  json_t* const root = test_json("polyharm predict --json --level '−1,5 dB'");
  ASSERT_NEAR(test_number(root, "tone.level_db"), -1.5, 1e-12);
}
END_TEST

START_TEST(the_version_is_the_projects)
{
  ck_assert_str_eq(test_ok("polyharm --version")->out,
                   "polyharm " PH_VERSION "\n");
}
END_TEST

/// Runs a command, and asserts that no line of its output passes 80 columns.
static const char*
narrow_output(const char* arguments, const char* more)
{
  const char* const out = test_ok("polyharm %s %s", arguments, more)->out;
  int column = 0;
  for (const char* c = out; *c; ++c) {
    column = *c == '\n' ? 0 : column + ((*c & 0xC0) != 0x80);
    ck_assert_msg(column <= 80, "%s %s is too wide", arguments, more);
  }
  return out;
}

START_TEST(help_lists_every_option_and_an_example)
{
  const CliCommand* const command = cli_commands[_i];
  const CliOptionList list = cli_documented_options(command);
  test_assert_has(narrow_output("--help", ""), command->name);
  const char* const help = narrow_output(command->name, "--help");
  test_assert_has(strstr(help, "\nExample"), command->name);
  for (int i = 0; i < list.count; ++i) {
    char line[64];
    snprintf(line, sizeof line, "\n  --%s", list.options[i]->name);
    test_assert_has(help, line);
  }
}
END_TEST

START_TEST(the_main_examples_run_in_order)
{
  // The first five, from predict to compare, need no file from elsewhere.
  for (int i = 0; i < 5; ++i) {
    test_ok("set -e; %s", cli_commands[i]->example);
  }
}
END_TEST

START_TEST(reports_fit_a_terminal)
{
  test_ok("polyharm tone --wave saw --level -6 a.wav");
  narrow_output("predict", "--wave saw --lowpass 14 --freq 19999.5");
  narrow_output("predict", "--wave square --bandpass 8");
  narrow_output("compare", "--wave saw --poly 0,1,0.1 a.wav");
  narrow_output("measure", "a.wav");
  narrow_output("measure", "a.wav a.wav");
}
END_TEST

START_TEST(the_man_page_is_valid_and_whole)
{
  const CliCommand* const command = cli_commands[_i];
  const CliOptionList list = cli_documented_options(command);
  const TestOutcome* const page =
    test_ok("LC_ALL=C.UTF-8 MANWIDTH=80 man --warnings -l \"$MAN_PAGE\"");
  ck_assert_str_eq(page->err, "");
  test_assert_has(page->out, command->name);
  for (int i = 0; i < list.count; ++i) {
    char line[64];
    snprintf(line, sizeof line, "\n       --%s", list.options[i]->name);
    test_assert_has(page->out, line);
  }
}
END_TEST

static const struct {
  const char* words;
  const char* offer;
} completions[] = {
  {"mea", "measure"},
  {"predict --lo", "--lowpass"},
  {"measure --lo", ""},
  {"tone --wave s", "sine square saw smpte"},
  {"tone --format = pcm1", "pcm16"},
  {"measure a", "a b.wav"},
  {"compare --recorded a", "a b.wav"},
  {"compare --level a", ""},
};

START_TEST(completion_offers_what_fits)
{
  ck_assert_str_eq(
    test_ok(". \"$COMPLETION\"; touch 'a b.wav'; COMP_WORDS=(polyharm %s); "
            "COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _polyharm; "
            "printf %%s \"${COMPREPLY[*]}\"",
            completions[_i].words)
      ->out,
    completions[_i].offer);
}
END_TEST

START_TEST(names_stay_text)
{
  static const char name[] = "=1+1,\"<b>&.wav";
  test_ok("polyharm tone --wave saw --level -6 '%s'", name);
  ck_assert_str_eq(json_string_value(test_at(
                     test_json("polyharm measure --json '%s'", name), "file")),
                   name);
  test_assert_has(test_ok("polyharm measure --csv '%s'", name)->out,
                  "\n\"'=1+1,\"\"<b>&.wav\",1,");
  test_ok("polyharm measure --plot a.svg '%s' && xmllint --noout a.svg", name);

  // Not UTF-8, and with a terminal's escape in it
  test_ok("mv -- '%s' $'\\xE9\\033.wav'", name);
  test_assert_has(json_string_value(test_at(
                    test_json("polyharm measure --json *.wav"), "file")),
                  "\\xE9\033.wav");
  test_assert_has(test_ok("polyharm measure *.wav")->out, "\\xE9\\x1B.wav");
}
END_TEST

START_TEST(each_analysis_draws_its_plot)
{
  static const char* const commands[] = {
    "predict --poly 0,1,0.1", "compare --poly 0,1,0.1", "measure a.wav",
    "compare --wave saw --level -6 --recorded a.wav"};
  test_ok("polyharm tone --wave saw --level -6 a.wav");
  test_ok("polyharm %s --plot a.SVG", commands[_i]);
  test_assert_plot("a.SVG");
  test_json("polyharm %s --json --plot a.png", commands[_i]);
  test_assert_plot("a.png");
}
END_TEST

int
main(void)
{
  int commands = 0;
  while (cli_commands[commands]) {
    ++commands;
  }

  TCase* const tests = test_shell_case("usage");
  tcase_add_loop_test(tests, bad_usage_gets_one_line_and_leaves_nothing, 0,
                      COUNT(refusals));
  tcase_add_test(tests, units_change_nothing);
  tcase_add_test(tests, the_version_is_the_projects);
  tcase_add_loop_test(tests, help_lists_every_option_and_an_example, 0,
                      commands);
  tcase_add_test(tests, the_main_examples_run_in_order);
  tcase_add_test(tests, reports_fit_a_terminal);
  tcase_add_loop_test(tests, the_man_page_is_valid_and_whole, 0, commands);
  tcase_add_loop_test(tests, completion_offers_what_fits, 0,
                      COUNT(completions));
  tcase_add_test(tests, names_stay_text);
  tcase_add_loop_test(tests, each_analysis_draws_its_plot, 0, 4);
  return test_run("usage", tests);
}
