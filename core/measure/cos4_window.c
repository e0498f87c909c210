#include "core/measure/cos4_window.h"

#include "core/math/constants.h"

#include <math.h>

/// The window is Σ weight(j)·exp(2πijτ/N) for j = -2…2.
static double
weight(int j)
{
  static const double weights[] = {0.0625, 0.25, PH_COS4_MEAN, 0.25, 0.0625};
  return weights[j + 2];
}

double complex
ph_cos4_centring(size_t frames, double omega)
{
  return ph_cis(0.5 * omega * (double)(frames - 1U));
}

void
ph_cos4_fill(double* window, size_t frames, const PhKernels* kernels)
{
  for (size_t n = 0; n < frames; ++n) {
    window[n] = weight(0);
  }
  for (int j = 1; j <= 2; ++j) {
    const double omega = PH_TAU * j / (double)frames;
    kernels->add_sinusoid(window, frames, omega,
                          2.0 * weight(j) * ph_cos4_centring(frames, -omega));
  }
}

/// Σ exp(-iωτ): Dirichlet's kernel.
static double
dirichlet(size_t frames, double omega)
{
  const double count = (double)frames;
  const double below = sin(0.5 * omega);
  return fabs(omega) < 1e-14 ? count : sin(0.5 * count * omega) / below;
}

double
ph_cos4_transform(size_t frames, double omega)
{
  double sum = 0.0;
  for (int j = -2; j <= 2; ++j) {
    sum += weight(j) * dirichlet(frames, omega - PH_TAU * j / (double)frames);
  }
  return sum;
}

double
ph_cos4_slope_transform(size_t frames, double omega)
{
  double sum = 0.0;
  for (int j = -2; j <= 2; ++j) {
    const double shift = PH_TAU * j / (double)frames;
    sum += weight(j) * shift * dirichlet(frames, omega - shift);
  }
  return sum;
}

double complex
ph_cos4_project_slope(const double* x,
                      size_t frames,
                      double omega,
                      const PhKernels* kernels)
{
  double complex sum = 0.0;
  for (int j = -2; j <= 2; ++j) {
    const double shift = PH_TAU * j / (double)frames;
    if (j != 0) {
      sum += ph_complex(0.0, weight(j) * shift) *
             ph_cos4_centring(frames, omega - shift) *
             kernels->project(x, frames, omega - shift);
    }
  }
  return sum;
}
