// Small changes of the settings are ramps within one voice. A switch cannot
// ramp, and ramps of several controls at once can pass through settings that
// are louder than either end. Those changes start the other voice and
// cross-fade to it, which is never louder than the louder of the two.

#include "core/engine/engine.h"

#include "core/dsp/allocate.h"
#include "core/dsp/chain.h"
#include "core/dsp/crossfade.h"
#include "core/dsp/fpu.h"
#include "core/dsp/source.h"
#include "core/engine/change.h"
#include "core/engine/levels.h"
#include "core/engine/monitor.h"
#include "core/engine/readings.h"
#include "core/math/constants.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/// `over` stays on this long: through a 20 Hz cycle, and for a host to see it.
#define OVER_SECONDS 0.2

/// Beside the largest step of a change, the others may ramp up to this sum.
#define MAX_SIDE_STEPS_DB 1.0

/// A new voice runs unheard for this long after its filters have filled, and
/// then fades in. By the end its DC block has settled to a twentieth.
#define WARM_UP_SECONDS 0.03
#define FADE_SECONDS 0.06

/// States that have died away are cleared this often, at fixed frames.
#define FLUSH_FRAMES 4096U

/// One whole sound: the input or a test tone, through the path.
typedef struct {
  PhChain chain;
  PhSource source;
  PhSettings settings;
} Voice;

struct PhEngine {
  Voice voices[2];
  PhCrossfade fade;
  PhStream inputs[PH_MAX_CHANNELS]; ///< For bypass, which has no test tone
  PhRamp active;
  PhRamp bypass;
  PhChainContext context;

  PhSettings settings;
  bool waiting;   ///< The settings need a cross-fade, after the one under way
  bool started;   ///< A frame has been processed since the reset
  uint32_t clock; ///< Counts frames

