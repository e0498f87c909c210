#include "core/math/approximation.h"

#include "core/math/constants.h"

#include <math.h>

/// Chebyshev points of the grid. They find a ripple's peak within 0.01%.
#define NODES 2048

/// The error of a minimax polynomial alternates in sign at this many points.
#define REFERENCES (PH_TERMS + 1)

/// The exchanges take about 60 passes. This only bounds a failure to converge.
#define MAX_EXCHANGES 400

/// Single-precision audio cannot show an error under this share of the peak.
#define NEGLIGIBLE 1e-9

/// The exchanges stop once the largest error is this near the levelled one, as
/// a share of the function's span.
#define CONVERGED 1e-13

/// A least-squares error over this share of the function's span marks a jump.
#define JUMP 0.05

typedef struct {
  double x;
  double y;
} Point;

/// The function at the nodes, and at the ends of its pieces for its corners.
typedef struct {
  int count;
  Point points[NODES + 2 * PH_MAX_PIECES];
  double low; ///< The least and the greatest y
  double high;
} Grid;

static double
add_point(Grid* grid, const PhPiece* piece, double x)
{
  const double y = ph_piece_eval(piece, x);
  grid->points[grid->count++] = (Point){x, y};
  grid->low = fmin(grid->low, y);
  grid->high = fmax(grid->high, y);
  return y;
}

/// Fills the grid, and returns the function's Chebyshev series.
static PhPoly
sample(Grid* grid, const PhPiecewise* function)
{
  PhPoly series = {PH_BASIS_CHEBYSHEV, {0.0}};
  int node = 0;
  for (int p = 0; p < function->count; ++p) {
    const PhPiece* const piece = &function->pieces[p];
    add_point(grid, piece, piece->from);
    for (; node < NODES; ++node) {
      const double angle = PH_PI * (NODES - node - 0.5) / NODES;
      if (cos(angle) > piece->to) {
        break;
      }
      const double y = add_point(grid, piece, cos(angle));
      for (int n = 0; n < PH_TERMS; ++n) {
        series.c[n] += (n > 0 ? 2.0 : 1.0) / NODES * y * cos(n * angle);
      }
    }
    add_point(grid, piece, piece->to);
  }
  return series;
}

/// The largest error, with its sign, and in `worst` its point.
static double
largest_error(const Grid* grid, const PhPoly* poly, Point* worst)
{
  double largest = 0.0;
  for (int i = 0; i < grid->count; ++i) {
    const Point point = grid->points[i];
    const double error = point.y - ph_poly_eval(poly, point.x);
    if (fabs(error) >= fabs(largest)) {
      largest = error;
      *worst = point;
    }
  }
  return largest;
}

/**
   Finds the polynomial whose errors at the references are level, -level, level
   and so on, and returns that level.
*/
static double
level_errors(const Point* references, PhPoly* poly)
{
  // A divided difference over all the points is zero for any polynomial of
  // degree 16, which gives the level.
  double weights[REFERENCES];
  double of_values = 0.0;
  double of_signs = 0.0;
  for (int i = 0; i < REFERENCES; ++i) {
    weights[i] = 1.0;
    for (int j = 0; j < REFERENCES; ++j) {
      weights[i] /= j == i ? 1.0 : references[i].x - references[j].x;
    }
    of_values += weights[i] * references[i].y;
    of_signs += i % 2 ? -weights[i] : weights[i];
  }
  const double level = of_values / of_signs;

  // Lagrange's barycentric formula gives the polynomial at Chebyshev points.
  *poly = (PhPoly){PH_BASIS_CHEBYSHEV, {0.0}};
  for (int node = 0; node < PH_TERMS; ++node) {
    const double angle = PH_PI * (node + 0.5) / PH_TERMS;
    double sum = 0.0;
    double total = 0.0;
    for (int i = 0; i < REFERENCES; ++i) {
      const double weight = weights[i] / (cos(angle) - references[i].x);
      sum += weight * (references[i].y - (i % 2 ? -level : level));
      total += weight;
    }
    for (int n = 0; n < PH_TERMS; ++n) {
      poly->c[n] +=
        (n > 0 ? 2.0 : 1.0) / PH_TERMS * sum / total * cos(n * angle);
    }
  }
  return level;
}

/// Takes `point` in, so that the signs of the references' errors alternate.
static void
exchange(Point* references, Point point, bool same_sign_as_first)
{
  int after = 0;
  while (after < REFERENCES && references[after].x < point.x) {
    ++after;
  }

  // Of its two neighbours it replaces the one with its own sign. Past an end
  // there may be none, and then the reference at the other end goes.
  int place = (after % 2 == 0) == same_sign_as_first ? after : after - 1;
  if (place < 0) {
    for (place = REFERENCES - 1; place > 0; --place) {
      references[place] = references[place - 1];
    }
  } else if (place == REFERENCES) {
    for (place = 0; place < REFERENCES - 1; ++place) {
      references[place] = references[place + 1];
    }
  }
  references[place] = point;
}

/// Remez's algorithm, with one exchange a pass. It improves on `best`.
static void
find_minimax(const Grid* grid, PhApproximation* best)
{
  // A symmetric start would give a symmetric function a level of zero.
  Point references[REFERENCES];
  for (int i = 0; i < REFERENCES; ++i) {
    const double x = -cos(PH_PI * i / REFERENCES);
    int nearest = 0;
    while (grid->points[nearest].x < x) {
      ++nearest;
    }
    references[i] = grid->points[nearest];
  }

  const double enough = CONVERGED * (grid->high - grid->low);
  for (int pass = 0; pass < MAX_EXCHANGES && !best->minimax; ++pass) {
    PhPoly poly;
    Point worst = {0.0, 0.0};
    const double level = level_errors(references, &poly);
    const double error = largest_error(grid, &poly, &worst);
    if (fabs(error) <= fabs(level) + enough) {
      *best = (PhApproximation){poly, fabs(error), true};
    }
    exchange(references, worst, (error > 0.0) == (level > 0.0));
  }
}

PhApproximation
ph_approximate(const PhPiecewise* function)
{
  Grid grid = {.low = HUGE_VAL, .high = -HUGE_VAL};
  Point worst = {0.0, 0.0};
  PhApproximation best = {.poly = sample(&grid, function)};
  best.error = fabs(largest_error(&grid, &best.poly, &worst));

  const double peak = fmax(fabs(grid.low), fabs(grid.high));
  if (best.error <= NEGLIGIBLE * peak) {
    best.minimax = true;
  } else if (best.error <= JUMP * (grid.high - grid.low)) {
    find_minimax(&grid, &best);
  }

  // This leaves an odd function no even terms, and a gentle one a low degree.
  for (int n = 0; n < PH_TERMS; ++n) {
    best.poly.c[n] =
      fabs(best.poly.c[n]) > NEGLIGIBLE * peak ? best.poly.c[n] : 0.0;
  }
  best.error = fabs(largest_error(&grid, &best.poly, &worst));
  return best;
}
