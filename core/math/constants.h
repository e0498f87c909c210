// Constants and unit conversions that every layer shares.

#ifndef PH_MATH_CONSTANTS_H
#define PH_MATH_CONSTANTS_H

#include <complex.h>
#include <math.h>

#define PH_PI 3.14159265358979323846
#define PH_TAU (2.0 * PH_PI)

/// Levels stop here.
#define PH_FLOOR_DB (-200.0)

/// Sample rates that the engine and the meter accept.
#define PH_MIN_RATE_HZ 1000.0
#define PH_MAX_RATE_HZ 768000.0

/// The lowest fundamental that can be made, predicted or measured.
#define PH_MIN_FREQ_HZ 10.0

/// An amplitude ratio in dB, no lower than PH_FLOOR_DB. NaN stays NaN.
static inline double
ph_to_db(double ratio)
{
  return ratio <= 1e-10 ? PH_FLOOR_DB : 20.0 * log10(ratio);
}

static inline double
ph_from_db(double db)
{
  return pow(10.0, db / 20.0);
}

/// `value` limited to low…high. NaN gives `low`.
static inline double
ph_clamp(double value, double low, double high)
{
  if (value > high) {
    return high;
  }
  return value >= low ? value : low;
}

/// The greatest one, by Euclid's algorithm.
static inline long long
ph_common_divisor(long long a, long long b)
{
  while (b != 0) {
    const long long rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

/// CMPLX, which glibc does not define for every compiler.
static inline double complex
ph_complex(double re, double im)
{
  return __builtin_complex(re, im);
}

/// exp(i·angle)
static inline double complex
ph_cis(double angle_rad)
{
  return ph_complex(cos(angle_rad), sin(angle_rad));
}

/// |z|²
static inline double
ph_norm(double complex z)
{
  return creal(z) * creal(z) + cimag(z) * cimag(z);
}

#endif
