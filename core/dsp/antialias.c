#include "core/dsp/antialias.h"

#include "core/dsp/fir.h"
#include "core/math/constants.h"
#include "core/math/legendre.h"

#include <math.h>
#include <stddef.h>

/// The terms of the polynomial that is 1 at node `i` and 0 at the others.
static void
lagrange_terms(const double nodes[PH_OCTET], int i, double terms[PH_OCTET])
{
  for (int n = 0; n < PH_OCTET; ++n) {
    terms[n] = n == 0 ? 1.0 : 0.0;
  }
  for (int j = 0; j < PH_OCTET; ++j) {
    for (int n = PH_OCTET - 1; n >= 0 && j != i; --n) {
      const double lower = n > 0 ? terms[n - 1] : 0.0;
      terms[n] = (lower - nodes[j] * terms[n]) / (nodes[i] - nodes[j]);
    }
  }
}

/// The share of an impulse at `time` that the B-spline gives to each sample
/// around the interval, by de Boor's recurrence.
static void
spline_shares(double time, double shares[PH_OCTET])
{
  const double t = time + 0.5;
  shares[0] = 1.0;
  for (int degree = 1; degree < PH_OCTET; ++degree) {
    shares[degree] = 0.0;
    for (int j = degree; j >= 0; --j) {
      const double earlier = j > 0 ? shares[j - 1] : 0.0;
      shares[j] =
        ((t + degree - j) * earlier + (j + 1 - t) * shares[j]) / degree;
    }
  }
}

static double
inverse_spline_gain(double angle)
{
  return pow(0.5 * angle / sin(0.5 * angle), PH_OCTET);
}

static void
set_node(PhQuadrature* rule,
         int i,
         double time,
         double weight,
         int reach,
         double edge)
{
  double taps[2 * PH_MAX_REACH];
  ph_fir_interpolator(taps, reach, edge, time, NULL);
  for (int j = 0; j < 2 * reach; ++j) {
    rule->interpolate[j].lanes[i] = (float)taps[j];
  }

  double shares[PH_OCTET];
  spline_shares(time, shares);
  for (int j = 0; j < PH_OCTET; ++j) {
    rule->spread[i].lanes[j] = (float)(weight * shares[j]);
  }
}

/**
   The weight of node `i` in the first rule of a run that starts at t = 0.

   The samples at t = -1, -2, … and this rule must add up to the integral as far
   as t = 1. By the Euler-Maclaurin formula, the rule must then give tⁿ the
   value (1 - Bₙ₊₁)/(n + 1), where B are the Bernoulli numbers.
*/
static double
first_weight(const double nodes[PH_OCTET], int i)
{
  static const double bernoulli[PH_OCTET + 1] = {
    1.0, -1.0 / 2, 1.0 / 6, 0.0, -1.0 / 30, 0.0, 1.0 / 42, 0.0, -1.0 / 30};
  double terms[PH_OCTET];
  lagrange_terms(nodes, i, terms);
  double weight = 0.0;
  for (int n = 0; n < PH_OCTET; ++n) {
    weight += terms[n] * (1.0 - bernoulli[n + 1]) / (n + 1);
  }
  return weight;
}

/// Fits polynomials to the interpolator and to the B-spline, through `times`.
static void
set_polynomials(PhAntialias* tables, const double times[PH_OCTET], double edge)
{
  double terms[PH_OCTET][PH_OCTET];
  double taps[PH_OCTET][2 * PH_MAX_REACH];
  double shares[PH_OCTET][PH_OCTET];
  for (int i = 0; i < PH_OCTET; ++i) {
    lagrange_terms(times, i, terms[i]);
    ph_fir_interpolator(taps[i], tables->reach, edge, times[i], NULL);
    spline_shares(times[i], shares[i]);
  }

  for (int n = 0; n < PH_OCTET; ++n) {
    for (int j = 0; j < 2 * tables->reach; ++j) {
      double sum = 0.0;
      for (int i = 0; i < PH_OCTET; ++i) {
        sum += terms[i][n] * taps[i][j];
      }
      tables->polynomial[j].lanes[n] = (float)sum;
    }
    for (int j = 0; j < PH_OCTET; ++j) {
      double sum = 0.0;
      for (int i = 0; i < PH_OCTET; ++i) {
        sum += terms[i][n] * shares[i][j];
      }
      tables->spline[n].lanes[j] = (float)sum;
    }
  }
}

void
ph_antialias_init(PhAntialias* tables, int stages)
{
  // Each reach interpolates the band within a few parts in a million.
  const int reach = (const int[]){PH_MAX_REACH, 4, 3, 3}[stages - 1];
  const int factor = 1 << stages;
  const double edge = PH_PI / factor;
  tables->reach = reach;
  tables->lookahead = (PH_RUN_MARGIN + reach + factor) / factor;
  tables->lag = (PH_OCTET / 2 - 1 + reach + factor - 1) / factor;

  PhGaussRule gauss;
  ph_gauss_rule_init(&gauss, PH_OCTET);
  double times[PH_OCTET];
  for (int i = 0; i < PH_OCTET; ++i) {
    times[i] = 0.5 * gauss.x[i];
    tables->nodes.lanes[i] = (float)(times[i] + 0.5);
    tables->weights.lanes[i] = (float)(0.5 * gauss.weight[i]);
    set_node(&tables->inner, i, times[i], 0.5 * gauss.weight[i], reach, edge);

    // These two have nodes in the interval outside the run as well.
    const double weight = first_weight(gauss.x, i);
    set_node(&tables->first, i, gauss.x[i] - 0.5, weight, reach, edge);
    set_node(&tables->last, i, 0.5 - gauss.x[i], weight, reach, edge);
  }
  set_polynomials(tables, times, edge);

  // Centred on a sample, this filter leaves its last tap at zero.
  double taps[2 * PH_MAX_REACH + 2];
  ph_fir_interpolator(taps, reach + 1, edge, -0.5, inverse_spline_gain);
  for (int j = 0; j <= 2 * reach; ++j) {
    tables->equaliser[j] = (float)taps[j];
  }
}
