// The speed of Polyharm beside its peers, as a Markdown table.
//
// Usage: speed [TEXT [KERNELS]]
//
// Only the baseline and the rows whose names contain TEXT are run. KERNELS is
// AVX2 where the machine has it, even if it has more, and otherwise the best.

#include "core/dsp/kernels.h"
#include "tests/bench/inputs.h"
#include "tests/bench/subject.h"
#include "tests/support/runner.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define ROUNDS 15
#define FRAMES ((size_t)INPUT_SECONDS * (size_t)TEST_RATE_HZ)
#define SHORT_BLOCK 64U

/// Speed is timed in stretches this long, beside which the clock costs little.
#define STRETCH ((size_t)30 * TEST_BLOCK)

#define OFF "meter=0"
#define DRIVEN OFF " drive=24"
#define T16 " basis=1 c1=0 c16=1"

/// What `polyharm fit` made of an MXR M77. Few captures have more bands.
#define PEDAL                                                                 \
  OFF " basis=1 c0=0.153 c1=0.553 c2=0.0583 c3=-0.107 c4=-0.0393 c5=0.0705 "  \
      "c6=0.0233 c7=-0.0226 c8=-0.00873 c9=0.0169 c10=0.00754 c11=-0.0121 "   \
      "c12=-0.0104 c13=0.0116 c14=0.00498 c15=-0.00618 c16=0 drive=22.43 "    \
      "pre_hp_slope=12 pre_hp_freq=380.7 pre_hp_q=0.4218 pre_low_gain=5.154 " \
      "pre_low_freq=50.67 pre_low_q=0.7406 pre_bell2_gain=4.51 "              \
      "pre_bell2_freq=63.14 pre_bell2_q=0.3614 pre_high_gain=-3.104 "         \
      "pre_high_freq=6745 pre_high_q=0.9329 pre_lp_slope=6 "                  \
      "pre_lp_freq=1.121e4 bias_follow=0.05253 bias_time=3.233 clean=1 "      \
      "post_hp_slope=6 post_hp_freq=16.48 post_low_gain=2.936 "               \
      "post_low_freq=128.3 post_low_q=0.8771 post_bell2_gain=2.713 "          \
      "post_bell2_freq=63.78 post_bell2_q=5.618 post_bell3_gain=-14.68 "      \
      "post_bell3_freq=32.33 post_bell3_q=1.68 post_high_gain=4.178 "         \
      "post_high_freq=723.5 post_high_q=0.5513 post_lp_slope=12 "             \
      "post_lp_freq=2101 post_lp_q=0.3851 wet_gain=-11.19"

typedef struct {
  const char* name;
  Input input;
  Setup setup;
} Case;

#define MONO(...)                             \
  {                                           \
    .uri = PH_URI_MONO, .preset = __VA_ARGS__ \
  }
#define STEREO(...)                             \
  {                                             \
    .uri = PH_URI_STEREO, .preset = __VA_ARGS__ \
  }

static const Case cases[] = {
  {"libsoxr baseline", INPUT_MUSIC, {0}},
  {"Calf Saturator", INPUT_MUSIC, {.uri = CALF_SATURATOR}},
  {"Music: Warmer", INPUT_MUSIC, MONO("Warmer", OFF)},
  {"Music: Soft clip", INPUT_MUSIC, MONO("Soft clip", OFF)},
  {"Music: Valve", INPUT_MUSIC, MONO("Valve", OFF)},
  {"Music: Tanh gentle", INPUT_MUSIC, MONO("Tanh gentle", OFF)},
  {"Music: Tanh hot", INPUT_MUSIC, MONO("Tanh hot", OFF)},
  {"Music: Exciter", INPUT_MUSIC, MONO("Exciter", OFF)},
  {"Music: Dark fuzz (16x, past the limit)", INPUT_MUSIC,
   MONO("Dark fuzz", OFF)},
  {"Music: T16, in double precision", INPUT_MUSIC, MONO(NULL, OFF T16)},
  {"Guitar: Tanh hot, +24 dB", INPUT_GUITAR, MONO("Tanh hot", DRIVEN)},
  {"Guitar: a captured pedal", INPUT_GUITAR, MONO(NULL, PEDAL)},
  {"White noise: Tanh hot, +24 dB", INPUT_NOISE, MONO("Tanh hot", DRIVEN)},
  {"White noise at -18 dBFS: the same", INPUT_QUIET_NOISE,
   MONO("Tanh hot", DRIVEN)},
  {"Meter on, music: Valve", INPUT_MUSIC, MONO("Valve")},
  {"Meter on, music: Valve, stereo", INPUT_MUSIC, STEREO("Valve")},
  {"Meter on, guitar: Tanh hot, +24 dB", INPUT_GUITAR,
   MONO("Tanh hot", "drive=24")},
  {"Meter on, guitar: a captured pedal", INPUT_GUITAR,
   MONO(NULL, PEDAL " meter=1")},
  {"Meter on, 997 Hz: Valve", INPUT_SINE, MONO("Valve")},
  {"Meter on, 30 Hz saw: T16, low-pass, c3 automated, stereo", INPUT_SINE,
   STEREO(NULL,
          "source=4 tone_freq=30 tone_level=0 filter=1 filter_order=14" T16,
          "c3")},
};

