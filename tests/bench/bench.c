// Speed and aliasing beside other plugins, printed as Markdown tables.
// With an argument, only the rows whose names contain it are run.

#include "core/dsp/kernels.h"
#include "core/math/constants.h"
#include "plugin/ports.h"
#include "tests/bench/subject.h"
#include "tests/plugin/host.h"
#include "tests/support/reference.h"
#include "tests/support/runner.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/// Four seconds: whole blocks, whole cycles of any whole Hz, 16 meter frames.
#define FRAMES 192000U
#define ROUNDS 15

#define CALF "http://calf.sourceforge.net/plugins/Saturator"
#define SWH "http://plugin.org.uk/swh-plugins/harmonicGen"
#define SWH_CONTROLS                                                  \
  "mag_1=0.8 mag_2=0.01 mag_3=0.01 mag_4=0.01 mag_5=0.01 mag_6=0.01 " \
  "mag_7=0.01 mag_8=0.01 mag_9=0.01 mag_10=0.01"

typedef struct {
  const char* name;
  const char* uri; ///< NULL for the baseline
  const char* controls;
  int degree;
} Row;

static const Row speed_rows[] = {
  {"libsoxr baseline", NULL, "", 0},
  {"Polyharm Mono, meter off", PH_URI_MONO, "meter=0", 16},
  {"Polyharm Stereo, meter off", PH_URI_STEREO, "meter=0", 16},
  {"Polyharm Mono, meter on", PH_URI_MONO, "", 16},
  {"Polyharm Stereo, meter on", PH_URI_STEREO, "", 16},
  {"Polyharm Mono, meter off, degree 3", PH_URI_MONO, "meter=0", 3},
  {"Polyharm Mono, meter off, T16", PH_URI_MONO, "meter=0 c1=0 c16=1", 1},
  {"Calf Saturator", CALF, "", 0},
  {"swh Harmonic generator", SWH, SWH_CONTROLS, 0},
};

static const struct {
  Row row;
  const char* automated;
} block_rows[] = {
  {{"Meter off", PH_URI_MONO, "meter=0", 16}, NULL},
  {{"Meter on, 997 Hz input", PH_URI_MONO, "", 16}, NULL},
  {{"Meter on, 30 Hz saw", PH_URI_MONO, "source=4 tone_freq=30 tone_level=0",
    16},
   NULL},
  {{"Meter on, c3 automated", PH_URI_MONO, "", 16}, "c3"},
  {{"Stereo, meter on, 30 Hz saw, low-pass, c3 automated", PH_URI_STEREO,
    "source=4 tone_freq=30 tone_level=0 filter=1 filter_order=14", 16},
   "c3"},
  {{"The same with T16", PH_URI_STEREO,
    "source=4 tone_freq=30 tone_level=0 filter=1 filter_order=14 c1=0 c16=1",
    1},
   "c3"},
  {{"Calf Saturator", CALF, "", 0}, NULL},
  {{"libsoxr baseline", NULL, "", 0}, NULL},
};

static float input[FRAMES];
static float output[FRAMES];
static const char* only = "";

/// The thread's own processor time, which other programs do not add to.
static double
now_ns(void)
{
  struct timespec time;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return 1e9 * (double)time.tv_sec + (double)time.tv_nsec;
}

/// A sine at -0.1 dBFS.
static void
make_input(double freq_hz)
{
  for (size_t n = 0; n < FRAMES; ++n) {
    input[n] = (float)(ph_from_db(-0.1) *
                       sin(PH_TAU * freq_hz * (double)n / BENCH_RATE_HZ));
  }
}

static Subject
make_subject(const Row* row)
{
  return row->uri ? subject_plugin(row->uri, row->controls, row->degree)
                  : subject_baseline();
}

/// Runs the input through; returns the nanoseconds a sample and channel.
static double
run_input(const Subject* subject, size_t frames, size_t block)
{
  const double start = now_ns();
  for (size_t at = 0; at < frames; at += block) {
    subject->run(subject->state, input + at, output + at, block);
  }
  return (now_ns() - start) / (double)frames / subject->channels;
}

