// render changes the samples and nothing else, or names what it leaves out.
// ffprobe and libsndfile read the outputs, so no check rests on our own reader.

#include "tests/cli/shell.h"
#include "tests/cli/sound.h"
#include "tests/support/runner.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define FFMPEG "ffmpeg -v error -f lavfi -i "
#define FFPROBE "ffprobe -v error -of csv=p=0 -show_entries "

static void
render_quietly(const char* in, const char* out)
{
  ck_assert_str_eq(test_ok("polyharm render %s %s", in, out)->err, "");
}

static const struct {
  const char* layout;
  const char* in;
  const char* out;
} layouts[] = {
  {"3.1", "a.wav", "b.wav"},        {"FC+LFE", "a.wav", "b.w64"},
  {"5.1(side)", "a.wav", "b.rf64"}, {"7.1(wide)", "a.wav", "b.flac"},
  {"2.1", "a.flac", "b.wav"},       {"6.1", "a.flac", "b.caf"},
  {"3.1", "a.caf", "b.wav"},        {"4.0", "a.aiff", "b.caf"},
  {"quad", "a.wav", "b.aiff"},
};

START_TEST(the_channel_layout_is_kept)
{
  test_ok(FFMPEG "'anullsrc=cl=%s' -t 0.1 %s", layouts[_i].layout,
          layouts[_i].in);
  render_quietly(layouts[_i].in, layouts[_i].out);
  const char* const found =
    test_ok(FFPROBE "stream=channel_layout %s", layouts[_i].out)->out;
  test_assert_has(found, layouts[_i].layout);
}
END_TEST

START_TEST(the_centre_of_an_ogg_file_stays_in_the_centre)
{
  static const char* const names[] = {"a.ogg", "a.opus"};
  test_ok(FFMPEG "'aevalsrc=0|0|0.5*sin(2*PI*997*t)|0|0|0:c=5.1:d=0.5' %s",
          names[_i]);
  render_quietly(names[_i], "b.wav");
  const TestSound sound = test_sound_read("b.wav");
  double peaks[6] = {0};
  for (size_t i = 0; i < 6 * sound.frames; ++i) {
    peaks[i % 6] = fmax(peaks[i % 6], fabs(sound.samples[i]));
  }
  for (int c = 0; c < 6; ++c) {
    ASSERT_NEAR(peaks[c], c == 2 ? 0.5 : 0.0, 0.1);
  }
  free(sound.samples);
  ck_assert_str_eq(test_ok(FFPROBE "stream=channel_layout b.wav")->out,
                   "5.1\n");
}
END_TEST

/// Each of these can be read, and the first five can be written.
static const char* const tagged[] = {"wav", "flac", "aiff", "caf",
                                     "au",  "mp3",  "ogg",  "opus"};

START_TEST(tags_pass_between_containers)
{
  test_ok(FFMPEG "sine=d=0.1 -metadata 'title=Тейк 1' a.%s", tagged[_i]);
  for (int i = 0; i < 2; ++i) {
    const char* const out = tagged[(_i + i) % 5];
    const TestOutcome* const result =
      test_ok("polyharm render a.%s b.%s && " FFPROBE "format_tags=title b.%s",
              tagged[_i], out, out);
    ck_assert_str_eq(result->err, "");
    ck_assert_str_eq(result->out, "Тейк 1\n");
  }
}
END_TEST

#define MAKE_BROADCAST_WAV                                              \
  FFMPEG "sine=d=0.1 -write_bext 1 -metadata time_reference=172800000 " \
         "-metadata title=Take1 a.wav"

START_TEST(the_time_stamp_is_kept_through_pipes_too)
{
  ck_assert_str_eq(test_ok(MAKE_BROADCAST_WAV
                           " && cat a.wav | polyharm render - - | cat >b.wav "
                           "&& " FFPROBE
                           "format_tags=time_reference,title b.wav")
                     ->out,
                   "172800000,Take1\n");
}
END_TEST

START_TEST(a_flac_keeps_its_picture_and_any_tag)
{
  test_ok(FFMPEG "sine=d=0.1 -f lavfi -i color=s=8x8:r=1:d=1 -map 0 -map 1 "
                 "-c:v png -disposition:v attached_pic -metadata MOOD=calm "
                 "a.flac");
  render_quietly("a.flac", "b.flac");
  ck_assert_str_eq(
    test_ok(FFPROBE "stream=codec_name:format_tags=MOOD b.flac")->out,
    "flac\npng\ncalm\n");
  const char* const err = test_ok("polyharm render a.flac b.wav")->err;
  test_assert_has(err, "the picture");
  test_assert_has(err, "the tag MOOD");
}
END_TEST

static const char ixml[] = "<BWFXML><SCENE>12A</SCENE></BWFXML>\n";

