// The shape by which the transfer curve changes when one point is dragged.

#ifndef PH_PLUGIN_UI_STATE_BEND_H
#define PH_PLUGIN_UI_STATE_BEND_H

#include "core/math/poly.h"

#include <stdbool.h>

/// The point of the curve that a pointer at `x` takes hold of.
double
ph_bend_point(double x);

/**
   A smooth polynomial that is 1 at `point` and 0 at the origin, and that fades
   away from `point`. If `symmetric`, it is odd, so it adds no even harmonics.
*/
PhPoly
ph_bend_shape(double point, bool symmetric);

#endif
