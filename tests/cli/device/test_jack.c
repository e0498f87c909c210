// --jack, on a private server with no sound card, with a plugin in jalv as the
// loop. Meson gives the path of jack_loop.sh as JACK_LOOP.

#include "tests/cli/device/reply.h"
#include "tests/cli/shell.h"
#include "tests/cli/sound.h"
#include "tests/support/runner.h"

#include <math.h>
#include <stdlib.h>

#define LOOP "--jack amp:in_l,amp:out_l"

/// Starts the server and jalv, whose options are the first argument.
#define START TEST_MAKE_SIGNAL "; source \"$JACK_LOOP\" %s; "

START_TEST(the_reply_is_the_loops_output_a_period_later)
{
  test_ok(START TEST_SEND LOOP, "");
  ck_assert_uint_eq(test_assert_reply(0.5), 2048);
}
END_TEST

START_TEST(a_clipped_input_is_reported)
{
  test_assert_has(test_ok(START TEST_SEND LOOP, "-c gain=16")->err,
                  "the input is clipped");
}
END_TEST

START_TEST(a_silent_input_gets_only_a_quiet_tone)
{
  // The plugin's output is recorded, while the command listens elsewhere.
  test_refused(
    "the input is silent",
    START
    "jack_rec -f heard.wav -d 6 amp:out_l &>/dev/null & rec=$!; "
    "await 'jack_lsp -c amp:out_l | grep jackrec'; " TEST_SEND
    "--jack amp:in_l,system:capture_1; status=$?; wait $rec; exit $status",
    "-c gain=2");
  const TestSound heard = test_sound_read("heard.wav");
  double peak = 0.0;
  for (size_t i = 0; i < heard.frames; ++i) {
    peak = fmax(peak, fabs(heard.samples[i]));
  }
  ck_assert(peak > 0.0);
  ASSERT_BELOW(20.0 * log10(peak), -29.9);
  free(heard.samples);
}
END_TEST

START_TEST(a_dropout_is_reported)
{
  // The loop stalls again and again, for several periods each time.
  test_assert_has(
    test_ok(START TEST_SEND LOOP
            " & send=$!; while kill -0 $send 2>/dev/null; "
            "do kill -STOP $host; sleep 0.3; kill -CONT $host; sleep 0.3; "
            "done; wait $send",
            "")
      ->err,
    "dropout");
}
END_TEST

START_TEST(a_loop_that_goes_away_is_an_error)
{
  test_refused("port was disconnected",
               START
               "sox -n -r 48k in.wav synth 10 sine 997 vol 0.5; " TEST_SEND LOOP
               " & send=$!; await 'jack_lsp -c amp:out_l | grep polyharm'; "
               "kill $host; wait $send",
               "");
}
END_TEST

START_TEST(a_wrong_port_gets_a_suggestion)
{
  test_refused("did you mean amp:out_l?",
               START TEST_SEND "--jack amp:in_l,amp:oot_l", "");
  test_refused("to play to", START TEST_SEND "--jack amp:out_l,amp:in_l", "");
  test_refused("two ports", TEST_SEND "--jack amp:in_l");
}
END_TEST

START_TEST(no_server_is_started)
{
  // A client that may start a server runs the command that .jackdrc names.
  test_refused(
    "no JACK server is running", TEST_MAKE_SIGNAL
    "; echo /usr/bin/touch started >.jackdrc; "
    "JACK_DEFAULT_SERVER=polyharm-test-$$ JACK_START_SERVER=1 " TEST_SEND LOOP);
  ck_assert_str_eq(test_ok("ls")->out, "in.wav\n");
}
END_TEST

int
main(void)
{
  TCase* const tests = test_shell_case("jack");
  tcase_add_test(tests, the_reply_is_the_loops_output_a_period_later);
  tcase_add_test(tests, a_clipped_input_is_reported);
  tcase_add_test(tests, a_silent_input_gets_only_a_quiet_tone);
  tcase_add_test(tests, a_dropout_is_reported);
  tcase_add_test(tests, a_loop_that_goes_away_is_an_error);
  tcase_add_test(tests, a_wrong_port_gets_a_suggestion);
  tcase_add_test(tests, no_server_is_started);
  return test_run("jack", tests);
}
