#include "core/measure/component.h"

#include "core/math/constants.h"
#include "core/math/kaiser.h"

#include <math.h>
#include <stdlib.h>

#define KAISER_BETA 18.0

void
ph_component_window(double* windowed, const double* samples, size_t frames)
{
  double sum = 0.0;
  for (size_t i = 0; i < frames; ++i) {
    const double x = (2.0 * (double)i + 1.0) / (double)frames - 1.0;
    const double weight = ph_kaiser_unscaled(x, KAISER_BETA);
    windowed[i] = weight * samples[i];
    sum += weight;
  }
  for (size_t i = 0; i < frames; ++i) {
    windowed[i] *= 2.0 / sum;
  }
}

double complex
ph_component(const double* windowed, size_t frames, double ratio)
{
  // Horner's rule, in real arithmetic to avoid C's checks for infinities.
  const double step_re = cos(PH_TAU * ratio);
  const double step_im = -sin(PH_TAU * ratio);
  double re = 0.0;
  double im = 0.0;
  for (size_t i = frames; i-- > 0;) {
    const double next = re * step_re - im * step_im + windowed[i];
    im = re * step_im + im * step_re;
    re = next;
  }
  return ph_complex(re, im);
}

static int
compare_doubles(const void* a, const void* b)
{
  const double left = *(const double*)a;
  const double right = *(const double*)b;
  return (left > right) - (left < right);
}

double
ph_component_noise_power(double* powers, size_t count)
{
  // The readings' powers are exponential, so their median is ln 2 of the mean.
  qsort(powers, count, sizeof *powers, compare_doubles);
  return powers[count / 2] / log(2.0);
}
