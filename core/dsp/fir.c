#include "core/dsp/fir.h"

#include "core/math/constants.h"
#include "core/math/least_squares.h"

#include <math.h>

/// Far below the smallest singular value of any system that is solved here.
#define RIDGE 1e-30

void
ph_fir_interpolator(double* taps,
                    int pairs,
                    double edge,
                    double time,
                    double (*gain)(double angle))
{
  // The symmetric part of the taps sets the real part of the response, and the
  // antisymmetric part sets the imaginary one.
  double (*const waves[2])(double) = {cos, sin};
  double parts[2][PH_MAX_COLUMNS];
  for (int part = 0; part < 2; ++part) {
    PhLeastSquares system;
    ph_least_squares_start(&system, pairs, RIDGE);
    for (int i = 0; i < pairs; ++i) {
      // The response is close to a polynomial in sin²(angle/2).
      const double node = sin(0.5 * PH_PI * (i + 0.5) / pairs);
      const double angle = 2.0 * asin(node * sin(0.5 * edge));
      double row[PH_MAX_COLUMNS + 1];
      for (int m = 0; m < pairs; ++m) {
        row[m] = waves[part]((m + 0.5) * angle);
      }
      row[pairs] = waves[part](time * angle) * (gain ? gain(angle) : 1.0);
      ph_least_squares_add(&system, row);
    }
    ph_least_squares_solve(&system, pairs, parts[part]);
  }

  for (int m = 0; m < pairs; ++m) {
    taps[pairs + m] = 0.5 * (parts[0][m] + parts[1][m]);
    taps[pairs - 1 - m] = 0.5 * (parts[0][m] - parts[1][m]);
  }
}
