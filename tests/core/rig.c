#include "tests/core/rig.h"

#include "core/math/constants.h"
#include "tests/support/reference.h"

#include <math.h>
#include <stdlib.h>

void*
rig_allocate(size_t count, size_t size)
{
  void* const memory = calloc(count, size);
  if (!memory) {
    abort();
  }
  return memory;
}

double
rig_sine_at(size_t n, double freq, double amplitude, double phase_rad)
{
  return amplitude * cos(PH_TAU * fmod(freq * (double)n, 1.0) + phase_rad);
}

float*
rig_sine(size_t frames, double freq, double amplitude, double phase_rad)
{
  float* const samples = rig_allocate(frames, sizeof(float));
  for (size_t n = 0; n < frames; ++n) {
    samples[n] = (float)rig_sine_at(n, freq, amplitude, phase_rad);
  }
  return samples;
}

PhEngine*
rig_engine(double rate_hz, const PhSettings* settings)
{
  PhEngine* const engine = ph_engine_new(rate_hz, 1, PH_ENGINE_READINGS);
  if (!engine) {
    abort();
  }
  ph_engine_set(engine, settings);
  return engine;
}

void
rig_process(PhEngine* engine, float* samples, size_t frames)
{
  for (size_t at = 0; at < frames; at += 256U) {
    float* const block = samples + at;
    const float* const in = block;
    ph_engine_process(engine, &in, &block,
                      frames - at < 256U ? frames - at : 256U);
  }
}

double
rig_output(const PhEngine* engine, int output)
{
  return (double)ph_engine_outputs(engine)[output];
}

double
rig_thd_db(const float* samples,
           size_t total,
           size_t frames,
           double rate_hz,
           double freq_hz)
{
  TestSignal* const signal =
    test_signal_from_floats(samples + total - frames, frames, rate_hz);
  const double thd_db = test_signal_thd_db(signal, freq_hz);
  test_signal_free(signal);
  return thd_db;
}

PhSettings
rig_chebyshev(int degree)
{
  PhSettings settings = ph_settings_default();
  settings.path.dc_block = false;
  settings.path.curve = (PhPoly){PH_BASIS_CHEBYSHEV, {0}};
  settings.path.curve.c[degree] = 1.0;
  return settings;
}

double
rig_spur_db(PhEngine* engine,
            size_t kept,
            double rate_hz,
            double freq_hz,
            double phase_rad)
{
  const size_t lead = 512U;
  float* const samples =
    rig_sine(lead + kept, freq_hz / rate_hz, 1.0, phase_rad);
  ph_engine_reset(engine);
  rig_process(engine, samples, lead + kept);
  TestSignal* const signal =
    test_signal_from_floats(samples + lead, kept, rate_hz);
  const double level_db = test_signal_spur_db(signal, freq_hz, rate_hz);
  test_signal_free(signal);
  free(samples);
  return level_db;
}

double
rig_repeating_spur_db(PhEngine* engine, double rate_hz, int phases)
{
  // With one cycle to a period, every line is a harmonic.
  double worst = PH_FLOOR_DB;
  for (int period = 5; period <= 24; ++period) {
    for (int cycles = 2; rate_hz * cycles <= 20000.0 * period; ++cycles) {
      for (int i = 0; i < phases && ph_common_divisor(cycles, period) == 1;
           ++i) {
        const double level_db = rig_spur_db(engine, 4096U, rate_hz,
                                            rate_hz * cycles / period, 0.3 * i);
        worst = isnan(worst) || level_db < worst ? worst : level_db;
      }
    }
  }
  return worst;
}
