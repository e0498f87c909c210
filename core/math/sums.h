// Sums over samples. Everything here is real-time safe.

#ifndef PH_MATH_SUMS_H
#define PH_MATH_SUMS_H

#include <math.h>
#include <stddef.h>

/// Σ a[n]·b[n], in eight sums, so that no addition waits for the one before.
__attribute__((always_inline)) static inline double
ph_dot(const double* a, const double* b, size_t count)
{
  double sums[8] = {0.0};
  const size_t whole = count - count % 8U;
  for (size_t n = 0; n < whole; n += 8U) {
    for (size_t i = 0; i < 8U; ++i) {
      sums[i] += a[n + i] * b[n + i];
    }
  }
  for (size_t n = whole; n < count; ++n) {
    sums[0] += a[n] * b[n];
  }
  return ((sums[0] + sums[4]) + (sums[1] + sums[5])) +
         ((sums[2] + sums[6]) + (sums[3] + sums[7]));
}

/// The power of one or more samples without their DC. It is twice their
/// variance, so that a full-scale sine has 1.
static inline double
ph_ac_power(const double* x, size_t count)
{
  double sum = 0.0;
  double squares = 0.0;
  for (size_t n = 0; n < count; ++n) {
    sum += x[n] - x[0];
    squares += (x[n] - x[0]) * (x[n] - x[0]);
  }
  return 2.0 * fmax(squares - sum * sum / (double)count, 0.0) / (double)count;
}

#endif
