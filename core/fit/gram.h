// The normal equations of a least-squares problem with very many rows. They are
// gathered several times faster than a QR factor, but square the condition
// number. For the last digits, make the target the residual of a first
// solution, and solve for a correction.

#ifndef PH_FIT_GRAM_H
#define PH_FIT_GRAM_H

#include "core/math/least_squares.h"

/// A multiple of four. At a power of two, a column would crowd a few cache
/// sets.
#define PH_GRAM_COLUMNS 120

/// A value for each column, the target among them.
typedef double PhGramRow[PH_GRAM_COLUMNS];

/// The Gram matrix: the sum over the rows of each two columns' product.
typedef struct {
  int columns;
  PhGramRow sums[PH_GRAM_COLUMNS]; ///< Only sums[i][j] with i ≤ j is kept
} PhGram;

void
ph_gram_start(PhGram* gram, int columns);

/// Adds `count` rows. They are read up to the next multiple of four columns.
void
ph_gram_add(PhGram* gram, PhGramRow* rows, int count);

/// The Cholesky factor of the `count` columns listed, of which the last is the
/// target. A column that those before it already span gets a weight of zero.
void
ph_gram_factor(const PhGram* gram,
               const int* columns,
               int count,
               PhLeastSquares* system);

#endif
