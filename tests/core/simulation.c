#include "tests/core/simulation.h"

#include "core/math/constants.h"
#include "tests/core/quadrature.h"

#include <math.h>
#include <string.h>

/// Steps in a period. Every jump falls between two of them.
#define STEPS 8000

/// Two for each band of each EQ, and two for the bias's power.
#define STATES (4 * PH_EQ_BANDS + 2)

typedef struct {
  const PhTone* tone;
  const PhPath* path;
  PhBiquad bands[2 * PH_EQ_BANDS];
  double drive;
} System;

/// The wave at `t`, in periods, on the side of any jump that `inside` is on.
static double
wave_at(const PhTone* tone, double t, double inside)
{
  switch (tone->wave) {
  case PH_WAVE_SINE:
    return cos(PH_TAU * t);
  case PH_WAVE_TRIANGLE:
    return 1.0 - 4.0 * fabs(t);
  case PH_WAVE_SAW:
    return 2.0 * t;
  default:
    return 2.0 * fabs(inside) < (tone->wave == PH_WAVE_PULSE ? tone->duty : 0.5)
             ? 1.0
             : -1.0;
  }
}

/// Runs one EQ. Its slopes are against time in units of 1/2π seconds.
static double
run_eq(const PhBiquad* band, const double* state, double* slope, double x)
{
  for (int b = 0; b < PH_EQ_BANDS; ++b, ++band, state += 2, slope += 2) {
    const double* const n = band->n;
    const double* const d = band->d;
    slope[0] = slope[1] = 0.0;
    if (d[2] != 0.0) {
      slope[0] = state[1];
      slope[1] = (x - d[0] * state[0] - d[1] * state[1]) / d[2];
    } else if (d[1] != 0.0) {
      slope[0] = (x - d[0] * state[0]) / d[1];
    } else {
      continue;
    }
    x = n[0] * state[0] + n[1] * slope[0] + n[2] * slope[1];
  }
  return x;
}

/// Sets every state's slope, and returns the output.
static double
run_path(const System* system, const double* state, double* slope, double in)
{
  const PhPath* const path = system->path;
  const double driven = system->drive * run_eq(system->bands, state, slope, in);
  const double power = state[STATES - 1];
  const double time = PH_TAU * 0.001 * path->bias.time_ms;
  const double fast = time / 128.0;
  slope[STATES - 2] = (driven * driven - state[STATES - 2]) / (time - fast);
  slope[STATES - 1] = (state[STATES - 2] - power) / fast;
  const double x =
    driven + path->bias.fixed + path->bias.follow * sqrt(fmax(power, 0.0));
  const int post = 2 * PH_EQ_BANDS;
  return run_eq(system->bands + PH_EQ_BANDS, state + post, slope + post,
                plain_curve(&path->curve, ph_clamp(x, -1.0, 1.0)) +
                  path->clean * in);
}

/// Takes the step around `middle`, and returns the output there.
static double
advance(const System* system, double* state, double middle)
{
  static const double reach[] = {0.0, 0.5, 0.5, 1.0};
  const PhTone* const tone = system->tone;
  const double h = PH_TAU / (tone->freq_hz * STEPS);
  double slope[STATES] = {0.0};
  double sum[STATES] = {0.0};
  double out = 0.0;
  for (int stage = 0; stage < 4; ++stage) {
    double here[STATES];
    for (int i = 0; i < STATES; ++i) {
      here[i] = state[i] + reach[stage] * h * slope[i];
    }
    const double t = middle + (reach[stage] - 0.5) / STEPS;
    const double y =
      run_path(system, here, slope, tone->amplitude * wave_at(tone, t, middle));
    out += stage % 3 ? 0.5 * y : 0.0;
    for (int i = 0; i < STATES; ++i) {
      sum[i] += (stage % 3 ? 2.0 : 1.0) * slope[i];
    }
  }
  for (int i = 0; i < STATES; ++i) {
    state[i] += h / 6.0 * sum[i];
  }
  return out;
}

double
test_simulate(const PhTone* tone,
              const PhPath* path,
              int count,
              double complex* harmonics)
{
  System system = {tone, path, .drive = pow(10.0, path->drive_db / 20.0)};
  for (int b = 0; b < 2 * PH_EQ_BANDS; ++b) {
    const PhEqBandId id = (PhEqBandId)(b % PH_EQ_BANDS);
    const PhEqBand* const band =
      &(b < PH_EQ_BANDS ? &path->pre : &path->post)->bands[id];
    if (!ph_eq_band_is_flat(band)) {
      system.bands[b] = ph_eq_band_analog(id, band);
    }
  }

  double state[STATES] = {0.0};
  double out[STEPS] = {0.0};
  for (double change = 1.0; change > 1e-7;) {
    change = 0.0;
    for (int n = 0; n < STEPS; ++n) {
      const double y = advance(&system, state, (n + 0.5) / STEPS - 0.5);
      change = fmax(change, fabs(y - out[n]));
      out[n] = y;
    }
  }

  double power = 0.0;
  const double gain = pow(10.0, path->wet_gain_db / 20.0);
  memset(harmonics, 0, (size_t)(count + 1) * sizeof *harmonics);
  for (int n = 0; n < STEPS; ++n) {
    const double angle = tone->phase_rad - PH_TAU * ((n + 0.5) / STEPS - 0.5);
    const double y = gain * out[n];
    power += 2.0 * y * y / STEPS;
    for (int k = 0; k <= count; ++k) {
      harmonics[k] += (k > 0 ? 2.0 : 1.0) * y * ph_cis(k * angle) / STEPS;
    }
  }
  return sqrt((power - 2.0 * ph_norm(harmonics[0])) / ph_norm(harmonics[1]) -
              1.0);
}
