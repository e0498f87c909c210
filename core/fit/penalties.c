#include "core/fit/penalties.h"

#include <math.h>
#include <string.h>

/// A parameter that is its spread away from neutral costs this share of the
/// error.
#define PRIOR_COST 8e-3

/// What the mean square of the curve's second derivative costs, as a share of
/// the error, for a curve of the output's size. tanh(5x) has 66.
#define BEND_COST 5e-5

/// A model that blocks DC pays this share of the offset's power, so that DC
/// which the device makes is not taken for the recorder's.
#define OFFSET_COST 0.1

/// Tₖ″(x) for k = 0…degree, from the second derivative of the recurrence.
static void
term_bends(double x, int degree, double* bends)
{
  double values[PH_MAX_MODEL_DEGREE + 1] = {1.0, x};
  double slopes[PH_MAX_MODEL_DEGREE + 1] = {0.0, 1.0};
  bends[0] = 0.0;
  bends[1] = 0.0;
  for (int k = 2; k <= degree; ++k) {
    values[k] = 2.0 * x * values[k - 1] - values[k - 2];
    slopes[k] = 2.0 * (x * slopes[k - 1] + values[k - 1]) - slopes[k - 2];
    bends[k] = 2.0 * (x * bends[k - 1] + 2.0 * slopes[k - 1]) - bends[k - 2];
  }
}

static double*
new_row(PhPenalties* penalties)
{
  return memset(penalties->rows[penalties->count++], 0, sizeof(PhGramRow));
}

/// Makes a row ask that its sum of the model's weights be zero.
static void
aim_at_zero(double* row, const PhRun* run, const PhDeviceModel* model)
{
  for (int column = 0; column < run->residual_column; ++column) {
    row[run->residual_column] -= row[column] * model->weights[column];
  }
}

/// Where no sample reached, nothing else holds a polynomial, so a bend costs
/// the model's `straightness` there if that is more. That is a share of the wet
/// power, since with part of the curve unseen the error itself is too
/// ill-conditioned to scale by.
static void
add_bends(PhPenalties* penalties, const PhRun* run, const PhDeviceModel* model)
{
  for (int i = 0; i < PH_BEND_POINTS; ++i) {
    const double x = (2.0 * i + 1.0) / PH_BEND_POINTS - 1.0;
    const bool unseen = x < run->lowest || x > run->highest;
    const double cost = fmax(unseen ? model->straightness : 0.0,
                             model->plain ? 0.0 : BEND_COST * penalties->scale);
    const double weight = sqrt(cost * (double)run->rows / PH_BEND_POINTS);
    double* const row = new_row(penalties);
    term_bends(x, model->degree, row + PH_WEIGHT_T0);
    for (int k = 2; k <= model->degree; ++k) {
      row[PH_WEIGHT_T0 + k] *= weight;
    }
    aim_at_zero(row, run, model);
  }
}

void
ph_penalties_add(PhPenalties* penalties,
                 PhRun* run,
                 const PhDeviceModel* model,
                 const PhDeviceModel* variants,
                 const PhParameter* parameters,
                 int count)
{
  penalties->count = 0;
  add_bends(penalties, run, model);
  if (!model->plain) {
    double* const row = new_row(penalties);
    row[PH_WEIGHT_OFFSET] = sqrt(OFFSET_COST * (double)run->rows);
    aim_at_zero(row, run, model);
  }

  const double weight = sqrt(PRIOR_COST * penalties->scale * run->wet_power);
  for (int i = 0; i < count; ++i) {
    double* const row = new_row(penalties);
    const double here = weight * ph_parameter_surprise(&parameters[i], model);
    row[run->residual_column] = -here;
    if (variants) {
      row[run->residual_column + 1 + i] =
        weight * ph_parameter_surprise(&parameters[i], &variants[i]) - here;
    }
  }
  ph_gram_add(&run->gram, penalties->rows, penalties->count);
}

double
ph_penalties_cost(const PhPenalties* penalties,
                  const PhRun* run,
                  const int* columns,
                  const double* steps,
                  int count)
{
  double cost = 0.0;
  for (int row = 0; row < penalties->count; ++row) {
    double left = penalties->rows[row][run->residual_column];
    for (int i = 0; i < count; ++i) {
      left -= penalties->rows[row][columns[i]] * steps[i];
    }
    cost += left * left;
  }
  return cost;
}
