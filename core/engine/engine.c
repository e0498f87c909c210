#include "core/engine/engine.h"

#include "core/dsp/allocate.h"
#include "core/dsp/chain.h"
#include "core/dsp/fpu.h"
#include "core/dsp/source.h"
#include "core/engine/monitor.h"
#include "core/math/constants.h"

#include <math.h>
#include <stdlib.h>

/// `over` stays on this long: through a 20 Hz cycle, and for a host to see it.
#define OVER_SECONDS 0.2

struct PhEngine {
  PhChain chain;
  PhSource source;
  PhMonitor* monitor; ///< NULL for PH_ENGINE_AUDIO
  PhSettings settings;
  bool started; ///< A frame has been processed since the reset
  size_t over_left;
  unsigned long long over_frames;
  float outputs[PH_OUTPUT_COUNT];
};

PhEngine*
ph_engine_new_with_kernels(double rate_hz,
                           int channels,
                           PhEngineKind kind,
                           int set)
{
  if (!(rate_hz >= PH_MIN_RATE_HZ && rate_hz <= PH_MAX_RATE_HZ) ||
      channels < 1 || channels > PH_MAX_ENGINE_CHANNELS || !ph_kernels(set)) {
    return NULL;
  }
  PhEngine* const engine = ph_allocate(sizeof *engine);
  if (!engine) {
    return NULL;
  }

  if (kind == PH_ENGINE_READINGS) {
    engine->monitor = ph_monitor_new(rate_hz, engine->outputs);
    if (!engine->monitor) {
      free(engine);
      return NULL;
    }
  }
  ph_chain_init(&engine->chain, rate_hz, channels, ph_kernels(set));
  engine->settings = ph_settings_default();
  ph_engine_reset(engine);
  return engine;
}

PhEngine*
ph_engine_new(double rate_hz, int channels, PhEngineKind kind)
{
  return ph_engine_new_with_kernels(rate_hz, channels, kind, 0);
}

void
ph_engine_free(PhEngine* engine)
{
  if (engine) {
    ph_monitor_free(engine->monitor);
    free(engine);
  }
}

static void
tell_monitor(PhEngine* engine)
{
  if (!engine->monitor) {
    return;
  }

  PhSettings settings = engine->settings;
  if (settings.enabled && settings.use_tone) {
    settings.tone = ph_source_tone(&engine->source);
  }
  if (!engine->started) {
    ph_monitor_reset(engine->monitor);
  }
  ph_monitor_set(engine->monitor, &settings);
}

static void
apply_settings(PhEngine* engine)
{
  const PhSettings* const settings = &engine->settings;
  const bool at_once = !engine->started;
  const bool tone = settings->enabled && settings->use_tone;
  const PhFpuMode mode = ph_fpu_enter();
  ph_chain_set(&engine->chain, &settings->path, settings->enabled, at_once);
  ph_source_set(&engine->source, tone ? &settings->tone : NULL, at_once);
  tell_monitor(engine);
  ph_fpu_leave(mode);
}

void
ph_engine_reset(PhEngine* engine)
{
  engine->started = false;
  engine->over_left = 0U;
  engine->over_frames = 0U;
  ph_outputs_reset(engine->outputs);
  engine->outputs[PH_OUT_LATENCY] = (float)ph_engine_latency(engine);
  ph_chain_reset(&engine->chain);
  ph_source_reset(&engine->source, engine->chain.rate_hz);
  apply_settings(engine);
}

static void
round_to_float(double* value)
{
  // Without volatile, GCC 12 vectorises two such calls into nothing.
  const volatile float rounded = (float)*value;
  *value = (double)rounded;
}

static void
round_path(PhPath* path)
{
  // A larger curve is never in a plugin, and may need all its digits.
  bool fits = true;
  for (int n = 0; n < PH_TERMS; ++n) {
    fits =
      fits && fabs(path->curve.c[n]) <= (double)ph_input_control(PH_IN_C0)->max;
  }
  for (int n = 0; n < PH_TERMS && fits; ++n) {
    round_to_float(&path->curve.c[n]);
  }
  round_to_float(&path->drive_db);
  round_to_float(&path->filter.freq_hz);
  round_to_float(&path->filter.q);
  round_to_float(&path->mix);
  round_to_float(&path->gain_db);
}

void
ph_engine_set(PhEngine* engine, const PhSettings* settings)
{
  engine->settings = *settings;
  round_path(&engine->settings.path);
  if (settings->channel >= engine->chain.channel_count) {
    engine->settings.channel = 0;
  }
  apply_settings(engine);
}

static void
process_chunk(PhEngine* engine,
              const float* const* in,
              float* const* out,
              size_t at,
              size_t frames)
{
  PhChain* const chain = &engine->chain;

  // Every input is read before any output is written.
  ph_source_begin_chunk(&engine->source, frames);
  for (int c = 0; c < chain->channel_count; ++c) {
    PhMixer* const mixer = &chain->channels[c].mixer;
    float* const input = ph_stream_now(&mixer->input);
    chain->kernels->sanitize(in[c] + at, input, frames);
    ph_source_read(&engine->source, input, ph_stream_now(&mixer->dry), frames);
  }

  const size_t over = ph_chain_run(chain, out, at, frames);
  engine->over_frames += over;
  engine->over_left -= frames < engine->over_left ? frames : engine->over_left;
  if (over > 0U && engine->settings.enabled) {
    engine->over_left = (size_t)(OVER_SECONDS * chain->rate_hz);
  }

  engine->started = true;
  if (ph_source_end_chunk(&engine->source, frames)) {
    tell_monitor(engine);
  }
  if (engine->monitor) {
    const int c = engine->settings.channel;
    ph_monitor_run(engine->monitor,
                   ph_stream_now(&chain->channels[c].mixer.input), out[c] + at,
                   frames);
  }
}

void
ph_engine_process(PhEngine* engine,
                  const float* const* in,
                  float* const* out,
                  size_t frames)
{
  const PhFpuMode mode = ph_fpu_enter();
  if (frames == 0U && engine->monitor) {
    ph_monitor_run(engine->monitor, NULL, NULL, 0U);
  }
  for (size_t at = 0U; at < frames;) {
    const size_t count = ph_switch_limit(
      &engine->source.toggle, ph_chain_limit(&engine->chain, frames - at));
    process_chunk(engine, in, out, at, count);
    at += count;
  }
  engine->outputs[PH_OUT_OVER] = engine->over_left > 0U ? 1.0F : 0.0F;
  ph_fpu_leave(mode);
}

size_t
ph_engine_latency(const PhEngine* engine)
{
  return engine->chain.design.latency;
}

const float*
ph_engine_outputs(const PhEngine* engine)
{
  return engine->outputs;
}

unsigned long long
ph_engine_over_frames(const PhEngine* engine)
{
  return engine->over_frames;
}
