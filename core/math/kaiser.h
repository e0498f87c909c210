// The Kaiser window.

#ifndef PH_MATH_KAISER_H
#define PH_MATH_KAISER_H

/// 1 at x = 0, and 0 from x = ±1 outward.
double
ph_kaiser(double x, double beta);

/// The same shape at half the cost, for a caller that scales the window itself.
double
ph_kaiser_unscaled(double x, double beta);

#endif
