// One sinusoid against many samples. The samples are taken as rows, so that the
// phase is a part that changes by the row and a part that changes along it.

#include "core/dsp/kernels/vector.h"
#include "core/math/constants.h"

#define ROW (VECTORS * WIDE_LANES)

/// A product without C's checks for infinity.
INLINE double complex
times(double complex a, double complex b)
{
  return ph_complex(creal(a) * creal(b) - cimag(a) * cimag(b),
                    creal(a) * cimag(b) + cimag(a) * creal(b));
}

double complex
KERNEL(project)(const double* x, size_t count, double omega)
{
  const double complex step = ph_cis(-omega * (double)ROW);
  double complex turn = 1.0;
  Doubles re[VECTORS] = {{0.0}};
  Doubles im[VECTORS] = {{0.0}};
  size_t n = 0;
  for (; n + ROW <= count; n += ROW) {
    UNROLL
    for (size_t v = 0; v < VECTORS; ++v) {
      const Doubles samples = load_wide(x + n + v * WIDE_LANES);
      re[v] += samples * creal(turn);
      im[v] += samples * cimag(turn);
    }
    turn = times(turn, step);
  }

  double columns[2][ROW];
  UNROLL
  for (size_t v = 0; v < VECTORS; ++v) {
    store_wide(columns[0] + v * WIDE_LANES, re[v]);
    store_wide(columns[1] + v * WIDE_LANES, im[v]);
  }

  const double complex along = ph_cis(-omega);
  double complex sum = 0.0;
  for (size_t i = ROW; i-- > 0;) {
    sum = times(sum, along) + ph_complex(columns[0][i], columns[1][i]) +
          (n + i < count ? x[n + i] : 0.0) * turn;
  }
  return sum;
}

void
KERNEL(add_sinusoid)(double* x,
                     size_t count,
                     double omega,
                     double complex phasor)
{
  const double complex along = ph_cis(omega);
  double columns[2][ROW];
  for (size_t i = 0; i < ROW; ++i) {
    columns[0][i] = creal(phasor);
    columns[1][i] = cimag(phasor);
    phasor = times(phasor, along);
  }

  const double complex step = ph_cis(omega * (double)ROW);
  double complex turn = 1.0;
  size_t n = 0;
  for (; n + ROW <= count; n += ROW) {
    UNROLL
    for (size_t i = 0; i < ROW; i += WIDE_LANES) {
      store_wide(x + n + i, load_wide(x + n + i) +
                              load_wide(columns[0] + i) * creal(turn) -
                              load_wide(columns[1] + i) * cimag(turn));
    }
    turn = times(turn, step);
  }
  for (size_t i = 0; i < ROW && n + i < count; ++i) {
    x[n + i] += columns[0][i] * creal(turn) - columns[1][i] * cimag(turn);
  }
}
