#include "core/fit/gram.h"

#include "core/fit/lanes.h"

#include <math.h>
#include <string.h>

/// A column is dependent if the ones before it leave less than this share of
/// its sum of squares, which is near the rounding of a long sum.
#define DEPENDENT_SHARE 1e-13

/// Keeps the pivot of a column of zeros above zero.
#define LEAST_PIVOT 1e-200

void
ph_gram_start(PhGram* gram, int columns)
{
  gram->columns = columns;
  memset(gram->sums, 0,
         (size_t)(PH_LANES * ph_lane_groups(columns)) * sizeof(PhGramRow));
}

// Each tile of four by four sums stays in registers while all the rows pass.
PH_VECTORISED static void
add_tiles(PhGram* gram, PhGramRow* rows, int count)
{
  for (int i = 0; i < gram->columns; i += PH_LANES) {
    for (int j = i; j < gram->columns; j += PH_LANES) {
      PhLanes tile[PH_LANES] = {{0.0}};
      for (int n = 0; n < count; ++n) {
        for (int k = 0; k < PH_LANES; ++k) {
          tile[k] += rows[n][i + k] * *(const PhLanes*)&rows[n][j];
        }
      }
      for (int k = 0; k < PH_LANES; ++k) {
        *(PhLanes*)&gram->sums[i + k][j] += tile[k];
      }
    }
  }
}

void
ph_gram_add(PhGram* gram, PhGramRow* rows, int count)
{
  add_tiles(gram, rows, count);
}

void
ph_gram_factor(const PhGram* gram,
               const int* columns,
               int count,
               PhLeastSquares* system)
{
  system->columns = count - 1;
  for (int i = 0; i < count; ++i) {
    double* const row = system->r[i];
    for (int j = 0; j < count; ++j) {
      const int a = columns[i];
      const int b = columns[j];
      row[j] = j < i ? 0.0 : gram->sums[a < b ? a : b][a < b ? b : a];
    }

    const double least = DEPENDENT_SHARE * row[i] + LEAST_PIVOT;
    for (int k = 0; k < i; ++k) {
      for (int j = i; j < count; ++j) {
        row[j] -= system->r[k][i] * system->r[k][j];
      }
    }

    const double scale = row[i] > least ? 1.0 / sqrt(row[i]) : 0.0;
    row[i] = sqrt(fmax(row[i], least));
    for (int j = i + 1; j < count; ++j) {
      row[j] *= scale;
    }
  }
  system->rest = pow(system->r[count - 1][count - 1], 2.0);
}
