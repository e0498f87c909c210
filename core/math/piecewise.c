// Each piece reaches as far as a polynomial of degree 16 can follow the
// function. Pieces therefore end at corners and jumps, and shrink toward poles.

#include "core/math/piecewise.h"

#include "core/math/constants.h"

#include <math.h>
#include <stdbool.h>

/// Distances under this share of the range are lost in rounding.
#define RESOLUTION 1e-13

/// The tolerance for a function with large rounding errors of its own.
#define NOISY_TOLERANCE 1e-8

/// A piece is checked at this many points, so that no narrow feature is missed.
#define CHECKS 96

/// The search for a piece's end divides by the golden ratio. Halving would land
/// on round numbers, where a function such as sin(x)/x is 0/0.
#define GOLDEN 0.6180339887498949

/// Enough such divisions to reach a double's resolution.
#define DIVISIONS 76

/// Only near a singularity is a piece narrower than this share of the range.
#define NARROW 1e-7

/// Near a singularity the function is read at three distances, each this many
/// times the last.
#define DISTANCE_RATIO 30.0

/// It is unbounded if its nearer step is over these shares of its farther step
/// and of its size.
#define UNBOUNDED_OF_STEP 0.9
#define UNBOUNDED_OF_SIZE 1e-3

typedef struct {
  PhFunction function;
  const void* context;
  double low;
  double high;
  double size;      ///< The typical magnitude of the function
  double tolerance; ///< Of a piece's relative error, times its width's share
} Fit;

static double
point_of(const PhPiece* piece, double u)
{
  return 0.5 * ((1.0 - u) * piece->from + (1.0 + u) * piece->to);
}

double
ph_piece_eval(const PhPiece* piece, double x)
{
  const double u =
    (2.0 * x - (piece->from + piece->to)) / (piece->to - piece->from);
  return ph_poly_eval(&piece->poly, ph_clamp(u, -1.0, 1.0));
}

const PhPiece*
ph_piecewise_find(const PhPiecewise* piecewise, double x)
{
  int i = 0;
  while (i < piecewise->count - 1 && x > piecewise->pieces[i].to) {
    ++i;
  }
  return &piecewise->pieces[i];
}

/// An isolated 0/0 takes the value beside it.
static double
value_at(const Fit* fit, double x)
{
  const double y = fit->function(fit->context, x);
  const double aside = RESOLUTION * (fit->high - fit->low);
  return isnan(y) ? fit->function(fit->context,
                                  x + (x + aside > fit->high ? -aside : aside))
                  : y;
}

/// Interpolates at Chebyshev points. Returns whether the result is near enough.
static bool
fit_piece(const Fit* fit, PhPiece* piece)
{
  double size = fit->size;
  piece->poly = (PhPoly){PH_BASIS_CHEBYSHEV, {0.0}};
  for (int i = 0; i < PH_TERMS; ++i) {
    const double u = cos(PH_PI * (i + 0.5) / PH_TERMS);
    const double y = value_at(fit, point_of(piece, u));
    size = fmax(size, fabs(y));
    double older = u;
    double newer = 1.0;
    for (int n = 0; n < PH_TERMS; ++n) {
      piece->poly.c[n] += (n > 0 ? 2.0 : 1.0) / PH_TERMS * y * newer;
      const double next = 2.0 * u * newer - older;
      older = newer;
      newer = next;
    }
  }

  // The checks start at the far end, where a piece that is too long fails.
  const double share = (piece->to - piece->from) / (fit->high - fit->low);
  bool near = isfinite(size);
  for (int i = 0; near && i < CHECKS; ++i) {
    const double u = 1.0 - 2.0 * i / (CHECKS - 1);
    const double error =
      value_at(fit, point_of(piece, u)) - ph_poly_eval(&piece->poly, u);
    near = fabs(error) * share <= fit->tolerance * size;
  }
  return near;
}

/// Finds the longest piece from `from`. It is empty if none fits.
static PhPiece
longest_piece(const Fit* fit, double from, double* too_far)
{
  PhPiece longest = {.from = from, .to = from};
  PhPiece trial = {.from = from, .to = fit->high};
  for (int i = 0; i < DIVISIONS && trial.to > longest.to; ++i) {
    if (fit_piece(fit, &trial)) {
      longest = trial;
    } else {
      *too_far = trial.to;
    }
    trial.to = longest.to + GOLDEN * (*too_far - longest.to);
  }
  return longest;
}

/**
   Whether the function grows without bound toward a narrow piece. Each time
   that the distance shrinks by a factor, a bounded function moves by less than
   it did the time before. A logarithm moves by as much, and a pole by more.
*/
static bool
is_unbounded(const Fit* fit, const PhPiece* piece)
{
  const double range = fit->high - fit->low;
  const double width = fmax(piece->to - piece->from, RESOLUTION * range);
  for (int side = -1; side <= 1; side += 2) {
    double y[3];
    double distance = side * width;
    for (int i = 0; i < 3; ++i) {
      distance *= DISTANCE_RATIO;
      y[i] = value_at(fit, ph_clamp(piece->to + distance, fit->low, fit->high));
    }
    const double inner = fabs(y[0] - y[1]);
    if (inner > UNBOUNDED_OF_STEP * fabs(y[1] - y[2]) &&
        inner > UNBOUNDED_OF_SIZE * fit->size) {
      return true;
    }
  }
  return false;
}

/// Samples the range, for the function's size and for plain failures.
static PhPiecewiseStatus
sample_range(Fit* fit, double* where)
{
  const PhPiece whole = {.from = fit->low, .to = fit->high};
  for (int i = 0; i < CHECKS; ++i) {
    *where = point_of(&whole, 2.0 * i / (CHECKS - 1) - 1.0);
    const double y = value_at(fit, *where);
    if (!isfinite(y)) {
      return isnan(y) ? PH_PIECEWISE_UNDEFINED : PH_PIECEWISE_UNBOUNDED;
    }
    fit->size += fabs(y) / CHECKS;
  }
  return PH_PIECEWISE_DONE;
}

static PhPiecewiseStatus
fit_pieces(const Fit* fit, PhPiecewise* piecewise, double* where)
{
  piecewise->count = 0;
  for (double from = fit->low; from < fit->high;) {
    *where = fit->high;
    const PhPiece piece = longest_piece(fit, from, where);
    if (isnan(value_at(fit, *where))) {
      return PH_PIECEWISE_UNDEFINED;
    }
    if (piece.to - from < NARROW * (fit->high - fit->low) &&
        is_unbounded(fit, &piece)) {
      return PH_PIECEWISE_UNBOUNDED;
    }
    if (piece.to == from || piecewise->count == PH_MAX_PIECES) {
      return PH_PIECEWISE_TOO_FINE;
    }
    piecewise->pieces[piecewise->count++] = piece;
    from = piece.to;
  }
  return PH_PIECEWISE_DONE;
}

PhPiecewiseStatus
ph_piecewise_fit(PhPiecewise* piecewise,
                 PhFunction function,
                 const void* context,
                 double low,
                 double high,
                 double* where)
{
  Fit fit = {function, context, low, high, 0.0, RESOLUTION};
  PhPiecewiseStatus status = sample_range(&fit, where);
  if (status == PH_PIECEWISE_DONE) {
    status = fit_pieces(&fit, piecewise, where);
  }

  // A formula that cancels, as exp(x) - 1 does for small x, is too noisy for
  // the full precision.
  if (status == PH_PIECEWISE_TOO_FINE) {
    fit.tolerance = NOISY_TOLERANCE;
    status = fit_pieces(&fit, piecewise, where);
  }
  return status;
}
