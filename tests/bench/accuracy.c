// The engine's aliasing and the accuracy of its readings, as Markdown tables.
// Everything is judged by the tests' outside measurement.

#include "core/dsp/kernels.h"
#include "core/math/constants.h"
#include "tests/core/low_thd.h"
#include "tests/core/rig.h"
#include "tests/support/runner.h"

#include <stdio.h>
#include <stdlib.h>

#define SPUR_FRAMES 8192U

static const double rates[] = {44100.0, 48000.0, 96000.0};

/// The worst non-harmonic of full-scale sines at first_hz, and on by step_hz.
static double
worst_spur_db(const PhSettings* settings,
              int set,
              double rate_hz,
              double first_hz,
              double step_hz)
{
  PhEngine* const engine =
    ph_engine_new_with_kernels(rate_hz, 1, PH_ENGINE_AUDIO, set);
  ph_engine_set(engine, settings);
  double worst = PH_FLOOR_DB;
  for (int i = 0; first_hz + i * step_hz <= 20000.0; ++i) {
    const double freq_hz = first_hz + i * step_hz;
    worst =
      fmax(worst, rig_spur_db(engine, SPUR_FRAMES, rate_hz, freq_hz, 0.3));
  }
  ph_engine_free(engine);
  return worst;
}

static double
repeating_spur_db(const PhSettings* settings, int set, double rate_hz)
{
  PhEngine* const engine =
    ph_engine_new_with_kernels(rate_hz, 1, PH_ENGINE_AUDIO, set);
  ph_engine_set(engine, settings);
  const double worst = rig_repeating_spur_db(engine, rate_hz, 200);
  ph_engine_free(engine);
  return worst;
}

static void
print_aliasing(int degree)
{
  printf("The worst non-harmonic of T%d at 8x, in dBFS\n\n"
         "| kernels | frequencies | 44.1 kHz | 48 kHz | 96 kHz |\n"
         "| --- | --- | --- | --- | --- |\n",
         degree);
  static const char* const kinds[] = {"odd", "round", "repeating"};
  const PhSettings settings = rig_chebyshev(degree);
  for (int set = 0; ph_kernels(set); ++set) {
    for (int kind = 0; kind < COUNT(kinds); ++kind) {
      printf("| %s | %s |", ph_kernels(set)->name, kinds[kind]);
      for (int r = 0; r < COUNT(rates); ++r) {
        printf(" %.1f |",
               kind == 2
                 ? repeating_spur_db(&settings, set, rates[r])
                 : worst_spur_db(&settings, set, rates[r], kind ? 300.0 : 311.7,
                                 kind ? 100.0 : 99.93));
      }
      printf("\n");
    }
  }
  printf("\n");
}

static void
print_factors(void)
{
  printf("The same at 48 kHz, for each factor\n\n"
         "| curve | 1x | 2x | 4x | 8x | 16x |\n"
         "| --- | --- | --- | --- | --- | --- |\n");
  static const struct {
    int degree;
    double drive_db;
  } curves[] = {{3, 0.0},  {7, 0.0},  {16, 0.0}, {1, 6.0},
                {1, 36.0}, {16, 6.0}, {16, 36.0}};
  for (int i = 0; i < COUNT(curves); ++i) {
    PhSettings settings = rig_chebyshev(curves[i].degree);
    settings.path.drive_db = curves[i].drive_db;
    printf("| T%d at %+g dB |", curves[i].degree, curves[i].drive_db);
    for (int factor = 1; factor <= PH_MAX_FACTOR; factor *= 2) {
      settings.path.oversampling = factor;
      printf(" %ld |",
             lround(worst_spur_db(&settings, 0, 48000.0, 311.7, 499.7)));
    }
    printf("\n");
  }
}

/// Prints the worst errors of 80 cases, with every set of kernels in turn.
static void
print_reading(double rate_hz, double freq_hz, int sets)
{
  double worst[4] = {0.0};
  TestRandom random = 1;
  for (int i = 0; i < 10 * LOW_THD_CURVES; ++i) {
    PhSettings settings = low_thd_case(&random, i % LOW_THD_CURVES, freq_hz);
    for (int tone = 0; tone < 2; ++tone) {
      settings.use_tone = tone;
      const ThdErrors errors = low_thd_errors(&settings, i % sets, rate_hz);
      worst[0] = fmax(worst[0], fabs(errors.measured));
      worst[2 - tone] = fmax(worst[2 - tone], fabs(errors.predicted));
    }
    worst[3] = fmax(worst[3], fabs(low_thd_input_error(&settings, rate_hz)));
  }
  printf("| %g Hz at %g kHz | %.4f | %.4f | %.4f | %.4f |\n", freq_hz,
         rate_hz / 1000.0, worst[0], worst[1], worst[2], worst[3]);
}

static void
print_readings(void)
{
  printf("\nThe worst error of the THD readings at -100 dB, in dB\n\n"
         "| sine | measured | predicted, test tone | predicted, input | "
         "the input's own |\n| --- | --- | --- | --- | --- |\n");
  static const double sines[][2] = {
    {31.7, 44100.0},   {997.0, 48000.0},  {6007.1, 96000.0}, {100.0, 48000.0},
    {1000.0, 44100.0}, {1000.0, 48000.0}, {1000.0, 96000.0}, {3000.0, 48000.0},
    {6000.0, 48000.0}, {6300.0, 44100.0}};
  int sets = 1;
  while (ph_kernels(sets)) {
    ++sets;
  }
  for (int i = 0; i < COUNT(sines); ++i) {
    print_reading(sines[i][1], sines[i][0], sets);
  }
}

int
main(void)
{
  print_aliasing(PH_MAX_DEGREE);
  print_aliasing(4);
  print_factors();
  print_readings();
  printf("\n");
  return EXIT_SUCCESS;
}
