// Audio out: containers, pipes, and files that appear whole or not at all.

#include "cli/audio/container.h"
#include "cli/base/outfile.h"
#include "tests/cli/shell.h"
#include "tests/cli/sound.h"
#include "tests/support/runner.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/// The header of an hour's WAV, and the first second of its samples.
#define UNFINISHED_INPUT "polyharm tone --seconds 1h - | head -c 192044"

static int
format_of(const char* path)
{
  const TestSound sound = test_sound_read(path);
  free(sound.samples);
  ck_assert_uint_eq(sound.frames, 4800);
  return sound.info.format;
}

static const struct {
  const char* sox;
  const char* options;
  const char* name;
  int format;
} outputs[] = {
  {"-b 8", "", "a.wav", SF_FORMAT_WAV | SF_FORMAT_PCM_U8},
  {"-b 8", "", "a.aiff", SF_FORMAT_AIFF | SF_FORMAT_PCM_S8},
  {"-b 16", "", "A.WAV", SF_FORMAT_WAV | SF_FORMAT_PCM_16},
  {"-b 24", "", "a.Flac", SF_FORMAT_FLAC | SF_FORMAT_PCM_24},
  {"-b 32", "", "a.aif", SF_FORMAT_AIFF | SF_FORMAT_PCM_32},
  {"-e float -b 32", "", "a.w64", SF_FORMAT_W64 | SF_FORMAT_FLOAT},
  {"-e float -b 32", "", "a.wav", SF_FORMAT_WAV | SF_FORMAT_FLOAT},
  {"-e float -b 32", "", "a.flac", SF_FORMAT_FLAC | SF_FORMAT_PCM_24},
  {"-e float -b 64", "", "a.caf", SF_FORMAT_CAF | SF_FORMAT_DOUBLE},
  {"-b 16", "--format float", "a.rf64", SF_FORMAT_RF64 | SF_FORMAT_FLOAT},
  {"-b 16", "--format pcm24", "a.au", SF_FORMAT_AU | SF_FORMAT_PCM_24},
  {"-b 16 -c 6", "", "a.wav", SF_FORMAT_WAVEX | SF_FORMAT_PCM_16},
};

START_TEST(the_name_picks_the_container_and_the_input_the_format)
{
  test_ok("sox -n -r 48k %s in.wav synth 0.1 sine 997 gain -6 && "
          "polyharm render %s in.wav %s",
          outputs[_i].sox, outputs[_i].options, outputs[_i].name);
  ck_assert_int_eq(format_of(outputs[_i].name), outputs[_i].format);
  test_ok("ffmpeg -v error -xerror -i %s -f null -", outputs[_i].name);
}
END_TEST

START_TEST(the_same_command_gives_the_same_bytes)
{
  static const char* const formats[] = {"pcm16", "float"};
  test_ok("polyharm tone in.wav && for name in a b; do "
          "polyharm render --poly x/2+x^2/4 --format %s in.wav $name.wav; "
          "sleep 1; done && cmp a.wav b.wav", // A header could hold the time
          formats[_i]);
}
END_TEST

START_TEST(a_wav_past_4_gib_is_rf64)
{
  const CliMetadata metadata = {0};
  const CliHeader header = {
    .container = CLI_WAV,
    .info = {.samplerate = 48000, .channels = 2, .format = SF_FORMAT_FLOAT},
    .frames = 1U << 29U,
    .metadata = &metadata,
    .room_for_rf64 = true};
  CliBytes bytes = {0};
  cli_write_wav(&header, &bytes);
  FILE* const file = fopen("a.wav", "wb");
  ck_assert_uint_eq(fwrite(bytes.data, 1, bytes.size, file), bytes.size);
  fclose(file);
  free(bytes.data);
  ck_assert_str_eq(
    test_ok("truncate -s +4G a.wav && head -c 4 a.wav && ffprobe "
            "-v error -show_entries stream=duration_ts -of csv=p=0 a.wav")
      ->out,
    "RF64536870912\n");
  test_refused("4 GiB", "polyharm tone --seconds 7h a.aiff");

  // A stream of unknown length that turns out short is a plain WAV after all.
  ck_assert_str_eq(test_ok("ffmpeg -v error -f lavfi -i sine=d=1 -f wav - | "
                           "polyharm render - a.wav && head -c 4 a.wav")
                     ->out,
                   "RIFF");
}
END_TEST

