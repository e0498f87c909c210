#include "tests/core/low_thd.h"

#include "core/math/constants.h"
#include "tests/core/quadrature.h"
#include "tests/core/rig.h"
#include "tests/support/reference.h"

#include <math.h>
#include <stdlib.h>

static const PhPoly curves[LOW_THD_CURVES] = {
  {PH_BASIS_POWER, {0, 1, 0, -0.25}},
  {PH_BASIS_POWER, {0, 1, 0.1}},
  {PH_BASIS_POWER, {0, 1.4214, 0, -0.7409, 0, 0.3313}},
  {PH_BASIS_POWER, {0.3, 0.7, 0.02, -0.3}},
  {PH_BASIS_CHEBYSHEV, {0, 1, 1.5e-5}},
  {PH_BASIS_CHEBYSHEV, {0, 1, 0, 3e-5}},
  {PH_BASIS_CHEBYSHEV, {0, 0.8, [13] = 0.08}},
  {PH_BASIS_CHEBYSHEV, {0, 0.8, [13] = 0.2}},
};

PhSettings
low_thd_case(TestRandom* random, int curve, double freq_hz)
{
  PhSettings settings = ph_settings_default();
  PhPath* const path = &settings.path;
  path->curve = curves[curve];
  path->oversampling = 1 << test_integer(random, 0, 4);
  path->dc_block = test_integer(random, 0, 1) || path->curve.c[0] != 0.0;

  // The lowest power n past x gives a harmonic of cₙ·Aⁿ/2ⁿ⁻¹.
  const PhPoly power = ph_poly_to_basis(&path->curve, PH_BASIS_POWER);
  const int n = power.c[2] != 0.0 ? 2 : 3;
  const double ratio = ldexp(fabs(power.c[n]), 1 - n) / 1.001e-5;
  if (ratio > 10.0 && test_integer(random, 0, 1)) {
    path->drive_db = test_uniform(random, -12.0, 3.0);
    path->mix = test_uniform(random, 0.3, 1.0);
    path->gain_db = test_uniform(random, -12.0, 12.0);
  }
  const double drive = ph_from_db(path->drive_db);
  const double slope = path->mix * power.c[1] * drive + 1.0 - path->mix;
  settings.tone.amplitude =
    pow(slope / (path->mix * ratio * pow(drive, n)), 1.0 / (n - 1));
  settings.tone.freq_hz = freq_hz;
  settings.tone.phase_rad = test_uniform(random, 0.0, PH_TAU);
  return settings;
}

ThdErrors
low_thd_errors(const PhSettings* settings, int set, double rate_hz)
{
  const PhTone* const tone = &settings->tone;
  const size_t frames = (size_t)(2.0 * rate_hz);
  float* const samples =
    rig_sine(frames, tone->freq_hz / rate_hz, tone->amplitude, tone->phase_rad);
  PhEngine* const engine =
    ph_engine_new_with_kernels(rate_hz, 1, PH_ENGINE_READINGS, set);
  ph_engine_set(engine, settings);
  rig_process(engine, samples, frames);

  const double outside_db =
    rig_thd_db(samples, frames, frames / 2U, rate_hz, tone->freq_hz);
  const ThdErrors errors = {rig_output(engine, PH_OUT_PRED_THD_DB) - outside_db,
                            rig_output(engine, PH_OUT_MEAS_THD_DB) - outside_db,
                            outside_db};
  ph_engine_free(engine);
  free(samples);
  return errors;
}

static double
plain_thd_db(const PhSettings* settings, double rate_hz, bool rounded)
{
  const PhTone* const tone = &settings->tone;
  const PhPath* const path = &settings->path;
  const size_t frames = (size_t)rate_hz;
  double* const samples = rig_allocate(frames, sizeof(double));
  for (size_t n = 0; n < frames; ++n) {
    const double exact =
      rig_sine_at(n, tone->freq_hz / rate_hz, tone->amplitude, tone->phase_rad);
    const double x = rounded ? (double)(float)exact : exact;
    samples[n] =
      path->mix * plain_curve(&path->curve, ph_from_db(path->drive_db) * x) +
      (1.0 - path->mix) * x;
  }
  TestSignal* const signal = test_signal_new(samples, frames, rate_hz);
  const double thd_db = test_signal_thd_db(signal, tone->freq_hz);
  test_signal_free(signal);
  free(samples);
  return thd_db;
}

double
low_thd_input_error(const PhSettings* settings, double rate_hz)
{
  return plain_thd_db(settings, rate_hz, true) -
         plain_thd_db(settings, rate_hz, false);
}
