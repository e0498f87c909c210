#include "core/fit/device_model.h"

#include "core/controls/settings.h"
#include "core/math/constants.h"
#include "core/text/format.h"

#include <math.h>
#include <stddef.h>

bool
ph_model_blocks_dc(const PhDeviceModel* model)
{
  return model->dc_block ||
         model->eq[PH_POST].bands[PH_EQ_HIGH_PASS].slope_db != 0;
}

int
ph_model_weights(const PhDeviceModel* model, int indices[PH_MAX_WEIGHTS])
{
  int count = 0;
  if (ph_model_blocks_dc(model)) {
    indices[count++] = PH_WEIGHT_OFFSET;
  }
  if (model->has_dry) {
    indices[count++] = PH_WEIGHT_DRY;
  }
  if (model->has_clean) {
    indices[count++] = PH_WEIGHT_CLEAN;
  }
  for (int k = 0; k <= model->degree; ++k) {
    indices[count++] = PH_WEIGHT_T0 + k;
  }
  return count;
}

void
ph_model_clear_unused(PhDeviceModel* model)
{
  int used[PH_MAX_WEIGHTS];
  const int count = ph_model_weights(model, used);
  for (int i = 0, next = 0; i < PH_MAX_WEIGHTS; ++i) {
    if (next < count && used[next] == i) {
      ++next;
    } else {
      model->weights[i] = 0.0;
    }
  }
}

double
ph_model_post_gain(const PhDeviceModel* model)
{
  // The geometric mean of the gains at 150, 600 and 2400 Hz.
  double product = 1.0;
  for (int i = 0; i < 3 && !model->plain; ++i) {
    product *=
      cabs(ph_eq_analog_response(&model->eq[PH_POST], ldexp(150.0, 2 * i)));
  }
  return 1.0 / cbrt(product);
}

PhExpansion
ph_model_curve(const PhDeviceModel* model)
{
  PhExpansion curve = {model->degree, {0.0}};
  for (int k = 0; k <= model->degree; ++k) {
    curve.c[k] = model->weights[PH_WEIGHT_T0 + k];
  }
  return curve;
}

/// Flat bands keep the controls' own frequencies, ready to be turned up.
static void
copy_bands(PhEqSpec* to, const PhEqSpec* from)
{
  for (int id = 0; id < PH_EQ_BANDS; ++id) {
    const PhEqBand* const band = &from->bands[id];
    if (!ph_eq_band_is_flat(band)) {
      const double q = band->slope_db == 6 ? to->bands[id].q : band->q;
      to->bands[id] =
        (PhEqBand){band->freq_hz, q, band->gain_db, band->slope_db};
    }
  }
}

/// Gives the path these gains for its shaped and its dry signal.
static void
set_levels(PhPath* path, double wet, double dry)
{
  const PhControl* const control = ph_input_control(PH_IN_WET_GAIN);
  if (dry > 0.0) {
    path->mix = wet / (wet + dry);
    path->gain_db = ph_to_db(wet + dry);
  } else {
    path->wet_gain_db =
      ph_clamp(ph_to_db(wet), (double)control->min, (double)control->max);
    path->gain_db = ph_to_db(wet) - path->wet_gain_db;
  }
}

PhPath
ph_model_path(const PhDeviceModel* model)
{
  PhPath path = ph_path_default();
  copy_bands(&path.pre, &model->eq[PH_PRE]);
  copy_bands(&path.post, &model->eq[PH_POST]);
  path.drive_db = model->drive_db;
  path.bias.fixed = model->bias.fixed;
  if (model->bias.follow != 0.0) {
    path.bias = model->bias;
  }
  path.oversampling =
    model->sampling == PH_SAMPLING_CONTINUOUS ? path.oversampling : 1;
  path.dc_block = model->dc_block;

  // The largest weight becomes ±1, which is inside every control's range.
  PhExpansion curve = ph_model_curve(model);
  curve.c[0] -= ph_expansion_eval(&curve, model->bias.fixed);
  double largest = fabs(model->weights[PH_WEIGHT_CLEAN]);
  for (int k = 0; k <= curve.degree; ++k) {
    largest = fmax(largest, fabs(curve.c[k]));
  }
  path.clean = model->weights[PH_WEIGHT_CLEAN] / largest;
  path.curve = (PhPoly){PH_BASIS_CHEBYSHEV, {0.0}};
  for (int k = 0; k <= curve.degree; ++k) {
    path.curve.c[k] = curve.c[k] / largest;
  }
  set_levels(&path, largest * ph_model_post_gain(model),
             model->weights[PH_WEIGHT_DRY]);

  // A preset holds nothing that its controls cannot.
  for (PhInput input = 0; input < PH_INPUT_COUNT; ++input) {
    if (ph_path_has(input)) {
      const float value = (float)ph_path_get(&path, input);
      ph_path_set(
        &path, input,
        ph_shortest_decimal(ph_control_limit(ph_input_control(input), value)));
    }
  }
  return path;
}
