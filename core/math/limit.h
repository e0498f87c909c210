// The limit: the hard clip that keeps the curve's argument where the curve is
// defined. The kernels, the predictors and the plots all take it from here.

#ifndef PH_MATH_LIMIT_H
#define PH_MATH_LIMIT_H

#include "core/math/constants.h"

/// The curve's argument is clipped to ± this.
#define PH_LIMIT 1.0

/// A signal counts as clipped once it passes this level. The margin is above
/// the ripple of the interpolation filters, so a full-scale sine is not.
#define PH_CLIP_LEVEL (PH_LIMIT + 1e-5)

/// Clipping is reported to the user from this level. The margin is above the
/// noise of 16-bit audio, so a full-scale sine from a file is not.
#define PH_OVER_LEVEL (PH_LIMIT + 1e-4)

static inline double
ph_limit(double x)
{
  return ph_clamp(x, -PH_LIMIT, PH_LIMIT);
}

#endif
