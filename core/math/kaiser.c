#include "core/math/kaiser.h"

#include <math.h>

static double
bessel_i0(double x)
{
  double sum = 1.0;
  double term = 1.0;
  for (int k = 1; term > 1e-17 * sum; ++k) {
    term *= 0.25 * x * x / (k * k);
    sum += term;
  }
  return sum;
}

double
ph_kaiser_unscaled(double x, double beta)
{
  return fabs(x) < 1.0 ? bessel_i0(beta * sqrt(1.0 - x * x)) : 0.0;
}

double
ph_kaiser(double x, double beta)
{
  return ph_kaiser_unscaled(x, beta) / bessel_i0(beta);
}
