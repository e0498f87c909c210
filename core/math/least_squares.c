#include "core/math/least_squares.h"

#include <math.h>
#include <string.h>

void
ph_least_squares_start(PhLeastSquares* system, int columns, double ridge)
{
  memset(system, 0, sizeof *system);
  system->columns = columns;
  for (int i = 0; i < columns; ++i) {
    system->r[i][i] = ridge;
  }
}

// Givens rotations turn the row into the triangle.
void
ph_least_squares_add(PhLeastSquares* system, double* row)
{
  const int columns = system->columns;
  for (int i = 0; i < columns; ++i) {
    double* const r = system->r[i];
    const double length = sqrt(r[i] * r[i] + row[i] * row[i]);
    const double cosine = r[i] / length;
    const double sine = row[i] / length;
    r[i] = length;
    for (int j = i + 1; j <= columns; ++j) {
      const double kept = r[j];
      r[j] = cosine * kept + sine * row[j];
      row[j] = cosine * row[j] - sine * kept;
    }
  }
  system->rest += row[columns] * row[columns];
}

double
ph_least_squares_rest(const PhLeastSquares* system, int n)
{
  double rest = system->rest;
  for (int i = system->columns - 1; i >= n; --i) {
    rest += system->r[i][system->columns] * system->r[i][system->columns];
  }
  return rest;
}

static void
substitute_back(const PhLeastSquares* system, int n, double* values)
{
  for (int i = n - 1; i >= 0; --i) {
    for (int j = i + 1; j < n; ++j) {
      values[i] -= system->r[i][j] * values[j];
    }
    values[i] /= system->r[i][i];
  }
}

void
ph_least_squares_solve(const PhLeastSquares* system, int n, double* weights)
{
  for (int i = 0; i < n; ++i) {
    weights[i] = system->r[i][system->columns];
  }
  substitute_back(system, n, weights);
}

void
ph_least_squares_mode(const PhLeastSquares* system, int n, double* weights)
{
  for (int i = 0; i <= n; ++i) {
    weights[i] = i == n ? 1.0 : 0.0;
  }
  substitute_back(system, n + 1, weights);
}
