#include "plugin/ui/state/state.h"

#include "core/dsp/generator.h"
#include "core/engine/readings.h"
#include "core/math/constants.h"

#include <math.h>
#include <stddef.h>

/// The meter settles within 1.5 s; the rest is for a host's own delays.
#define SETTLE_S 2.5

/// A host may report the lost lock this long before the change that caused it.
#define REORDER_S 0.5

/// The meter also locks to a long note in music. So a tone on the input that is
/// not a pure sine counts only when it has lasted this long.
#define LONGEST_NOTE_S 4.0

/// The input is taken for a pure sine if the measured THD is this near the
/// prediction, or is lower than any instrument's.
#define SINE_DIFFERENCE_DB 0.5
#define SINE_THD_DB (-60.0)

bool
ph_state_init(PhState* state,
              PhPluginKind kind,
              double rate_hz,
              PhHostLink host)
{
  *state = (PhState){.map = ph_port_map(kind),
                     .host = host,
                     .rate_hz = rate_hz,
                     .predictor = ph_predictor_new(rate_hz),
                     .held_is_stale = true,
                     .locked_at_s = -HUGE_VAL};
  ph_inputs_reset(state->inputs);
  ph_outputs_reset(state->outputs);
  ph_outputs_reset(state->held_outputs);
  return state->predictor != NULL;
}

void
ph_state_finish(PhState* state)
{
  ph_state_release(state);
  ph_predictor_free(state->predictor);
  state->predictor = NULL;
}

static uint32_t
port_of(const PhState* state, PhInput input)
{
  return (uint32_t)ph_port_index(&state->map, PH_PORT_INPUT, (int)input);
}

static void
set_input(PhState* state, int input, float value)
{
  // With music on the input there was no lock to lose, and none to wait for.
  // Nor is there one after the test tone has been switched off.
  state->inputs[input] = value;
  state->held_is_stale = true;
  if (input == PH_IN_SOURCE && value == 0.0F) {
    state->settling_until_s = state->locked_at_s = -HUGE_VAL;
  } else if (ph_state_locked(state) || ph_state_settling(state) ||
             state->now_s < state->locked_at_s + REORDER_S ||
             state->inputs[PH_IN_SOURCE] > 0.0F) {
    state->settling_until_s = state->now_s + SETTLE_S;
  }
}

bool
ph_state_receive(PhState* state, uint32_t port, float value)
{
  if (port >= state->map.count) {
    return false;
  }

  const int id = state->map.ports[port].id;
  if (state->map.ports[port].type == PH_PORT_INPUT) {
    value = ph_control_limit(ph_input_control((PhInput)id), value);
    state->pending[id] = value;
    if (!state->touched.has[id] && value != state->inputs[id]) {
      set_input(state, id, value);
      return true;
    }
  } else if (state->map.ports[port].type == PH_PORT_OUTPUT) {
    value = ph_control_limit(ph_output_control((PhOutput)id), value);
    if (value != state->outputs[id]) {
      state->outputs[id] = value;
      return true;
    }
  }
  return false;
}

void
ph_state_write(PhState* state, PhInput input, float value)
{
  if (value != state->inputs[input]) {
    ph_state_touch(state, input);
    set_input(state, (int)input, value);
    state->pending[input] = value;
    state->host.write(state->host.handle, port_of(state, input), value);
  }
}

void
ph_state_touch(PhState* state, PhInput input)
{
  if (!state->touched.has[input]) {
    state->touched.has[input] = true;
    state->touched.values[input] = state->pending[input] = state->inputs[input];
    state->host.touch(state->host.handle, port_of(state, input), true);
  }
}

PhPatch
ph_state_release(PhState* state)
{
  PhPatch earlier = state->touched;
  for (int i = 0; i < PH_INPUT_COUNT; ++i) {
    if (state->touched.has[i]) {
      earlier.has[i] = earlier.values[i] != state->inputs[i];
      state->touched.has[i] = false;
      if (state->pending[i] != state->inputs[i]) {
        set_input(state, i, state->pending[i]);
      }
      state->host.touch(state->host.handle, port_of(state, (PhInput)i), false);
    }
  }
  return earlier;
}

