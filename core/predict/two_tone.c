#include "core/predict/two_tone.h"

#include <stdbool.h>
#include <stdlib.h>

static double
cell(const PhTwoTone* spectrum, int m, int n)
{
  return m < PH_TERMS && n < PH_TERMS ? spectrum->c[abs(m)][abs(n)] : 0.0;
}

// Multiplying by a cosine moves half of each cell to either side, which builds
// the checker-box triangle row by row. Horner's or Clenshaw's rule sums the
// rows, so a Chebyshev curve never passes through the power basis.
PhTwoTone
ph_two_tone_etap(const PhPoly* curve, double a, double b)
{
  const bool chebyshev = curve->basis == PH_BASIS_CHEBYSHEV;
  PhTwoTone newer = {{{0.0}}};
  PhTwoTone older = newer;
  for (int order = ph_poly_degree(curve); order >= 0; --order) {
    const double factor = chebyshev && order > 0 ? 1.0 : 0.5;
    PhTwoTone next;
    for (int m = 0; m < PH_TERMS; ++m) {
      for (int n = 0; n < PH_TERMS; ++n) {
        const double by_a = cell(&newer, m - 1, n) + cell(&newer, m + 1, n);
        const double by_b = cell(&newer, m, n - 1) + cell(&newer, m, n + 1);
        next.c[m][n] =
          factor * (a * by_a + b * by_b) - (chebyshev ? older.c[m][n] : 0.0);
      }
    }
    next.c[0][0] += curve->c[order];
    older = newer;
    newer = next;
  }
  return newer;
}
