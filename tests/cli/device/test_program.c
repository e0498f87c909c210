// --command: programs that work, fail and are interrupted.

#include "tests/cli/device/reply.h"
#include "tests/cli/shell.h"
#include "tests/support/runner.h"

#include <signal.h>

#define PREPARE TEST_MAKE_SIGNAL " && mkdir tmp && export TMPDIR=$PWD/tmp && "

static void
assert_nothing_left(void)
{
  ck_assert_str_eq(test_ok("ls -A tmp*")->out, "");
}

static const struct {
  const char* options;
  double gain;
  size_t delay;
} runs[] = {
  {"'sox {in} {out} vol -0.5 pad 100s'", -0.5, 100},
  {"'sox {in} {out} remix 1 1v0.25' --channel 2", 0.25, 0},
  {"'echo chatter; cp {in} {in}.copy; sox {in} {out} trim 0 0.6'", 1.0, 0},
  {"'ffmpeg -i {in} -c:a pcm_s32le -f wav - | cat >{out}'", 1.0, 0},
};

START_TEST(the_reply_is_what_the_program_wrote)
{
  ck_assert_str_eq(
    test_ok(PREPARE TEST_SEND "--command %s", runs[_i].options)->err, "");
  ck_assert_uint_eq(test_assert_reply(runs[_i].gain), runs[_i].delay);
  assert_nothing_left();
}
END_TEST

START_TEST(a_name_stays_text_however_it_is_quoted)
{
  static const char* const commands[] = {
    "'cp {in} {out}'", "'cp \"{in}\" \"{out}\"'", "\"sh -c 'cp {in} {out}'\""};
  test_ok(TEST_MAKE_SIGNAL
          " && export TMPDIR=$PWD/'tmp a;$(touch x)\"{out}' && "
          "mkdir \"$TMPDIR\" && " TEST_SEND "--command %s && test ! -e x",
          commands[_i]);
  test_assert_reply(1.0);
  assert_nothing_left();
}
END_TEST

static const struct {
  const char* options;
  const char* words;
} failures[] = {
  {"'sox {in} {out} overdrive lots'", "status 1: sox FAIL overdrive"},
  {"'no-such-program {in} {out}'", "not found"},
  {"'echo {in} {out} >/dev/null; echo Done'", "wrote no file at {out}: Done"},
  {"'cp {in} {out}; kill -SEGV $$'", "Segmentation fault"},
  {"'echo {in} is not audio >{out}'", "output cannot be read as audio"},
  {"'sox {in} -r 44100 {out}'", "--rate 44100"},
  {"'sox {in} {out} trim 0 0.4'", "keep the length"},
  {"'sox {in} {out} vol 0'", "silent"},
  {"'cp {in} {out}' --channel 2", "no channel 2"},
  {"'cp {in} {out}' --set a=1", "--lv2"},
  {"'sox {in} out.wav'", "needs {in} and {out}"},
};

START_TEST(a_failure_shows_the_programs_own_message)
{
  test_refused(failures[_i].words, PREPARE TEST_SEND "--command %s",
               failures[_i].options);
  assert_nothing_left();
}
END_TEST

START_TEST(a_signal_leaves_no_file_and_no_process)
{
  // The pipe `held` ends only when the program's own child has gone too.
  static const int signals[] = {SIGINT, SIGTERM, SIGHUP};
  const TestOutcome* const result =
    test_shell(PREPARE "mkfifo held; env --default-signal " TEST_SEND
                       "--command 'cp {in} {out}; sleep 1000 >held; true' & "
                       "exec 3<held; kill -%d $!; cat <&3; wait $!",
               signals[_i]);
  ck_assert_int_eq(result->status, 128 + signals[_i]);
  assert_nothing_left();
}
END_TEST

int
main(void)
{
  TCase* const tests = test_shell_case("program");
  tcase_add_loop_test(tests, the_reply_is_what_the_program_wrote, 0,
                      COUNT(runs));
  tcase_add_loop_test(tests, a_name_stays_text_however_it_is_quoted, 0, 3);
  tcase_add_loop_test(tests, a_failure_shows_the_programs_own_message, 0,
                      COUNT(failures));
  tcase_add_loop_test(tests, a_signal_leaves_no_file_and_no_process, 0, 3);
  return test_run("program", tests);
}
