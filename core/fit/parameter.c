#include "core/fit/parameter.h"

#include "core/controls/controls.h"
#include "core/math/constants.h"

#include <math.h>

/// A start lies inside this share of its range, as at the ends it could not
/// move.
#define START_SHARE 0.999

/// A plain model's DC block lies in this range. A higher one is a filter.
#define LOWEST_DC_BLOCK_HZ 0.05
#define HIGHEST_DC_BLOCK_HZ 20.0

// How far from neutral each setting is expected to lie, in its units. For a
// gain that is 13 dB. A bell's Q may be far from 1; other bands seldom
// resonate.
#define GAIN_SPREAD 1.5
#define BELL_Q 1.0
#define BELL_Q_SPREAD 1.5
#define USUAL_Q 0.55
#define Q_SPREAD 0.8
#define SHELF_FREQ_SPREAD 2.5
#define BIAS_SPREAD 1.0
#define FOLLOW_SPREAD 2.0

// Steps that change the sound markedly.
#define BIAS_UNIT 0.5
#define FOLLOW_UNIT 0.3
#define DELAY_UNIT_FRAMES 3.0

/// A parameter with the range of a control.
static PhParameter
like_control(PhInput input, size_t offset, double unit, double spread)
{
  const PhControl* const control = ph_input_control(input);
  return (PhParameter){offset,
                       (double)control->min,
                       (double)control->max,
                       unit,
                       unit > 0.0 ? 0.0 : (double)control->initial,
                       spread};
}

int
ph_band_parameters(const PhDeviceModel* model,
                   int side,
                   PhEqBandId id,
                   PhParameter list[PH_MAX_BAND_PARAMETERS])
{
  const PhEqBand* const band = &model->eq[side].bands[id];
  if (ph_eq_band_is_flat(band)) {
    return 0;
  }

  const size_t at = (size_t)((const char*)band - (const char*)model);
  const PhInput eq = side == PH_PRE ? PH_IN_PRE_EQ : PH_IN_POST_EQ;
  const bool bell = id >= PH_EQ_BELL_1 && id <= PH_EQ_BELL_3;
  const bool shelf = !bell && band->slope_db == 0;
  int count = 0;
  list[count++] = like_control(ph_eq_input(eq, id, PH_BAND_FREQ),
                               at + offsetof(PhEqBand, freq_hz), 0.0,
                               shelf ? SHELF_FREQ_SPREAD : 0.0);
  if (model->plain) {
    list[0].min = LOWEST_DC_BLOCK_HZ;
    list[0].max = HIGHEST_DC_BLOCK_HZ;
  }
  if (band->slope_db == 0) {
    list[count++] =
      like_control(ph_eq_input(eq, id, PH_BAND_AMOUNT),
                   at + offsetof(PhEqBand, gain_db), PH_NEPER_DB, GAIN_SPREAD);
  }
  if (band->slope_db != 6) {
    list[count] =
      like_control(ph_eq_input(eq, id, PH_BAND_Q), at + offsetof(PhEqBand, q),
                   0.0, bell ? BELL_Q_SPREAD : Q_SPREAD);
    list[count++].neutral = bell ? BELL_Q : USUAL_Q;
  }
  return count;
}

/// How far the fitted excerpts reach from the delay's anchor.
static double
farthest_frames(const PhExcerpts* excerpts)
{
  double farthest = 1.0;
  for (int i = 0; i < excerpts->fitted_count; ++i) {
    const double start =
      (double)(excerpts->list[i].start - excerpts->delay.anchor);
    farthest =
      fmax(farthest, fmax(-start, start + (double)excerpts->list[i].frames));
  }
  return farthest;
}

int
ph_model_parameters(const PhDeviceModel* model,
                    const PhExcerpts* excerpts,
                    bool with_eq,
                    PhParameter parameters[PH_MAX_PARAMETERS])
{
  PhParameter* next = parameters;
  if (!model->fixed_drive) {
    *next++ = like_control(PH_IN_DRIVE, offsetof(PhDeviceModel, drive_db),
                           PH_NEPER_DB, 0.0);
    if (model->bias.fixed != 0.0) {
      *next++ = (PhParameter){offsetof(PhDeviceModel, bias.fixed),
                              -PH_MOST_BIAS,
                              PH_MOST_BIAS,
                              BIAS_UNIT,
                              0.0,
                              BIAS_SPREAD};
    }
  }
  if (model->bias.follow != 0.0) {
    *next++ =
      like_control(PH_IN_BIAS_FOLLOW, offsetof(PhDeviceModel, bias.follow),
                   FOLLOW_UNIT, FOLLOW_SPREAD);
    *next++ = like_control(PH_IN_BIAS_TIME,
                           offsetof(PhDeviceModel, bias.time_ms), 0.0, 0.0);
  }
  for (int side = 0; side < PH_SIDES && with_eq; ++side) {
    for (PhEqBandId id = 0; id < PH_EQ_BANDS; ++id) {
      next += ph_band_parameters(model, side, id, next);
    }
  }

  // The excerpts' own estimate has already used half of the slack.
  const double slack = 0.5 * PH_DELAY_SLACK_FRAMES - 2.0;
  if (!model->fixed_delay) {
    *next++ = (PhParameter){offsetof(PhDeviceModel, delay.frames),
                            excerpts->delay.frames - slack,
                            excerpts->delay.frames + slack,
                            DELAY_UNIT_FRAMES,
                            0.0,
                            0.0};
  }
  if (model->delay.drift != 0.0) {
    *next++ = (PhParameter){offsetof(PhDeviceModel, delay.drift),
                            -PH_MAX_DRIFT,
                            PH_MAX_DRIFT,
                            DELAY_UNIT_FRAMES / farthest_frames(excerpts),
                            0.0,
                            0.0};
  }
  return (int)(next - parameters);
}

static double
in_units(const PhParameter* parameter, double value)
{
  return parameter->unit > 0.0 ? value / parameter->unit : log(value);
}

static double
units_in(const PhDeviceModel* model, const PhParameter* parameter)
{
  return in_units(parameter,
                  *(const double*)((const char*)model + parameter->offset));
}

double
ph_parameter_variable(const PhParameter* parameter, const PhDeviceModel* model)
{
  const double low = in_units(parameter, parameter->min);
  const double half = 0.5 * (in_units(parameter, parameter->max) - low);
  const double share = (units_in(model, parameter) - low) / half - 1.0;
  return half * asin(ph_clamp(share, -START_SHARE, START_SHARE));
}

void
ph_parameter_set(const PhParameter* parameter,
                 PhDeviceModel* model,
                 double variable)
{
  const double low = in_units(parameter, parameter->min);
  const double half = 0.5 * (in_units(parameter, parameter->max) - low);
  const double units = low + half + half * sin(variable / half);
  *(double*)((char*)model + parameter->offset) =
    parameter->unit > 0.0 ? units * parameter->unit : exp(units);
}

double
ph_parameter_surprise(const PhParameter* parameter, const PhDeviceModel* model)
{
  return parameter->spread == 0.0 ? 0.0
                                  : (units_in(model, parameter) -
                                     in_units(parameter, parameter->neutral)) /
                                      parameter->spread;
}
