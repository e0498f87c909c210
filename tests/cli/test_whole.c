// All of a file's audio is read, or the command says why not.

#include "tests/cli/shell.h"
#include "tests/cli/sound.h"
#include "tests/support/runner.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#define FFMPEG "ffmpeg -v error -i in.wav "
#define RENDER "polyharm render --mix 0 "

/// Noise and then a tone, so that the first frames of a file with a variable
/// bit rate are no guide to its length.
#define FRAMES 192000
#define PREPARE                                                             \
  "sox -R -n -r 48k -b 16 a.wav synth 1 noise vol 0.3 && sox -R -n -r 48k " \
  "-b 16 b.wav synth 3 sine 997 vol 0.3 && sox a.wav b.wav in.wav && "

static double
frames_of(const char* path)
{
  const TestSound sound = test_sound_read(path);
  free(sound.samples);
  return (double)sound.frames;
}

/// Renders `in` as a file and from a pipe. Both must give `warning`, or none if
/// it is NULL, and the same length, which is returned.
static double
render_both_ways(const char* warning)
{
  static const char* const commands[] = {RENDER "in file.wav",
                                         RENDER "- pipe.wav < <(cat in)"};
  for (int i = 0; i < COUNT(commands); ++i) {
    const char* const err = test_ok("%s", commands[i])->err;
    if (warning) {
      test_assert_has(err, warning);
    } else {
      ck_assert_str_eq(err, "");
    }
  }
  ck_assert(frames_of("file.wav") == frames_of("pipe.wav"));
  return frames_of("file.wav");
}

/// An MPEG encoder adds up to this much, which only a Xing header takes off.
#define MPEG_PADDING 2304

static const struct {
  const char* options;
  double padding; ///< The most frames that the encoder adds
} formats[] = {
  {"-f mp3 -q:a 2 -write_xing 0", MPEG_PADDING},
  {"-f mp3 -b:a 128k -write_xing 0", MPEG_PADDING},
  {"-f mp3", 0},
  {"-f mp2", MPEG_PADDING},
  {"-f wav -c:a libmp3lame", MPEG_PADDING},
  {"-f ogg -page_duration 50000", 0},
  {"-f opus -page_duration 50000", 0},
  {"-f flac", 0},
  {"-f wav", 0},
  {"-f wav -rf64 always", 0},
  {"-f wav -c:a adpcm_ms", 2048},
  {"-f w64", 0},
  {"-f aiff", 0},
  {"-f caf", 0},
  {"-f au", 0},
};

START_TEST(a_file_is_read_whole_joined_or_cut)
{
  test_ok(PREPARE FFMPEG "%s one && cp one in", formats[_i].options);
  const double whole = render_both_ways(NULL);
  ck_assert(whole >= FRAMES && whole <= FRAMES + formats[_i].padding);

  // The second MP3's Xing header is played, as a frame of silence.
  test_ok("cat one one >in");
  const bool has_xing = strcmp(formats[_i].options, "-f mp3") == 0;
  ASSERT_NEAR(render_both_ways(NULL), 2 * whole,
              has_xing ? 1152 + MPEG_PADDING : 0);

  test_ok("head -c $(($(stat -c %%s one) * 9 / 10 + 1)) one >in");
  const double part = render_both_ways("truncated");
  ck_assert(part > 0.6 * FRAMES && part < whole);
}
END_TEST

START_TEST(a_stream_with_no_length_is_read_whole)
{
  static const char* const writers[] = {
    FFMPEG "-f caf -", FFMPEG "-f w64 -", FFMPEG "-f au -",
    "sox -V1 in.wav -t caf -", "sox -V1 in.wav -t w64 -"};
  test_ok(PREPARE "%s | cat >in", writers[_i]);
  ASSERT_NEAR(render_both_ways(NULL), FRAMES, 0);
}
END_TEST

#define DAMAGE                                                            \
  " in && dd if=/dev/zero of=in bs=1 count=500 conv=notrunc status=none " \
  "seek=$(($(wc -c <in) / 2))"

START_TEST(damage_in_the_middle_is_passed_with_a_warning)
{
  static const char* const types[] = {"mp3", "ogg", "opus"};
  test_ok(PREPARE FFMPEG "-page_duration 50000 -f %s" DAMAGE, types[_i]);
  ck_assert(render_both_ways("damaged") > 0.9 * FRAMES);
}
END_TEST

static const struct {
  const char* make;
  const char* words;
} refusals[] = {
  {FFMPEG "-f flac" DAMAGE, "cannot be decoded past"},
  {FFMPEG "a.ogg -ar 44100 b.ogg && cat a.ogg b.ogg >in", "from 4.000 s"},
  {FFMPEG "a.mp3 -ac 2 b.mp3 && cat a.mp3 b.mp3 >in", "differ in rate or"},
  {FFMPEG "-map 0 -map 0 -f ogg in", "2 audio streams"},
};

START_TEST(audio_that_cannot_be_read_is_an_error)
{
  test_ok(PREPARE "%s", refusals[_i].make);
  test_refused(refusals[_i].words, RENDER "in out.wav");
  test_refused(refusals[_i].words, "polyharm measure in");
  test_ok("test ! -e out.wav");
}
END_TEST

START_TEST(audio_past_the_headers_length_is_reported)
{
  test_ok(PREPARE "{ cat a.wav; tail -c +45 b.wav; } >in");
  ASSERT_NEAR(render_both_ways("goes on past the 1.000 s"), 48000, 0);
}
END_TEST

START_TEST(a_pipe_that_does_not_block_is_waited_for)
{
  // dd sets the flag on the pipes, where it stays.
  test_ok(PREPARE "{ head -c 99999 in.wav; sleep 0.5; tail -c +100000 in.wav; "
                  "} | { dd iflag=nonblock oflag=nonblock count=0; " RENDER
                  "--no-dither - -; } | { sleep 1; cat; } | cmp - in.wav");
}
END_TEST

START_TEST(a_read_error_is_not_the_end)
{
  // A socket that is closed with data unread gives its peer an error.
  int ends[2];
  ck_assert(socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0);
  test_ok(PREPARE "head -c 30000 in.wav >&%d; echo >&%d", ends[0], ends[1]);
  close(ends[0]);
  test_refused("cannot read standard input", RENDER "- out.wav <&%d", ends[1]);
  test_ok("test ! -e out.wav");
}
END_TEST

int
main(void)
{
  TCase* const tests = test_shell_case("whole");
  tcase_add_loop_test(tests, a_file_is_read_whole_joined_or_cut, 0,
                      COUNT(formats));
  tcase_add_loop_test(tests, a_stream_with_no_length_is_read_whole, 0, 5);
  tcase_add_loop_test(tests, damage_in_the_middle_is_passed_with_a_warning, 0,
                      3);
  tcase_add_loop_test(tests, audio_that_cannot_be_read_is_an_error, 0,
                      COUNT(refusals));
  tcase_add_test(tests, audio_past_the_headers_length_is_reported);
  tcase_add_test(tests, a_pipe_that_does_not_block_is_waited_for);
  tcase_add_test(tests, a_read_error_is_not_the_end);
  return test_run("whole", tests);
}
