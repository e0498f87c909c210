#include "core/measure/harmonic_fit.h"

#include "core/dsp/work.h"
#include "core/math/constants.h"
#include "core/measure/cos4_window.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/// The normal equations are solved to this many digits, in at most this many
/// Gauss-Seidel sweeps.
#define DIGITS 14.0
#define MAX_SWEEPS 8.0

int
ph_harmonic_fit_limit(size_t frames, double omega)
{
  const double top =
    PH_PI - 0.5 * PH_COS4_LOBE_CYCLES * PH_TAU / (double)frames;
  return (int)fmin(top / omega, PH_MAX_HARMONICS);
}

void
ph_harmonic_fit_start(PhHarmonicFit* fit,
                      const double* windowed,
                      size_t frames,
                      double omega,
                      int count)
{
  const double cycles = omega * (double)frames / PH_TAU;
  fit->kernels = ph_kernels(0);
  fit->windowed = windowed;
  fit->frames = frames;
  fit->omega = omega;
  fit->count = count;
  fit->reach = (int)(PH_COS4_REACH_CYCLES / cycles);
  fit->wrap = (int)(((double)frames - PH_COS4_REACH_CYCLES) / cycles);
  fit->projected = fit->solved = 0;
  fit->sweeps = 0;
}

static bool
overlaps(const PhHarmonicFit* fit, int difference)
{
  return difference <= fit->reach || difference >= fit->wrap;
}

static void
project(PhHarmonicFit* fit, int k)
{
  const double omega = k * fit->omega;
  const double scale = 1.0 / (PH_COS4_MEAN * (double)fit->frames);
  fit->c[k] = fit->projections[k] =
    scale * ph_cos4_centring(fit->frames, omega) *
    fit->kernels->project(fit->windowed, fit->frames, omega);

  for (int d = 2 * k; d > 0 && d >= 2 * k - 1; --d) {
    fit->overlap[d] = overlaps(fit, d)
                        ? scale * ph_cos4_transform(fit->frames, d * fit->omega)
                        : 0.0;
  }
}

/// Each sweep shrinks the error by the sum of the overlaps, at most about 1%.
static int
count_sweeps(const PhHarmonicFit* fit)
{
  double sum = DBL_MIN;
  for (int d = 1; d <= 2 * fit->count; ++d) {
    sum += 2.0 * fabs(fit->overlap[d]);
  }
  return (int)ph_clamp(-DIGITS / log10(sum), 0.0, MAX_SWEEPS);
}

/// One Gauss-Seidel update of the normal equations; returns its cost.
static double
relax(PhHarmonicFit* fit, int k)
{
  const int low = k - fit->reach > -fit->count ? k - fit->reach : -fit->count;
  const int high = k + fit->reach < fit->count ? k + fit->reach : fit->count;
  double complex others = 0.0;
  for (int l = low; l <= high; ++l) {
    others += fit->overlap[abs(k - l)] * (l < 0 ? conj(fit->c[-l]) : fit->c[l]);
  }

  const int mirrored = fit->wrap - k > 1 - low ? fit->wrap - k : 1 - low;
  for (int l = mirrored > 1 ? mirrored : 1; l <= fit->count; ++l) {
    others += fit->overlap[k + l] * conj(fit->c[l]);
  }
  fit->c[k] = fit->projections[k] - others;
  return 20.0 + (high - low);
}

bool
ph_harmonic_fit_step(PhHarmonicFit* fit, double* budget)
{
  if (fit->projected <= fit->count) {
    project(fit, fit->projected++);
    *budget -= ph_work_sinusoid(fit->frames);
    if (fit->projected <= fit->count) {
      return false;
    }
    fit->sweeps = count_sweeps(fit);
  } else {
    *budget -= relax(fit, fit->solved++);
    if (fit->solved > fit->count) {
      fit->solved = 0;
      --fit->sweeps;
    }
  }
  return fit->sweeps == 0;
}

// A sinusoid that lies δ above the model's gives -iδ times as much under the
// window's slope as under the window. The rest of the model is taken out first.
double
ph_harmonic_fit_correction(const PhHarmonicFit* fit,
                           const double* samples,
                           double mean,
                           int k)
{
  double complex rest =
    ph_cos4_project_slope(samples, fit->frames, k * fit->omega, fit->kernels) -
    ph_complex(0.0,
               mean * ph_cos4_slope_transform(fit->frames, k * fit->omega));
  for (int l = -fit->count; l <= fit->count; ++l) {
    if (l != k && overlaps(fit, abs(k - l))) {
      rest -= ph_complex(0.0, ph_cos4_slope_transform(fit->frames,
                                                      (k - l) * fit->omega)) *
              (l < 0 ? conj(fit->c[-l]) : fit->c[l]);
    }
  }
  return -cimag(rest * conj(fit->c[k])) /
         (ph_norm(fit->c[k]) * k * PH_COS4_MEAN * (double)fit->frames);
}
