#include "core/fit/lane_filter.h"

#include "core/dsp/dc_block.h"
#include "core/math/constants.h"

#include <math.h>

/// Sets one lane of a section from a biquad in v = (1 - 1/z) / (1 + 1/z).
static void
set_lane(PhLaneSection* section, int lane, const PhBiquad* biquad)
{
  const double* const n = biquad->n;
  const double* const d = biquad->d;
  const double scale = 1.0 / (d[0] + d[1] + d[2]);
  section->b0[lane] = scale * (n[0] + n[1] + n[2]);
  section->b1[lane] = scale * 2.0 * (n[0] - n[2]);
  section->b2[lane] = scale * (n[0] - n[1] + n[2]);
  section->a1[lane] = scale * 2.0 * (d[0] - d[2]);
  section->a2[lane] = scale * (d[0] - d[1] + d[2]);
}

/// Appends sections that pass every lane unchanged.
static PhLaneSection*
append(PhLaneFilter* filter, int count)
{
  PhLaneSection* const first = &filter->sections[filter->count];
  for (int i = 0; i < count; ++i) {
    filter->sections[filter->count++] =
      (PhLaneSection){.b0 = {1.0, 1.0, 1.0, 1.0}};
  }
  return first;
}

/// Band number PH_EQ_BANDS is the test bell.
static void
append_band(PhLaneFilter* filter,
            int side,
            int number,
            const PhDeviceModel* const models[PH_LANES],
            double rate_hz)
{
  const bool test = number == PH_EQ_BANDS;
  PhLaneSection* sections = NULL;
  for (int lane = 0; lane < PH_LANES; ++lane) {
    const PhDeviceModel* const model = models[lane];
    if (!model) {
      continue;
    }
    const PhEqBand* const band =
      test ? &model->test_bell[side] : &model->eq[side].bands[number];
    if (!ph_eq_band_is_flat(band)) {
      sections = sections ? sections : append(filter, PH_EQ_BAND_SECTIONS);
      PhBiquad biquads[PH_EQ_BAND_SECTIONS];
      ph_eq_band_digital(test ? PH_EQ_BELL_1 : (PhEqBandId)number, band,
                         rate_hz, biquads);
      for (int i = 0; i < PH_EQ_BAND_SECTIONS; ++i) {
        set_lane(&sections[i], lane, &biquads[i]);
      }
    }
  }
}

static void
append_dc_block(PhLaneFilter* filter,
                const PhDeviceModel* const models[PH_LANES],
                double rate_hz)
{
  // v / (v + corner), with a factor of v + 1 above and below to make it a
  // biquad.
  const double corner = tan(PH_PI * PH_DC_BLOCK_HZ / rate_hz);
  const PhBiquad block = {{0.0, 1.0, 1.0}, {corner, 1.0 + corner, 1.0}};
  PhLaneSection* section = NULL;
  for (int lane = 0; lane < PH_LANES; ++lane) {
    if (models[lane] && models[lane]->dc_block) {
      section = section ? section : append(filter, 1);
      set_lane(section, lane, &block);
    }
  }
}

void
ph_lane_filter_start(PhLaneFilter* filter,
                     int side,
                     const PhDeviceModel* const models[PH_LANES],
                     double rate_hz)
{
  *filter = (PhLaneFilter){.gain = {1.0, 1.0, 1.0, 1.0}};
  for (int number = 0; number <= PH_EQ_BANDS; ++number) {
    append_band(filter, side, number, models, rate_hz);
  }
  if (side == PH_POST) {
    append_dc_block(filter, models, rate_hz);
  }

  for (int lane = 0; lane < PH_LANES; ++lane) {
    const PhDeviceModel* const model = models[lane];
    if (model && side == PH_POST) {
      filter->gain[lane] = ph_model_post_gain(model);
    } else if (model) {
      filter->gain[lane] = ph_from_db(model->drive_db);
      filter->bias[lane] = model->bias.fixed;
      filter->follow[lane] = model->bias.follow;
      for (int pole = 0; pole < PH_BIAS_POLES; ++pole) {
        filter->weights[pole][lane] =
          ph_bias_pole_weight(&model->bias, pole, rate_hz);
      }
      filter->follows = filter->follows || model->bias.follow != 0.0;
    }
  }
}

void
ph_lane_filter_reset(PhLaneFilter* filter, const double powers[PH_LANES])
{
  for (int pole = 0; pole < PH_BIAS_POLES; ++pole) {
    filter->powers[pole] = powers ? *(const PhLanes*)powers : (PhLanes){0.0};
  }
  for (int i = 0; i < filter->count; ++i) {
    filter->sections[i].near = (PhLanes){0.0};
    filter->sections[i].far = (PhLanes){0.0};
  }
}

PH_VECTORISED static void
run(PhLaneFilter* restrict filter,
    double* restrict values,
    size_t stride,
    int frames)
{
  for (int n = 0; n < frames; ++n, values += stride) {
    PhLanes x = filter->gain * *(PhLanes*)values;
    for (int i = 0; i < filter->count; ++i) {
      PhLaneSection* const s = &filter->sections[i];
      const PhLanes y = s->b0 * x + s->near;
      s->near = (s->b1 * x + s->far) - s->a1 * y;
      s->far = s->b2 * x - s->a2 * y;
      x = y;
    }
    if (filter->follows) {
      PhLanes power = x * x;
      for (int pole = 0; pole < PH_BIAS_POLES; ++pole) {
        filter->powers[pole] +=
          filter->weights[pole] * (power - filter->powers[pole]);
        power = filter->powers[pole];
      }
      x += filter->follow * (PhLanes){sqrt(power[0]), sqrt(power[1]),
                                      sqrt(power[2]), sqrt(power[3])};
    }
    *(PhLanes*)values = x + filter->bias;
  }
}

void
ph_lane_filter_run(PhLaneFilter* filter,
                   double* values,
                   size_t stride,
                   int frames)
{
  run(filter, values, stride, frames);
}
