#include "core/controls/settings.h"

#include "core/math/constants.h"

PhSettings
ph_settings_default(void)
{
  float inputs[PH_INPUT_COUNT];
  ph_inputs_reset(inputs);
  return ph_settings_from_inputs(inputs);
}

PhSettings
ph_settings_from_inputs(const float inputs[PH_INPUT_COUNT])
{
  double v[PH_INPUT_COUNT];
  for (int i = 0; i < PH_INPUT_COUNT; ++i) {
    v[i] = (double)ph_control_limit(ph_input_control((PhInput)i), inputs[i]);
  }

  const int source = (int)v[PH_IN_SOURCE];
  PhSettings settings = {
    .enabled = v[PH_IN_ENABLED] > 0.0,
    .use_tone = source > 0,
    .tone = {.wave = source > 0 ? (PhWave)(source - 1) : PH_WAVE_SINE,
             .freq_hz = v[PH_IN_TONE_FREQ],
             .amplitude = ph_from_db(v[PH_IN_TONE_LEVEL]),
             .duty = v[PH_IN_TONE_DUTY],
             .shape = ph_wave_shape((int)v[PH_IN_TONE_SHAPE]),
             .burst_hz = v[PH_IN_BURST_RATE]},
    .path = {.drive_db = v[PH_IN_DRIVE],
             .curve = {.basis = (PhBasis)v[PH_IN_BASIS]},
             .oversampling = (int)v[PH_IN_OVERSAMPLING],
             .filter = {.type = (PhFilterType)v[PH_IN_FILTER],
                        .freq_hz = v[PH_IN_FILTER_FREQ],
                        .order = (int)v[PH_IN_FILTER_ORDER],
                        .q = v[PH_IN_FILTER_Q]},
             .dc_block = v[PH_IN_DC_BLOCK] > 0.0,
             .mix = v[PH_IN_MIX],
             .gain_db = v[PH_IN_GAIN]},
    .meter = v[PH_IN_METER] > 0.0,
    .channel = (int)v[PH_IN_CHANNEL],
  };
  for (int n = 0; n < PH_TERMS; ++n) {
    settings.path.curve.c[n] = v[PH_IN_C0 + n];
  }
  return settings;
}

void
ph_path_to_inputs(const PhPath* path, float inputs[PH_INPUT_COUNT])
{
  inputs[PH_IN_DRIVE] = (float)path->drive_db;
  inputs[PH_IN_OVERSAMPLING] = (float)path->oversampling;
  inputs[PH_IN_BASIS] = (float)path->curve.basis;
  for (int n = 0; n < PH_TERMS; ++n) {
    inputs[PH_IN_C0 + n] = (float)path->curve.c[n];
  }
  inputs[PH_IN_FILTER] = (float)path->filter.type;
  inputs[PH_IN_FILTER_FREQ] = (float)path->filter.freq_hz;
  inputs[PH_IN_FILTER_ORDER] = (float)path->filter.order;
  inputs[PH_IN_FILTER_Q] = (float)path->filter.q;
  inputs[PH_IN_DC_BLOCK] = path->dc_block ? 1.0F : 0.0F;
  inputs[PH_IN_MIX] = (float)path->mix;
  inputs[PH_IN_GAIN] = (float)path->gain_db;
}