static void
predict_held_level(PhState* state)
{
  const PhReference reference = ph_state_reference(state);
  const PhPath path = ph_state_settings(state).path;
  const PhTone tone = {.wave = PH_WAVE_SINE,
                       .freq_hz = reference.freq_hz,
                       .amplitude = ph_from_db(reference.level_db)};
  ph_readings_set_predicted(
    state->held_outputs,
    ph_predictor_run_without_ideal(state->predictor, &tone, &path),
    tone.amplitude);
  state->held_is_stale = false;
}

/// Whether a lock could be to a note in the music.
static bool
may_be_a_note(const PhState* state)
{
  const double measured_db = ph_state_output(state, PH_OUT_MEAS_THD_DB, 0);
  const double predicted_db = ph_state_output(state, PH_OUT_PRED_THD_DB, 0);
  const bool is_sine = state->outputs[PH_OUT_LOCKED] > 0.0F &&
                       (measured_db < SINE_THD_DB ||
                        fabs(measured_db - predicted_db) < SINE_DIFFERENCE_DB);
  return ph_state_predicts(state) && state->inputs[PH_IN_SOURCE] == 0.0F &&
         !is_sine && !ph_state_settling(state);
}

bool
ph_state_tick(PhState* state, double now_s)
{
  const bool was_settling = ph_state_settling(state);
  state->now_s = now_s;
  if (!may_be_a_note(state)) {
    state->lock_counts_from_s = 0.0;
  } else if (state->outputs[PH_OUT_LOCKED] == 0.0F) {
    state->lock_counts_from_s = now_s + LONGEST_NOTE_S;
  }
  if (ph_state_locked(state)) {
    state->locked_at_s = now_s;
    state->locked_tone =
      (PhReference){ph_state_output(state, PH_OUT_PRED_FREQ, 0),
                    ph_state_output(state, PH_OUT_PRED_LEVEL, 0)};
  }
  if (state->held_is_stale && ph_state_holds_level(state)) {
    predict_held_level(state);
    return true;
  }
  return ph_state_settling(state) != was_settling;
}

bool
ph_state_has(const PhState* state, PhInput input)
{
  return ph_port_index(&state->map, PH_PORT_INPUT, (int)input) >= 0;
}

bool
ph_state_predicts(const PhState* state)
{
  return state->map.kind != PH_PLUGIN_METER;
}

PhSettings
ph_state_settings(const PhState* state)
{
  return ph_settings_from_inputs(state->inputs);
}

bool
ph_state_locked(const PhState* state)
{
  return state->outputs[PH_OUT_LOCKED] > 0.0F &&
         state->now_s >= state->lock_counts_from_s;
}

bool
ph_state_settling(const PhState* state)
{
  return !ph_state_locked(state) && state->inputs[PH_IN_METER] > 0.0F &&
         state->now_s < state->settling_until_s;
}

bool
ph_state_holds_level(const PhState* state)
{
  return ph_state_predicts(state) && state->inputs[PH_IN_SOURCE] == 0.0F &&
         !ph_state_locked(state) && !ph_state_settling(state);
}

PhReference
ph_state_reference(const PhState* state)
{
  if (state->inputs[PH_IN_SOURCE] == 0.0F && !ph_state_holds_level(state)) {
    return state->locked_tone;
  }
  return (PhReference){fmin((double)state->inputs[PH_IN_TONE_FREQ],
                            ph_tone_max_freq_hz(PH_WAVE_SINE, state->rate_hz)),
                       (double)state->inputs[PH_IN_TONE_LEVEL]};
}

double
ph_state_output(const PhState* state, PhOutput first, int offset)
{
  return (double)state->outputs[(int)first + offset];
}

double
ph_state_predicted(const PhState* state, PhOutput first, int offset)
{
  return ph_state_holds_level(state)
           ? (double)state->held_outputs[(int)first + offset]
           : ph_state_output(state, first, offset);
}
