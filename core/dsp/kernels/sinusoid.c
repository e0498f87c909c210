// One sinusoid against many samples. The samples are taken as rows, so that the
// phase is a part that changes by the row and a part that changes along it.

#include "core/dsp/kernels/vector.h"
#include "core/math/constants.h"

#define ROW (VECTORS * WIDE_LANES)

/// The rows whose phases are worked out together.
#define ROWS 8U

/// The phasors of the rows of a block.
typedef struct {
  double re[ROWS];
  double im[ROWS];
  double complex step; ///< From one block to the next
} Turns;

/// A product without C's checks for infinity.
INLINE double complex
times(double complex a, double complex b)
{
  return ph_complex(creal(a) * creal(b) - cimag(a) * cimag(b),
                    creal(a) * cimag(b) + cimag(a) * creal(b));
}

/// Writes `count` phasors, each `step` on from the last; returns the next.
INLINE double complex
fill_phasors(double* re,
             double* im,
             size_t count,
             double complex phasor,
             double complex step)
{
  for (size_t i = 0; i < count; ++i) {
    re[i] = creal(phasor);
    im[i] = cimag(phasor);
    phasor = times(phasor, step);
  }
  return phasor;
}

INLINE void
start_turns(Turns* turns, double omega)
{
  const size_t row = ROW;
  turns->step =
    fill_phasors(turns->re, turns->im, ROWS, 1.0, ph_cis(omega * (double)row));
}

INLINE void
next_turns(Turns* turns)
{
  for (size_t r = 0; r < ROWS; r += WIDE_LANES) {
    const Doubles re = load_wide(turns->re + r);
    const Doubles im = load_wide(turns->im + r);
    store_wide(turns->re + r,
               re * creal(turns->step) - im * cimag(turns->step));
    store_wide(turns->im + r,
               re * cimag(turns->step) + im * creal(turns->step));
  }
}

double complex
KERNEL(project)(const double* x, size_t count, double omega)
{
  Turns turns;
  start_turns(&turns, -omega);
  Doubles re[VECTORS] = {{0.0}};
  Doubles im[VECTORS] = {{0.0}};
  size_t n = 0;
  size_t r = 0;
  for (; n + ROW <= count; n += ROW) {
    UNROLL
    for (size_t v = 0; v < VECTORS; ++v) {
      const Doubles samples = load_wide(x + n + v * WIDE_LANES);
      re[v] += samples * turns.re[r];
      im[v] += samples * turns.im[r];
    }
    if (++r == ROWS) {
      r = 0;
      next_turns(&turns);
    }
  }

  double columns[2][ROW];
  UNROLL
  for (size_t v = 0; v < VECTORS; ++v) {
    store_wide(columns[0] + v * WIDE_LANES, re[v]);
    store_wide(columns[1] + v * WIDE_LANES, im[v]);
  }

  const double complex turn = ph_complex(turns.re[r], turns.im[r]);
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
  double columns[2][ROW];
  fill_phasors(columns[0], columns[1], ROW, phasor, ph_cis(omega));
  Turns turns;
  start_turns(&turns, omega);
  size_t n = 0;
  size_t r = 0;
  for (; n + ROW <= count; n += ROW) {
    UNROLL
    for (size_t i = 0; i < ROW; i += WIDE_LANES) {
      store_wide(x + n + i, load_wide(x + n + i) +
                              load_wide(columns[0] + i) * turns.re[r] -
                              load_wide(columns[1] + i) * turns.im[r]);
    }
    if (++r == ROWS) {
      r = 0;
      next_turns(&turns);
    }
  }
  for (size_t i = 0; i < ROW && n + i < count; ++i) {
    x[n + i] += columns[0][i] * turns.re[r] - columns[1][i] * turns.im[r];
  }
}
