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

static void
print_aliasing(void)
{
  printf("The worst non-harmonic of T16 at 8x, in dBFS\n\n"
         "| kernels | frequencies | 44.1 kHz | 48 kHz | 96 kHz |\n"
         "| --- | --- | --- | --- | --- |\n");
  const PhSettings settings = rig_chebyshev(PH_MAX_DEGREE);
  for (int set = 0; ph_kernels(set); ++set) {
    for (int round = 0; round < 2; ++round) {
      printf("| %s | %s |", ph_kernels(set)->name, round ? "round" : "odd");
      for (int r = 0; r < COUNT(rates); ++r) {
        printf(" %.1f |",
               worst_spur_db(&settings, set, rates[r], round ? 300.0 : 311.7,
                             round ? 100.0 : 99.93));
      }
      printf("\n");
    }
  }
}

/// The hardest tones: all of their rounding errors fall on a few lines.
static void
print_short_periods(void)
{
  printf("\nThe same for tones that repeat within 16 frames, at 12 phases\n\n"
         "| kernels | cases | above -120 dBFS | worst |\n"
         "| --- | --- | --- | --- |\n");
  const PhSettings settings = rig_chebyshev(PH_MAX_DEGREE);
  for (int set = 0; ph_kernels(set); ++set) {
    int cases = 0;
    int misses = 0;
    double worst = PH_FLOOR_DB;
    for (int r = 0; r < COUNT(rates); ++r) {
      PhEngine* const engine =
        ph_engine_new_with_kernels(rates[r], 1, PH_ENGINE_AUDIO, set);
      ph_engine_set(engine, &settings);
      for (int i = 0; i < 16 * 8 * 12; ++i) {
        const int period = 1 + i / (8 * 12);
        const int cycles = 2 + i / 12 % 8;
        const double freq_hz = rates[r] * cycles / period;
        if (freq_hz <= 20000.0 && ph_common_divisor(cycles, period) == 1) {
          const double level_db =
            rig_spur_db(engine, SPUR_FRAMES, rates[r], freq_hz, 0.3 * (i % 12));
          ++cases;
          misses += level_db > -120.0;
          worst = fmax(worst, level_db);
        }
      }
      ph_engine_free(engine);
    }
    printf("| %s | %d | %d | %.1f |\n", ph_kernels(set)->name, cases, misses,
           worst);
  }
}

static void
print_factors(void)
{
  printf("\nThe same at 48 kHz, for each factor\n\n"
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
  print_aliasing();
  print_short_periods();
  print_factors();
  print_readings();
  printf("\n");
  return EXIT_SUCCESS;
}
