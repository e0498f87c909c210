// The engine's aliasing and the accuracy of its readings, as Markdown tables.
// Everything is judged by the tests' outside measurement.

#include "core/dsp/kernels.h"
#include "core/math/constants.h"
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
print_aliasing(double scale)
{
  printf("The worst non-harmonic of %g·T16 at 8x, in dBFS\n\n"
         "| kernels | frequencies | 44.1 kHz | 48 kHz | 96 kHz |\n"
         "| --- | --- | --- | --- | --- |\n",
         scale);
  static const char* const kinds[] = {"odd", "round", "repeating"};
  PhSettings settings = rig_chebyshev(PH_MAX_DEGREE);
  settings.path.curve.c[PH_MAX_DEGREE] = scale;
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
  static const int degrees[] = {3, 7, 16, 1};
  for (int d = 0; d < COUNT(degrees); ++d) {
    PhSettings settings = rig_chebyshev(degrees[d]);
    settings.path.drive_db = degrees[d] == 1 ? 6.0 : 0.0;
    printf("| T%d%s |", degrees[d], degrees[d] == 1 ? ", clipped by 6 dB" : "");
    for (int factor = 1; factor <= PH_MAX_FACTOR; factor *= 2) {
      settings.path.oversampling = factor;
      printf(" %ld |",
             lround(worst_spur_db(&settings, 0, 48000.0, 311.7, 499.7)));
    }
    printf("\n");
  }
}

/// Raises worst[0] and worst[1] to the errors of the two THD readings.
static void
judge_readings(double worst[2], double thd_db, double rate_hz, double freq_hz)
{
  PhSettings settings = ph_settings_default();
  settings.path.curve =
    (PhPoly){PH_BASIS_CHEBYSHEV,
             {0.0, 1.0, 0.8 * ph_from_db(thd_db), 0.6 * ph_from_db(thd_db)}};
  PhEngine* const engine = rig_engine(rate_hz, &settings);
  const size_t frames = (size_t)(1.5 * rate_hz);
  float* const samples = rig_sine(frames, freq_hz / rate_hz, 1.0, 0.3);
  rig_process(engine, samples, frames);
  const double outside_db =
    rig_thd_db(samples, frames, (size_t)rate_hz, rate_hz, freq_hz);
  worst[0] =
    fmax(worst[0], fabs(rig_output(engine, PH_OUT_PRED_THD_DB) - outside_db));
  worst[1] =
    fmax(worst[1], fabs(rig_output(engine, PH_OUT_MEAS_THD_DB) - outside_db));
  free(samples);
  ph_engine_free(engine);
}

static void
print_readings(void)
{
  printf("\nThe worst error of the two THD readings after 1.5 s, in dB\n\n"
         "| THD | predicted, odd | measured, odd | predicted, round | "
         "measured, round |\n| --- | --- | --- | --- | --- |\n");
  static const double frequencies[2][7] = {
    {31.7, 101.3, 439.1, 997.0, 2999.3, 6007.1, 9803.9},
    {50.0, 100.0, 1000.0, 2000.0, 4000.0, 6300.0, 9800.0}};
  for (int thd_db = -20; thd_db >= -100; thd_db -= 20) {
    printf("| %d dB |", thd_db);
    for (int round = 0; round < 2; ++round) {
      double worst[2] = {0.0, 0.0};
      for (int i = 0; i < 7 * COUNT(rates); ++i) {
        judge_readings(worst, thd_db, rates[i / 7], frequencies[round][i % 7]);
      }
      printf(" %.4f | %.4f |", worst[0], worst[1]);
    }
    printf("\n");
  }
}

int
main(void)
{
  print_aliasing(1.0);
  print_aliasing(0.25);
  print_factors();
  print_readings();
  printf("\n");
  return EXIT_SUCCESS;
}