START_TEST(a_pipeline_gives_the_samples_of_files)
{
  test_ok("polyharm tone --level -6 --format pcm24 a.wav && "
          "polyharm render --poly x-x^3 a.wav b.wav && "
          "polyharm tone --level -6 --format pcm24 - | "
          "polyharm render --poly x-x^3 - - | sox -t wav - -t s24 c.raw && "
          "sox b.wav -t s24 - | cmp - c.raw");
}
END_TEST

START_TEST(a_full_disk_loses_nothing)
{
  static const char* const names[] = {"old.wav", "old.flac", "old.aiff"};
  test_ok("sox -n -b 24 in.wav synth 2 noise gain -6 && echo old >%s",
          names[_i]);
  test_refused("free some space", "ulimit -f 20; polyharm render in.wav %s",
               names[_i]);
  ck_assert_str_eq(test_ok("cat old.*; ls -A | wc -l")->out, "old\n2\n");
  test_refused("No space left", "polyharm tone - >/dev/full");
}
END_TEST

START_TEST(a_signal_loses_nothing)
{
  // The input stays open, so the work cannot end before the signal comes.
  static const int signals[] = {SIGINT, SIGTERM, SIGHUP};
  const TestOutcome* const result = test_shell(
    "echo old >old.wav; mkfifo in; "
    "env --default-signal polyharm render in old.wav & "
    "exec 3>in; " UNFINISHED_INPUT " >&3; "
    "until compgen -G '.polyharm-*' >/dev/null; do sleep 0.05; done; "
    "kill -%d $!; wait $!",
    signals[_i]);
  ck_assert_int_eq(result->status, 128 + signals[_i]);
  ck_assert_str_eq(test_ok("cat old.wav; ls -A")->out, "old\nin\nold.wav\n");
}
END_TEST

START_TEST(an_output_that_is_the_input_is_refused)
{
  static const char* const files[] = {"a.wav a.wav",    "a.wav ./a.wav",
                                      "a.wav soft.wav", "a.wav hard.wav",
                                      "- a.wav <a.wav", "a.wav - >>a.wav"};
  test_ok("polyharm tone a.wav && cp a.wav copy && ln -s a.wav soft.wav && "
          "ln a.wav hard.wav");
  test_refused("the output is the input", "polyharm render %s", files[_i]);
  test_ok("cmp a.wav copy");
}
END_TEST

START_TEST(a_replaced_file_keeps_its_link_and_its_mode)
{
  ck_assert_str_eq(
    test_ok(
      "echo old >a.wav; chmod 640 a.wav; ln -s a.wav link.wav; "
      "polyharm tone --seconds 0.1 link.wav && stat -c %%A a.wav link.wav")
      ->out,
    "-rw-r-----\nlrwxrwxrwx\n");
  ck_assert_int_eq(format_of("a.wav"), SF_FORMAT_WAV | SF_FORMAT_FLOAT);
}
END_TEST

START_TEST(a_dangling_link_gets_its_file)
{
  test_ok("mkdir sub; ln -s sub/next link.wav; ln -s a.wav sub/next; "
          "polyharm tone --seconds 0.1 link.wav && test -L link.wav");
  ck_assert_int_eq(format_of("sub/a.wav"), SF_FORMAT_WAV | SF_FORMAT_FLOAT);
}
END_TEST

/// This replaces the C library's function in this program, as a failing disk.
int
fsync(int fd)
{
  (void)fd;
  errno = EIO;
  return -1;
}