  PhMonitor* monitor; ///< NULL for PH_ENGINE_AUDIO
  PhLevels levels;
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
      channels < 1 || channels > PH_MAX_CHANNELS || !ph_kernels(set)) {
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
  ph_chain_context_init(&engine->context, rate_hz, channels, ph_kernels(set),
                        &engine->voices[0].chain.channels[0].shaper);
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

static Voice*
newest_voice(PhEngine* engine)
{
  return &engine->voices[ph_crossfade_newest(&engine->fade)];
}

static void
tell_monitor(PhEngine* engine)
{
  if (!engine->monitor) {
    return;
  }

  const Voice* const voice = newest_voice(engine);
  PhSettings settings = voice->settings;
  if (settings.enabled && settings.use_tone) {
    settings.tone = ph_source_tone(&voice->source);
  }
  if (!engine->started) {
    ph_monitor_reset(engine->monitor);
  }
  ph_monitor_set(engine->monitor, &settings);
}

static const PhTone*
tone_of(const PhSettings* settings)
{
  return settings->enabled && settings->use_tone ? &settings->tone : NULL;
}

/// Starts the other voice from silence. A tone that stays keeps its phase, and
/// the auto gain carries on if the wet signal stays as it is.
static void
start_crossfade(PhEngine* engine, const PhChange* change)
{
  const PhSettings* const settings = &engine->settings;
  const Voice* const old = &engine->voices[engine->fade.current];
  Voice* const voice = &engine->voices[1 - engine->fade.current];
  const PhTone* const tone = tone_of(settings);
  const PhTone* const old_tone = tone_of(&old->settings);
  const bool same_tone = tone && old_tone &&
                         ph_tone_same_form(tone, old_tone) &&
                         tone->amplitude == old_tone->amplitude;
  voice->source = old->source;
  ph_source_set(&voice->source, tone, !same_tone);
  ph_chain_reset(&voice->chain, &engine->context, &settings->path,
                 engine->clock);
  if (change->wet_db == 0.0 && settings->path.auto_gain &&
      old->settings.path.auto_gain) {
    voice->chain.auto_gain = old->chain.auto_gain;
  }

  const double rate_hz = engine->context.rate_hz;
  ph_crossfade_start(&engine->fade,
                     2U * ph_engine_latency(engine) +
                       (size_t)(WARM_UP_SECONDS * rate_hz),
                     (size_t)(FADE_SECONDS * rate_hz));
}

/// Brings the newest voice to the engine's settings, or starts a newer one.
static void
follow_settings(PhEngine* engine)
{
  const PhSettings* const settings = &engine->settings;
  Voice* const voice = newest_voice(engine);
  const PhChange change = ph_settings_change(&voice->settings, settings);
  const bool ramps = !change.discrete &&
                     change.total_db - change.largest_db <= MAX_SIDE_STEPS_DB;
  engine->waiting = !ramps && engine->fade.left > 0U;
  if (engine->waiting) {
    return;
  }

  if (!engine->started) {
    ph_chain_reset(&voice->chain, &engine->context, &settings->path,
                   engine->clock);
    ph_source_set(&voice->source, tone_of(settings), true);
  } else if (ramps) {
    ph_chain_set(&voice->chain, &settings->path, change.wet_db);
    ph_source_set(&voice->source, tone_of(settings), false);
  } else {
    start_crossfade(engine, &change);
  }
  newest_voice(engine)->settings = *settings;
  tell_monitor(engine);
}

static void
apply_settings(PhEngine* engine)
{
  void (*const move)(PhRamp*, double) =
    engine->started ? ph_ramp_to : ph_ramp_jump;
  const PhFpuMode mode = ph_fpu_enter();
  move(&engine->active, engine->settings.enabled ? 1.0 : 0.0);
  move(&engine->bypass, engine->settings.enabled ? 0.0 : 1.0);
  follow_settings(engine);
  if (!engine->settings.meter) {
    ph_levels_clear(&engine->levels, engine->outputs);
  }
  ph_fpu_leave(mode);
}

void
ph_engine_reset(PhEngine* engine)
{
  const double rate_hz = engine->context.rate_hz;
  engine->started = false;
  engine->clock = 0U;
  engine->over_left = 0U;
  engine->over_frames = 0U;
  engine->fade.left = 0U;
  memset(engine->inputs, 0, sizeof engine->inputs);
  ph_ramp_init(&engine->active, rate_hz, 1.0);
  ph_ramp_init(&engine->bypass, rate_hz, 0.0);
  ph_source_reset(&newest_voice(engine)->source, rate_hz);
  ph_outputs_reset(engine->outputs);
  engine->outputs[PH_OUT_LATENCY] = (float)ph_engine_latency(engine);
  ph_levels_clear(&engine->levels, engine->outputs);
  apply_settings(engine);
}

/// Rounds the path's values to floats, as the ports would.
static void
round_path(PhPath* path)
{
  // A larger curve is never in a plugin, and may need all its digits.
  const PhPoly curve = path->curve;
  bool fits = true;
  for (int n = 0; n < PH_TERMS; ++n) {
    fits = fits && fabs(curve.c[n]) <= (double)ph_input_control(PH_IN_C0)->max;
  }
  for (PhInput i = 0; i < PH_INPUT_COUNT; ++i) {
    if (ph_path_has(i)) {
      ph_path_set(path, i, (double)(float)ph_path_get(path, i));
    }
  }
  path->curve = fits ? path->curve : curve;
}

void
ph_engine_set(PhEngine* engine, const PhSettings* settings)
{
  engine->settings = *settings;
  round_path(&engine->settings.path);
  if (settings->channel >= engine->context.channels) {
    engine->settings.channel = 0;
  }
  apply_settings(engine);
}

/// The length of the next chunk, which ends where a fade does or a flush is
/// due.
static size_t
chunk_frames(const PhEngine* engine, size_t frames)
{
  const size_t to_flush = FLUSH_FRAMES - engine->clock % FLUSH_FRAMES;
  const PhCrossfade* const fade = &engine->fade;
  frames = frames < PH_CHUNK ? frames : PH_CHUNK;
  frames = frames < to_flush ? frames : to_flush;
  frames = ph_crossfade_limit(fade, frames);
  frames =
    ph_crossfade_limit(&engine->voices[fade->current].source.fade, frames);
  return ph_crossfade_limit(
    &engine->voices[ph_crossfade_newest(fade)].source.fade, frames);
}

/// The channel whose levels are read, or -1.
static int
metered_channel(const PhEngine* engine)
{
  return engine->monitor && engine->settings.meter ? engine->settings.channel
                                                   : -1;
}

/// Returns the most frames over the limit in a channel.
static size_t
run_voice(PhEngine* engine, Voice* voice, size_t frames)
{
  ph_source_begin_chunk(&voice->source, engine->context.kernels, frames);
  for (int c = 0; c < engine->context.channels; ++c) {
    ph_source_read(&voice->source, ph_stream_now(&engine->inputs[c]),
                   ph_stream_now(&voice->chain.channels[c].dry), frames);
  }
  const size_t over =
    ph_chain_run(&voice->chain, metered_channel(engine), frames);
  if (ph_source_end_chunk(&voice->source, frames)) {
    tell_monitor(engine);
  }
  if ((engine->clock + frames) % FLUSH_FRAMES == 0U) {
    ph_chain_flush(&voice->chain);
  }
  return over;
}

/// Leaves the chunk's output in the channels of the voice in use.
static void
run_voices(PhEngine* engine, size_t frames)
{
  Voice* const current = &engine->voices[engine->fade.current];
  Voice* const incoming = newest_voice(engine);
  const size_t over = run_voice(engine, current, frames);
  engine->over_frames += over;
  engine->over_left -= frames < engine->over_left ? frames : engine->over_left;
  if (over > 0U && engine->settings.enabled) {
    engine->over_left = (size_t)(OVER_SECONDS * engine->context.rate_hz);
  }

  if (incoming != current) {
    run_voice(engine, incoming, frames);
    ph_crossfade_begin_chunk(&engine->fade, frames);
    for (int c = 0; c < engine->context.channels; ++c) {
      ph_crossfade_mix(&engine->fade.share, incoming->chain.channels[c].out,
                       current->chain.channels[c].out, frames);
    }
  }
}

static void
take_readings(PhEngine* engine,
              const PhChain* chain,
              const float* out,
              size_t frames)
{
  const int metered = metered_channel(engine);
  if (metered >= 0) {
    ph_levels_run(&engine->levels, chain, metered, !engine->settings.enabled,
                  frames, engine->outputs);
  }
  ph_monitor_run(engine->monitor,
                 ph_stream_now(&engine->inputs[engine->settings.channel]), out,
                 frames);
}

static void
process_chunk(PhEngine* engine,
              const float* const* in,
              float* const* out,
              size_t at,
              size_t frames)
{
  const PhKernels* const kernels = engine->context.kernels;
  const size_t latency = ph_engine_latency(engine);
  PhChain* const chain = &engine->voices[engine->fade.current].chain;
  engine->started = true;

  // Every input is read before any output is written.
  for (int c = 0; c < engine->context.channels; ++c) {
    kernels->sanitize(in[c] + at, ph_stream_now(&engine->inputs[c]), frames);
  }
  run_voices(engine, frames);

  ph_ramp_run(&engine->active, frames);
  ph_ramp_run(&engine->bypass, frames);
  for (int c = 0; c < engine->context.channels; ++c) {
    double* const sum = chain->channels[c].out;
    kernels->scale(&engine->active, sum, frames);
    kernels->add(ph_stream_now(&engine->inputs[c]) - latency, &engine->bypass,
                 sum, frames);
    kernels->narrow(sum, engine->clock, out[c] + at, frames);
    ph_stream_advance(&engine->inputs[c], latency, frames);
  }
  if (engine->monitor) {
    take_readings(engine, chain, out[engine->settings.channel] + at, frames);
  }

  engine->clock += (uint32_t)frames;
  if (ph_crossfade_end_chunk(&engine->fade, frames) && engine->waiting) {
    follow_settings(engine);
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
    const size_t count = chunk_frames(engine, frames - at);
    process_chunk(engine, in, out, at, count);
    at += count;
  }

  const PhChain* const chain = &newest_voice(engine)->chain;
  engine->outputs[PH_OUT_OVER] = engine->over_left > 0U ? 1.0F : 0.0F;
  ph_readings_set(engine->outputs, PH_OUT_AUTO_GAIN_DB,
                  ph_to_db(chain->auto_gain.gain));
  ph_fpu_leave(mode);
}

size_t
ph_engine_latency(const PhEngine* engine)
{
  return engine->context.design.latency;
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
