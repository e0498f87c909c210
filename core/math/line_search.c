#include "core/math/line_search.h"

#include <math.h>

// Golden-section search.
double
ph_line_search(PhObjective objective,
               void* context,
               double low,
               double high,
               double tolerance)
{
  const double share = 0.5 * (3.0 - sqrt(5.0));
  double near = low;
  double far = high;
  double best = near + share * (far - near);
  double least = objective(context, best);
  while (fabs(far - near) > tolerance) {
    const double x = best + share * (far - best);
    const double value = objective(context, x);
    if (value < least) {
      near = best;
      best = x;
      least = value;
    } else {
      far = near;
      near = x;
    }
  }
  return best;
}

double
ph_line_search_scan(PhObjective objective,
                    void* context,
                    double low,
                    double high,
                    int steps,
                    double tolerance)
{
  const double step = (high - low) / steps;
  double best = low;
  double least = (double)INFINITY;
  for (int i = 0; i <= steps; ++i) {
    const double value = objective(context, low + i * step);
    if (value < least) {
      best = low + i * step;
      least = value;
    }
  }
  return ph_line_search(objective, context, fmax(low, best - step),
                        fmin(high, best + step), tolerance);
}
