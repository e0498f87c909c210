#include "core/dsp/cascade.h"

void
ph_cascade_seed(PhCascade* cascade, const PhPoly* poly, double x, double step)
{
  // Register j is Σ aₙ·j!·S(n, j), where aₙ multiplies (sample number)ⁿ and S
  // is a Stirling number of the second kind. `row` holds j!·S(n, j).
  const PhPoly local = ph_poly_shift(poly, x);
  *cascade = (PhCascade){ph_poly_degree(&local), {local.c[0]}};

  double row[PH_TERMS] = {1.0};
  double power = 1.0;
  for (int n = 1; n <= cascade->degree; ++n) {
    power *= step;
    for (int j = n; j > 0; --j) {
      row[j] = j * (row[j] + row[j - 1]);
      cascade->registers[j] += local.c[n] * power * row[j];
    }
    row[0] = 0.0;
  }
}

void
ph_cascade_run(PhCascade* cascade, double* out, size_t frames)
{
  // All the additions, always: a fixed count keeps the chain in registers.
  PhCascade chain = *cascade;
  for (size_t i = 0; i < frames; ++i) {
    out[i] = chain.registers[0];
#pragma GCC unroll 16
    for (int j = 0; j < PH_MAX_DEGREE; ++j) {
      chain.registers[j] += chain.registers[j + 1];
    }
  }
  *cascade = chain;
}