/**
   Every round starts afresh, and so does the same work in the same stretch.
   Other programs can only add to that, so the least time that a stretch takes
   in any round is its own cost, even on a busy machine.
*/
typedef struct {
  const char* name;
  Subject subject;
  TestAudio input;
  double long_blocks_ns[FRAMES / STRETCH];
  double short_blocks_ns[FRAMES / STRETCH];
  double each_block_ns[FRAMES / SHORT_BLOCK];
} Row;

static double
now_ns(void)
{
  struct timespec time;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return 1e9 * (double)time.tv_sec + (double)time.tv_nsec;
}

/// Plays the input once, and keeps the least time of each stretch. 0 is none.
static void
time_stretches(const Row* row, size_t block, size_t stretch, double* least_ns)
{
  static float output[STRETCH];
  for (size_t i = 0; i < FRAMES / stretch; ++i) {
    const TestAudio part = test_audio_part(&row->input, i * stretch, stretch);
    const double start = now_ns();
    subject_play(&row->subject, part, output, block);
    const double ns = now_ns() - start;
    least_ns[i] = least_ns[i] > 0.0 ? fmin(least_ns[i], ns) : ns;
  }
}

static double
per_sample_ns(const Row* row, const double* stretches_ns)
{
  double sum = 0.0;
  for (size_t i = 0; i < FRAMES / STRETCH; ++i) {
    sum += stretches_ns[i];
  }
  return sum / (double)FRAMES / row->subject.channels;
}

static void
print_row(const Row* row, const Row* baseline)
{
  double worst_ns = 0.0;
  for (size_t i = 0; i < FRAMES / SHORT_BLOCK; ++i) {
    worst_ns = fmax(worst_ns, row->each_block_ns[i]);
  }
  const double ns = per_sample_ns(row, row->long_blocks_ns);
  printf("| %s | %.1f | %.2f | %.1f | %.1f%% |\n", row->name, ns,
         ns / per_sample_ns(baseline, baseline->long_blocks_ns),
         per_sample_ns(row, row->short_blocks_ns),
         100.0 * worst_ns * TEST_RATE_HZ / (1e9 * SHORT_BLOCK));
}

/// The index of the set with this name, or -1.
static int
find_kernels(const char* name)
{
  for (int set = 0; ph_kernels(set); ++set) {
    if (strcmp(ph_kernels(set)->name, name) == 0) {
      return set;
    }
  }
  return -1;
}

int
main(int argc, char** argv)
{
  int set = find_kernels(argc > 2 ? argv[2] : "AVX2");
  if (set < 0 && argc > 2) {
    fprintf(stderr, "speed: this machine has no kernels called %s\n", argv[2]);
    return EXIT_FAILURE;
  }
  set = set < 0 ? 0 : set;

  TestAudio inputs[INPUT_COUNT];
  for (Input i = 0; i < INPUT_COUNT; ++i) {
    inputs[i] = input_new(i);
  }
  static Row rows[COUNT(cases)];
  Row* end = rows;
  for (int i = 0; i < COUNT(cases); ++i) {
    if (i == 0 || argc < 2 || strstr(cases[i].name, argv[1])) {
      end->name = cases[i].name;
      end->subject = subject_new(&cases[i].setup, set);
      end->input = inputs[cases[i].input];
      ++end;
    }
  }

  // The rows take turns, so that a busy spell falls on them all.
  for (int round = 0; round < ROUNDS; ++round) {
    for (Row* row = rows; row < end; ++row) {
      // The worst block may be one of the first. The speed is that after them.
      row->subject.restart(row->subject.state);
      time_stretches(row, SHORT_BLOCK, SHORT_BLOCK, row->each_block_ns);
      time_stretches(row, SHORT_BLOCK, STRETCH, row->short_blocks_ns);
      time_stretches(row, TEST_BLOCK, STRETCH, row->long_blocks_ns);
    }
  }

  printf("| %s, 48 kHz | ns a sample and channel | of the baseline "
         "| ns in blocks of 64 | worst block of 64 |\n"
         "| --- | --- | --- | --- | --- |\n",
         ph_kernels(set)->name);
  for (Row* row = rows; row < end; ++row) {
    print_row(row, rows);
  }
  for (Row* row = rows; row < end; ++row) {
    row->subject.free(row->subject.state);
  }
  for (Input i = 0; i < INPUT_COUNT; ++i) {
    test_audio_free(&inputs[i]);
  }
  return EXIT_SUCCESS;
}