/// The worst component that is not a harmonic, in dBFS, for tones up to 20 kHz.
static double
worst_spur_db(const Subject* subject)
{
  const size_t kept = 16384U;
  double worst = PH_FLOOR_DB;
  for (int i = 0; i < 20; ++i) {
    const double freq_hz = 997.0 + 999.7 * i;
    make_input(freq_hz);
    run_input(subject, 4U * kept, BENCH_MAX_BLOCK);
    TestSignal* const signal =
      test_signal_from_floats(output + 3U * kept, kept, BENCH_RATE_HZ);
    worst =
      fmax(worst, test_signal_spur_db(signal, freq_hz, 0.5 * BENCH_RATE_HZ));
    test_signal_free(signal);
  }
  return worst;
}

static int
by_size(const void* a, const void* b)
{
  return (*(const double*)a > *(const double*)b) -
         (*(const double*)a < *(const double*)b);
}

static double
median(double values[ROUNDS])
{
  qsort(values, ROUNDS, sizeof *values, by_size);
  return values[ROUNDS / 2];
}

static void
print_speeds(void)
{
  enum { MOST = COUNT(speed_rows) + 4 };
  Subject subjects[MOST];
  char names[MOST][64];
  int count = 0;
  for (int i = 0; i < COUNT(speed_rows) || ph_kernels(i - COUNT(speed_rows));
       ++i) {
    const int set = i - COUNT(speed_rows);
    snprintf(names[count], sizeof *names, "%s%s",
             set < 0 ? "" : "Engine alone, ",
             set < 0 ? speed_rows[i].name : ph_kernels(set)->name);
    if (strstr(names[count], only)) {
      subjects[count++] =
        set < 0 ? make_subject(&speed_rows[i]) : subject_engine(set);
    }
  }

  // The subjects take turns, so that a busy spell falls on them all.
  static double times[MOST][2][ROUNDS];
  make_input(997.0);
  for (int round = 0; round < ROUNDS; ++round) {
    for (int i = 0; i < count; ++i) {
      times[i][0][round] = run_input(&subjects[i], FRAMES, 64U);
      times[i][1][round] = run_input(&subjects[i], FRAMES, 256U);
    }
  }

  printf(
    "Nanoseconds a sample and channel at 48 kHz, the median of %d runs\n\n"
    "| subject | blocks of 64 | blocks of 256 | worst non-harmonic, dBFS |\n"
    "| --- | --- | --- | --- |\n",
    ROUNDS);
  for (int i = 0; i < count; ++i) {
    printf("| %s | %.1f | %.1f | %.0f |\n", names[i], median(times[i][0]),
           median(times[i][1]), worst_spur_db(&subjects[i]));
    subjects[i].free(subjects[i].state);
  }
}

/// Every run does the same work in the same block, so a block's median over the
/// runs is its own cost, and its maximum is that plus the system's
/// interruptions.
static void
print_worst_block(const Row* row, const char* automated)
{
  enum { BLOCK = 64, BLOCKS = FRAMES / BLOCK };
  static double times[BLOCKS][ROUNDS];
  for (int round = 0; round < ROUNDS; ++round) {
    const Subject subject = make_subject(row);
    float* const port =
      automated ? test_plugin_port(subject.state, automated) : NULL;
    for (size_t b = 0; b < BLOCKS; ++b) {
      if (port) {
        *port = (float)(0.1 * sin(0.01 * (double)b));
      }
      const double start = now_ns();
      subject.run(subject.state, input + b * BLOCK, output, BLOCK);
      times[b][round] = now_ns() - start;
    }
    subject.free(subject.state);
  }

  double own = 0.0;
  double seen = 0.0;
  for (size_t b = 0; b < BLOCKS; ++b) {
    own = fmax(own, median(times[b]));
    seen = fmax(seen, times[b][ROUNDS - 1]);
  }
  const double percent = 100.0 * BENCH_RATE_HZ / (1e9 * BLOCK);
  printf("| %s | %.1f | %.1f |\n", row->name, own * percent, seen * percent);
}

int
main(int argc, char** argv)
{
  only = argc > 1 ? argv[1] : "";
  print_speeds();

  printf("\nThe worst 64-frame block of four seconds, in %% of its duration\n\n"
         "| case | median of %d runs | worst of them |\n| --- | --- | --- |\n",
         ROUNDS);
  make_input(997.0);
  for (int i = 0; i < COUNT(block_rows); ++i) {
    if (strstr(block_rows[i].row.name, only)) {
      print_worst_block(&block_rows[i].row, block_rows[i].automated);
    }
  }
  return EXIT_SUCCESS;
}