START_TEST(a_file_gets_its_name_only_once_it_is_on_the_disk)
{
  CliOutfile file;
  test_ok("echo old >a");
  ck_assert(cli_outfile_open(&file, "a") && cli_outfile_write(&file, "new", 3));
  ck_assert(!cli_outfile_commit(&file));
  ck_assert_str_eq(test_ok("cat a; ls -A")->out, "old\na\n");
}
END_TEST

START_TEST(samples_of_odd_size_are_padded_in_a_pipe_too)
{
  // A header of 44 bytes, 101 frames of three bytes, and the pad.
  ck_assert_str_eq(
    test_ok("sox -r 48k -n -b 24 -t wavpcm in.wav synth 101s sine vol 0.5 && "
            "polyharm render in.wav a.wav && polyharm render in.wav - | "
            "tee b.wav | wc -c && cmp a.wav b.wav")
      ->out,
    "348\n");
}
END_TEST

START_TEST(progress_shows_on_a_terminal_alone)
{
  // The input stalls for longer than progress waits before it is shown.
  static const char* const commands[] = {"render - b.wav", "measure -"};
  test_ok("polyharm tone --wave saw --level -6 --seconds 8 a.wav && "
          "echo '{ head -c 800000 a.wav; sleep 1; tail -c +800001 a.wav; } | "
          "polyharm %s' >job",
          commands[_i]);
  test_assert_has(test_ok("script -qec 'bash job' /dev/null")->out, "%\033[K");
  ck_assert_str_eq(test_ok("bash job")->err, "");
}
END_TEST

static long
peak_kb(const char* command, int seconds)
{
  // The pipe fills and drains before the peak is read, and then it is closed.
  return strtol(
    test_ok("mkfifo in; polyharm %s <in >/dev/null 2>&1 & exec 3>in; "
            "sox -V1 -r 48k -c 2 -n -b 16 -t wav - synth 1 sine 997 gain -6 "
            "repeat %d | cat >&3; awk '/VmHWM/ { print $2 }' /proc/$!/status; "
            "exec 3>&-; rm in; wait $!",
            command, seconds)
      ->out,
    NULL, 10);
}

START_TEST(memory_does_not_grow_with_length)
{
  // Two minutes of stereo are 46 MB, even in single precision.
  static const char* const commands[] = {"render - -", "measure -"};
  const long brief = peak_kb(commands[_i], 5);
  ck_assert(brief > 1000);
  ASSERT_BELOW(peak_kb(commands[_i], 120) - brief, 4000);
}
END_TEST

int
main(void)
{
  TCase* const tests = test_shell_case("output");
  tcase_add_loop_test(tests,
                      the_name_picks_the_container_and_the_input_the_format, 0,
                      COUNT(outputs));
  tcase_add_loop_test(tests, the_same_command_gives_the_same_bytes, 0, 2);
  tcase_add_test(tests, a_wav_past_4_gib_is_rf64);
  tcase_add_test(tests, a_pipeline_gives_the_samples_of_files);
  tcase_add_loop_test(tests, a_full_disk_loses_nothing, 0, 3);
  tcase_add_loop_test(tests, a_signal_loses_nothing, 0, 3);
  tcase_add_loop_test(tests, an_output_that_is_the_input_is_refused, 0, 6);
  tcase_add_test(tests, a_replaced_file_keeps_its_link_and_its_mode);
  tcase_add_test(tests, a_dangling_link_gets_its_file);
  tcase_add_test(tests, a_file_gets_its_name_only_once_it_is_on_the_disk);
  tcase_add_test(tests, samples_of_odd_size_are_padded_in_a_pipe_too);
  tcase_add_loop_test(tests, progress_shows_on_a_terminal_alone, 0, 2);
  tcase_add_loop_test(tests, memory_does_not_grow_with_length, 0, 2);
  return test_run("output", tests);
}
