#include "plugin/ui/model.h"

#include <math.h>
#include <stddef.h>

/// The meter settles within 1.5 s; the rest is for a host's own delays.
#define SETTLE_S 2.5

/// A host may report the lost lock before the change that caused it.
#define REORDER_S 0.5

bool
ph_model_init(PhModel* model,
              PhPluginKind kind,
              double rate_hz,
              PhHostLink host)
{
  *model = (PhModel){.map = ph_port_map(kind),
                     .host = host,
                     .rate_hz = rate_hz,
                     .predictor = ph_predictor_new(rate_hz),
                     .locked_at_s = -HUGE_VAL};
  ph_inputs_reset(model->inputs);
  ph_outputs_reset(model->outputs);
  return model->predictor != NULL;
}

void
ph_model_finish(PhModel* model)
{
  ph_model_release(model);
  ph_predictor_free(model->predictor);
  model->predictor = NULL;
}

static uint32_t
port_of(const PhModel* model, PhInput input)
{
  return (uint32_t)ph_port_index(&model->map, PH_PORT_INPUT, (int)input);
}

// With music on the input there was no lock to lose, and none to wait for.
static void
set_input(PhModel* model, int input, float value)
{
  model->inputs[input] = value;
  if (ph_model_locked(model) || ph_model_settling(model) ||
      model->now_s < model->locked_at_s + REORDER_S ||
      model->inputs[PH_IN_SOURCE] > 0.0F) {
    model->settled_from_s = model->now_s + SETTLE_S;
  }
}

bool
ph_model_receive(PhModel* model, uint32_t port, float value)
{
  if (port >= model->map.count) {
    return false;
  }

  const int id = model->map.ports[port].id;
  if (model->map.ports[port].type == PH_PORT_INPUT) {
    value = ph_control_limit(ph_input_control((PhInput)id), value);
    model->heard[id] = value;
    if (!model->touched[id] && value != model->inputs[id]) {
      set_input(model, id, value);
      return true;
    }
  } else if (model->map.ports[port].type == PH_PORT_OUTPUT) {
    value = ph_control_limit(ph_output_control((PhOutput)id), value);
    if (value != model->outputs[id]) {
      model->outputs[id] = value;
      return true;
    }
  }
  return false;
}

void
ph_model_write(PhModel* model, PhInput input, float value)
{
  if (value != model->inputs[input]) {
    ph_model_touch(model, input);
    set_input(model, (int)input, value);
    model->heard[input] = value;
    model->host.write(model->host.handle, port_of(model, input), value);
  }
}

void
ph_model_write_curve(PhModel* model, const PhPoly* curve)
{
  for (int n = PH_MAX_DEGREE; n >= 0; --n) {
    ph_model_write(model, (PhInput)(PH_IN_C0 + n), (float)curve->c[n]);
  }
  ph_model_write(model, PH_IN_BASIS, (float)curve->basis);
}

void
ph_model_touch(PhModel* model, PhInput input)
{
  if (!model->touched[input]) {
    model->touched[input] = true;
    model->heard[input] = model->inputs[input];
    model->host.touch(model->host.handle, port_of(model, input), true);
  }
}

void
ph_model_release(PhModel* model)
{
  for (int i = 0; i < PH_INPUT_COUNT; ++i) {
    if (model->touched[i]) {
      model->touched[i] = false;
      model->inputs[i] = model->heard[i];
      model->host.touch(model->host.handle, port_of(model, (PhInput)i), false);
    }
  }
}

bool
ph_model_tick(PhModel* model, double now_s)
{
  const bool was_settling = ph_model_settling(model);
  model->now_s = now_s;
  if (ph_model_locked(model)) {
    model->locked_at_s = now_s;
  }
  return ph_model_settling(model) != was_settling;
}

bool
ph_model_settling(const PhModel* model)
{
  return !ph_model_locked(model) && model->now_s < model->settled_from_s;
}

bool
ph_model_has(const PhModel* model, PhInput input)
{
  return ph_port_index(&model->map, PH_PORT_INPUT, (int)input) >= 0;
}

bool
ph_model_locked(const PhModel* model)
{
  return model->outputs[PH_OUT_LOCKED] > 0.0F;
}

bool
ph_model_is_straight(const PhModel* model)
{
  for (int n = 0; n < PH_TERMS; ++n) {
    if (model->inputs[PH_IN_C0 + n] != (n == 1 ? 1.0F : 0.0F)) {
      return false;
    }
  }
  return true;
}

bool
ph_model_predicts(const PhModel* model)
{
  return model->map.kind != PH_PLUGIN_METER;
}

PhSettings
ph_model_settings(const PhModel* model)
{
  return ph_settings_from_inputs(model->inputs);
}

double
ph_model_output(const PhModel* model, PhOutput first, int offset)
{
  return (double)model->outputs[(int)first + offset];
}
