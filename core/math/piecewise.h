// A function of x as polynomial pieces, which meet at its corners and jumps.

#ifndef PH_MATH_PIECEWISE_H
#define PH_MATH_PIECEWISE_H

#include "core/math/poly.h"

/// A square root takes about 10 pieces on each side of its cusp.
#define PH_MAX_PIECES 128

typedef struct {
  double from;
  double to;
  PhPoly poly; ///< On -1…1 across the piece
} PhPiece;

typedef struct {
  int count;
  PhPiece pieces[PH_MAX_PIECES]; ///< In rising order, with no gaps
} PhPiecewise;

typedef enum {
  PH_PIECEWISE_DONE,
  PH_PIECEWISE_UNDEFINED, ///< NaN, at more than an isolated point
  PH_PIECEWISE_UNBOUNDED, ///< A pole, a logarithm's zero or an overflow
  PH_PIECEWISE_TOO_FINE,  ///< It has too many corners or swings
} PhPiecewiseStatus;

typedef double (*PhFunction)(const void* context, double x);

/**
   Follows `function` from `low` to `high`. The error's integral is within about
   1e-12 of the function's own, or 1e-7 if the function is noisy. On failure,
   `where` is near the cause.
*/
PhPiecewiseStatus
ph_piecewise_fit(PhPiecewise* piecewise,
                 PhFunction function,
                 const void* context,
                 double low,
                 double high,
                 double* where);

/// The piece that holds `x`, or else the nearest.
const PhPiece*
ph_piecewise_find(const PhPiecewise* piecewise, double x);

/// The piece's value at `x`, or at its nearer end if `x` is outside it.
double
ph_piece_eval(const PhPiece* piece, double x);

#endif
