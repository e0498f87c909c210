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
    .meter = v[PH_IN_METER] > 0.0,
    .channel = (int)v[PH_IN_CHANNEL],
  };
  for (PhInput i = 0; i < PH_INPUT_COUNT; ++i) {
    if (ph_path_has(i)) {
      ph_path_set(&settings.path, i, v[i]);
    }
  }
  return settings;
}

PhPath
ph_path_default(void)
{
  return ph_settings_default().path;
}

bool
ph_path_has(PhInput input)
{
  return ph_input_control(input)->field.type != PH_FIELD_NONE;
}

double
ph_path_get(const PhPath* path, PhInput input)
{
  const PhField field = ph_input_control(input)->field;
  const void* const member = (const char*)path + field.offset;
  switch (field.type) {
  case PH_FIELD_INT:
    return *(const int*)member;
  case PH_FIELD_BOOL:
    return *(const bool*)member ? 1.0 : 0.0;
  default:
    return *(const double*)member;
  }
}

void
ph_path_set(PhPath* path, PhInput input, double value)
{
  const PhField field = ph_input_control(input)->field;
  void* const member = (char*)path + field.offset;
  switch (field.type) {
  case PH_FIELD_INT:
    *(int*)member = (int)value;
    break;
  case PH_FIELD_BOOL:
    *(bool*)member = value > 0.0;
    break;
  default:
    *(double*)member = value;
    break;
  }
}

bool
ph_path_equal(const PhPath* a, const PhPath* b)
{
  for (PhInput i = 0; i < PH_INPUT_COUNT; ++i) {
    if (ph_path_has(i) && ph_path_get(a, i) != ph_path_get(b, i)) {
      return false;
    }
  }
  return true;
}

void
ph_path_to_inputs(const PhPath* path, float inputs[PH_INPUT_COUNT])
{
  for (PhInput i = 0; i < PH_INPUT_COUNT; ++i) {
    if (ph_path_has(i)) {
      inputs[i] = (float)ph_path_get(path, i);
    }
  }
}