/// Writes a.wav with iXML, a cue and a loop.
static void
write_loop(void)
{
  SF_INFO info = {.samplerate = 48000,
                  .channels = 1,
                  .format = SF_FORMAT_WAV | SF_FORMAT_PCM_16};
  SF_CUES cues = {.cue_count = 1, .cue_points = {{.sample_offset = 123}}};
  SF_INSTRUMENT instrument = {.loop_count = 1,
                              .loops = {{SF_LOOP_FORWARD, 100, 900, 0}}};
  char text[sizeof ixml];
  const SF_CHUNK_INFO chunk = {"iXML", 4, sizeof ixml - 1,
                               memcpy(text, ixml, sizeof ixml)};
  static const short silence[1000];
  SNDFILE* const file = sf_open("a.wav", SFM_WRITE, &info);
  ck_assert(
    sf_command(file, SFC_SET_CUE, &cues, sizeof cues) &&
    sf_command(file, SFC_SET_INSTRUMENT, &instrument, sizeof instrument) &&
    sf_set_chunk(file, &chunk) == 0);
  sf_write_short(file, silence, COUNT(silence));
  sf_close(file);
}

START_TEST(cues_loops_and_ixml_are_kept)
{
  write_loop();
  render_quietly("a.wav", "b.wav");
  SF_INFO info = {0};
  SF_CUES cues = {0};
  SF_INSTRUMENT instrument = {0};
  char text[sizeof ixml] = "";
  SF_CHUNK_INFO chunk = {"iXML", 4, sizeof ixml - 1, text};
  SNDFILE* const file = sf_open("b.wav", SFM_READ, &info);
  sf_command(file, SFC_GET_CUE, &cues, sizeof cues);
  sf_command(file, SFC_GET_INSTRUMENT, &instrument, sizeof instrument);
  sf_get_chunk_data(sf_get_chunk_iterator(file, &chunk), &chunk);
  sf_close(file);
  ck_assert_uint_eq(cues.cue_points[0].sample_offset, 123);
  ck_assert(instrument.loops[0].start == 100 && instrument.loops[0].end == 900);
  ck_assert_str_eq(text, ixml);
}
END_TEST

START_TEST(a_chunk_after_the_samples_is_kept)
{
  // An AIFF marker at frame 5, called "Hit". The form's size then grows to 258.
  test_ok("sox -r 48k -n -b 16 --comment '' a.aiff synth 96s sine vol 0.5 && "
          "printf 'MARK\\0\\0\\0\\14\\0\\1\\0\\1\\0\\0\\0\\5\\3Hit' | "
          "tee mark >>a.aiff && printf '\\0\\0\\1\\2' | "
          "dd of=a.aiff bs=1 seek=4 conv=notrunc");
  ck_assert_str_eq(test_ok("cat a.aiff | polyharm render - b.aiff && "
                           "hex() { od -An -v -tx1 $1 | tr -d '\\n'; } && "
                           "[[ $(hex b.aiff) == *$(hex mark)* ]]")
                     ->err,
                   "");
}
END_TEST

START_TEST(a_warning_names_what_the_output_cannot_hold)
{
  write_loop();
  const char* const err = test_ok("polyharm render a.wav b.flac")->err;
  test_assert_has(err, "the iXML");
  test_assert_has(err, "the cue points");
  test_assert_has(err, "the loops");
  test_assert_has(
    test_ok(MAKE_BROADCAST_WAV " -y && polyharm render a.wav b.aiff")->err,
    "the time stamp");
  test_assert_has(
    test_ok(FFMPEG "anullsrc=cl=3.1 -t 0.1 c.wav && polyharm render c.wav b.au")
      ->err,
    "the channel layout");
  test_assert_has(test_ok(FFMPEG "sine=d=0.1 -metadata title=A a.ogg && "
                                 "cat a.ogg a.ogg | polyharm render - b.wav")
                    ->err,
                  "its later streams");
}
END_TEST

int
main(void)
{
  TCase* const tests = test_shell_case("metadata");
  tcase_add_loop_test(tests, the_channel_layout_is_kept, 0, COUNT(layouts));
  tcase_add_loop_test(tests, the_centre_of_an_ogg_file_stays_in_the_centre, 0,
                      2);
  tcase_add_loop_test(tests, tags_pass_between_containers, 0, COUNT(tagged));
  tcase_add_test(tests, the_time_stamp_is_kept_through_pipes_too);
  tcase_add_test(tests, a_flac_keeps_its_picture_and_any_tag);
  tcase_add_test(tests, cues_loops_and_ixml_are_kept);
  tcase_add_test(tests, a_chunk_after_the_samples_is_kept);
  tcase_add_test(tests, a_warning_names_what_the_output_cannot_hold);
  return test_run("metadata", tests);
}
