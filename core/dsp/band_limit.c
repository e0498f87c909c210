#include "core/dsp/band_limit.h"

#include "core/math/constants.h"

#include <math.h>

// With u = (c² - ω²)/(c² + ω²) for a centre c, the filter is a step at u = 0.
// Newman's rational approximation of a step is P(u)/(P(u) + P(-u)), where
// P(u) = Π(u + a), and the nodes a fall geometrically from 1 to the edge's u.

#define NODES (2 * PH_BAND_LIMIT_POLES)

static double
warp(double ratio)
{
  return (PH_BAND_LIMIT_STOP - ratio * ratio) /
         (PH_BAND_LIMIT_STOP + ratio * ratio);
}

static double
node_ratio(void)
{
  return pow(warp(1.0), 1.0 / (NODES - 1));
}

double
ph_band_limit_gain(double ratio)
{
  const double u = warp(ratio);
  const double fall = node_ratio();
  double pass = 1.0;
  double stop = 1.0;
  double node = 1.0;
  for (int j = 0; j < NODES; ++j) {
    pass *= node + u;
    stop *= node - u;
    node *= fall;
  }
  return pass / (pass + stop);
}

/// The phase of P(iy), modulo π and from π/2, and its slope against log y.
static double
phase_error(double y, double fall, double* slope)
{
  double complex product = 1.0;
  double node = 1.0;
  *slope = 0.0;
  for (int j = 0; j < NODES; ++j) {
    product *= ph_complex(node, y);
    *slope += node * y / (node * node + y * y);
    node *= fall;
  }
  return -atan(creal(product) / cimag(product));
}

void
ph_band_limit_init(PhBandLimit* limit)
{
  // The poles are at u = ±iy, where P(iy) is imaginary. The phase of P rises
  // with y, so we walk up it in quarter turns, each close enough for Newton.
  const double fall = node_ratio();
  double slope = 0.0;
  double y = 0.5 * PH_PI * warp(1.0) * (1.0 - fall);
  for (int m = 0; m < PH_BAND_LIMIT_POLES; ++m) {
    for (int quarter = 0; m > 0 && quarter < 4; ++quarter) {
      phase_error(y, fall, &slope);
      y *= exp(0.25 * PH_PI / slope);
    }
    for (int pass = 0; pass < 5; ++pass) {
      const double error = phase_error(y, fall, &slope);
      y *= exp(-error / slope);
    }
    limit->pole[m] =
      sqrt(PH_BAND_LIMIT_STOP / (1.0 + y * y)) * ph_complex(-y, 1.0);
    limit->weight[m] = y / ((1.0 + y * y) * 2.0 * slope);
  }
}
