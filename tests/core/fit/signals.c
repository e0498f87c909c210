#include "tests/core/fit/signals.h"

#include "core/engine/engine.h"
#include "tests/support/random.h"

#include <math.h>
#include <stdlib.h>

#define NOISE_SINES 200
#define QUADRATURE_POINTS 1024

double*
test_samples(size_t frames)
{
  double* const samples = calloc(frames, sizeof *samples);
  if (!samples) {
    abort();
  }
  return samples;
}

double
test_db(double ratio)
{
  return 20.0 * log10(ratio);
}

double
test_gain(double level_db)
{
  return pow(10.0, level_db / 20.0);
}

double*
test_sine(size_t frames, double freq_hz, double amplitude, double phase_rad)
{
  double* const samples = test_samples(frames);
  for (size_t i = 0; i < frames; ++i) {
    samples[i] = amplitude *
                 cos(TEST_TAU * freq_hz * (double)i / TEST_RATE_HZ + phase_rad);
  }
  return samples;
}

double*
test_noise(size_t frames, double top_hz, double delay_frames)
{
  return test_stretched_noise(frames, top_hz, delay_frames, 0.0);
}

double*
test_stretched_noise(size_t frames,
                     double top_hz,
                     double delay_frames,
                     double share)
{
  double* const samples = test_samples(frames);
  TestRandom random = 7;
  for (int k = 0; k < NOISE_SINES; ++k) {
    const double omega = TEST_TAU / TEST_RATE_HZ / (1.0 + share) * 20.0 *
                         pow(top_hz / 20.0, sqrt(test_uniform(&random, 0, 1)));
    const double phase =
      test_uniform(&random, 0.0, TEST_TAU) - omega * delay_frames;
    const double twice = 2.0 * cos(omega);
    double older = cos(phase - omega);
    double newer = cos(phase);
    for (size_t i = 0; i < frames; ++i) {
      samples[i] += 0.022 * newer;
      const double next = twice * newer - older;
      older = newer;
      newer = next;
    }
  }
  return samples;
}

void
test_apply(TestCurve curve, double* samples, size_t frames)
{
  for (size_t i = 0; i < frames; ++i) {
    samples[i] = curve(samples[i]);
  }
}

void
test_add_noise(double* samples, size_t frames, double rms, uint64_t seed)
{
  TestRandom random = seed;
  for (size_t i = 0; i < frames; ++i) {
    samples[i] += rms * sqrt(3.0) * test_uniform(&random, -1.0, 1.0);
  }
}

void
test_low_pass(double* samples, size_t frames, double share)
{
  for (size_t i = 1; i < frames; ++i) {
    samples[i] = samples[i - 1] + share * (samples[i] - samples[i - 1]);
  }
}

void
test_dc_block(double* samples, size_t frames, double pole)
{
  double last_in = 0.0;
  double last_out = 0.0;
  for (size_t i = 0; i < frames; ++i) {
    last_out = samples[i] - last_in + pole * last_out;
    last_in = samples[i];
    samples[i] = last_out;
  }
}

size_t
test_engine(const PhPath* path, double rate_hz, double* samples, size_t frames)
{
  PhEngine* const engine = ph_engine_new(rate_hz, 1, PH_ENGINE_AUDIO);
  float* const audio = calloc(frames, sizeof *audio);
  if (!engine || !audio) {
    abort();
  }

  PhSettings settings = ph_settings_default();
  settings.path = *path;
  ph_engine_set(engine, &settings);
  for (size_t i = 0; i < frames; ++i) {
    audio[i] = (float)samples[i];
  }
  ph_engine_process(engine, (const float* const[]){audio}, &audio, frames);
  for (size_t i = 0; i < frames; ++i) {
    samples[i] = (double)audio[i];
  }

  const size_t latency = ph_engine_latency(engine);
  free(audio);
  ph_engine_free(engine);
  return latency;
}

static double
angle_of(int point)
{
  return 0.5 * TEST_TAU * (point + 0.5) / QUADRATURE_POINTS;
}

static double
half_period_thd_db(const double* values)
{
  double fundamental = 0.0;
  double rest = 0.0;
  for (int k = 1; k <= 64; ++k) {
    double sum = 0.0;
    for (int i = 0; i < QUADRATURE_POINTS; ++i) {
      sum += values[i] * cos(k * angle_of(i));
    }
    *(k == 1 ? &fundamental : &rest) += sum * sum;
  }
  return 10.0 * log10(rest / fundamental);
}

double
test_curve_thd_db(TestCurve curve, double level_db)
{
  double values[QUADRATURE_POINTS];
  for (int i = 0; i < QUADRATURE_POINTS; ++i) {
    values[i] = curve(test_gain(level_db) * cos(angle_of(i)));
  }
  return half_period_thd_db(values);
}

double
test_path_thd_db(const PhPath* path, double level_db)
{
  double values[QUADRATURE_POINTS];
  for (int i = 0; i < QUADRATURE_POINTS; ++i) {
    const double x = test_gain(level_db + path->drive_db) * cos(angle_of(i));
    values[i] = ph_poly_eval(&path->curve, fmax(-1.0, fmin(1.0, x)));
  }
  return half_period_thd_db(values);
}
