// Linear least squares by QR, one row at a time, so memory does not depend on
// the number of rows and the condition number is not squared.

#ifndef PH_MATH_LEAST_SQUARES_H
#define PH_MATH_LEAST_SQUARES_H

#define PH_MAX_COLUMNS 84

/// One factoring answers for the first `n` columns, for every n.
typedef struct {
  int columns;
  double r[PH_MAX_COLUMNS][PH_MAX_COLUMNS + 1]; ///< R, then Qᵀy
  double rest; ///< The sum of squares that all the columns leave
} PhLeastSquares;

/// `ridge`, above zero, holds at zero the unknowns that the rows do not fix.
void
ph_least_squares_start(PhLeastSquares* system, int columns, double ridge);

/// Adds a row: one value a column, and then the target. It is overwritten.
void
ph_least_squares_add(PhLeastSquares* system, double* row);

/// The sum of squares that the first `n` columns leave.
double
ph_least_squares_rest(const PhLeastSquares* system, int n);

/// The best weights for the first `n` columns.
void
ph_least_squares_solve(const PhLeastSquares* system, int n, double* weights);

/**
   Column `n` of R⁻¹, which has n + 1 values. Noise of variance 1 in the targets
   moves the weights by each such column times its own standard normal number.
*/
void
ph_least_squares_mode(const PhLeastSquares* system, int n, double* weights);

#endif
