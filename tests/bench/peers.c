// The aliasing of Polyharm beside its peers, as a Markdown table.

#include "tests/bench/subject.h"
#include "tests/support/reference.h"
#include "tests/support/runner.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define TONES 40
#define FRAMES 49152U
#define KEPT 8192U

#define TS9 "http://guitarix.sourceforge.net/plugins/gxts9#ts9sim"

static const struct {
  const char* name;
  Setup setup;
} peers[] = {
  {"Polyharm, Tanh hot", {PH_URI_MONO, "Tanh hot", "meter=0 gain=0", NULL}},
  {"Polyharm, a plain clip", {PH_URI_MONO, "Neutral", "meter=0", NULL}},
  {"libsoxr baseline, with a clip", {.controls = "clip=1"}},
  {"Calf Saturator", {.uri = CALF_SATURATOR}},
  {"guitarix TS9", {.uri = TS9}},
};

static TestSignal*
play_sine(const Subject* subject, double freq_hz, double level_db)
{
  static float out[FRAMES];
  TestAudio in =
    test_sine(TEST_RATE_HZ, FRAMES / TEST_RATE_HZ, freq_hz, level_db);
  subject->restart(subject->state);
  subject_play(subject, in, out, TEST_BLOCK);
  test_audio_free(&in);
  return test_signal_from_floats(out + FRAMES - KEPT, KEPT, TEST_RATE_HZ);
}

/// Prints the strongest line in the band that is no harmonic, for tones up to
/// 10 kHz and then for all up to 20 kHz.
static void
print_spurs(const Subject* subject, double level_db)
{
  double worst_db = -(double)INFINITY;
  for (int i = 1; i <= TONES; ++i) {
    const double freq_hz = 19993.0 * i / TONES;
    TestSignal* const signal = play_sine(subject, freq_hz, level_db);
    worst_db = fmax(worst_db, test_signal_spur_db(signal, freq_hz, 20000.0));
    test_signal_free(signal);
    if (i % (TONES / 2) == 0) {
      printf(i < TONES ? " %.0f," : " %.0f |", worst_db);
    }
  }
}

int
main(void)
{
  static const double levels_db[] = {-0.1, 6.0, 24.0, 36.0};
  printf("| dBFS for tones to 10 and to 20 kHz |");
  for (int i = 0; i < COUNT(levels_db); ++i) {
    printf(" %+g dB |", levels_db[i]);
  }
  printf(" a 997 Hz tone at +24 dB |\n"
         "| --- | --- | --- | --- | --- | --- |\n");

  for (int p = 0; p < COUNT(peers); ++p) {
    const Subject subject = subject_new(&peers[p].setup, 0);
    printf("| %s |", peers[p].name);
    for (int i = 0; i < COUNT(levels_db); ++i) {
      print_spurs(&subject, levels_db[i]);
    }
    TestSignal* const signal = play_sine(&subject, 997.0, 24.0);
    printf(" %+.0f |\n", test_signal_level_db(signal, 997.0));
    test_signal_free(signal);
    subject.free(subject.state);
  }
  return EXIT_SUCCESS;
}
