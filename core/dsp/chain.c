#include "core/dsp/chain.h"

#include "core/math/constants.h"

#include <math.h>

#define FLUSH_FRAMES 4096U
#define RAMP_COUNT (PH_MAX_DEGREE + 8)

static void
list_ramps(PhChain* chain, PhRamp* ramps[RAMP_COUNT])
{
  int count = 0;
  for (; count < PH_MAX_DEGREE; ++count) {
    ramps[count] = &chain->curve.terms[count];
  }
  ramps[count++] = &chain->log_drive;
  ramps[count++] = &chain->curve.offset;
  ramps[count++] = &chain->log_freq;
  ramps[count++] = &chain->log_q;
  ramps[count++] = &chain->gains.dc_block;
  ramps[count++] = &chain->gains.wet;
  ramps[count++] = &chain->gains.dry;
  ramps[count] = &chain->gains.bypass;
}

void
ph_chain_init(PhChain* chain,
              double rate_hz,
              int channels,
              const PhKernels* kernels)
{
  chain->rate_hz = rate_hz;
  chain->channel_count = channels;
  chain->kernels = kernels;
  ph_oversampling_init(&chain->design, rate_hz);

  PhRamp* ramps[RAMP_COUNT];
  list_ramps(chain, ramps);
  for (int i = 0; i < RAMP_COUNT; ++i) {
    ph_ramp_init(ramps[i], rate_hz, 0.0);
  }
}

void
ph_chain_reset(PhChain* chain)
{
  for (int c = 0; c < chain->channel_count; ++c) {
    ph_mixer_reset(&chain->channels[c].mixer, chain->rate_hz,
                   chain->design.latency);
  }
  ph_switch_init(&chain->shaper_switch, chain->rate_hz);
  ph_switch_init(&chain->filter_switch, chain->rate_hz);
  chain->clock = 0U;
}

static void
reset_shapers(PhChain* chain, int copy)
{
  for (int c = 0; c < chain->channel_count; ++c) {
    ph_shaper_reset(&chain->channels[c].shapers[copy], &chain->design,
                    chain->path.oversampling);
  }
}

static void
reset_filters(PhChain* chain, int copy)
{
  for (int c = 0; c < chain->channel_count; ++c) {
    ph_filter_reset(&chain->channels[c].filters[copy], &chain->path.filter);
  }
}

/// Begins each cross-fade that is needed and not under way.
static void
follow_path(PhChain* chain)
{
  const PhChannel* const channel = &chain->channels[0];

  PhSwitch* toggle = &chain->shaper_switch;
  if (toggle->left == 0U &&
      channel->shapers[toggle->current].stages !=
        ph_oversampling_stages(chain->path.oversampling)) {
    reset_shapers(chain, 1 - toggle->current);
    ph_switch_start(toggle, 2U * chain->design.latency);
  }

  toggle = &chain->filter_switch;
  const PhFilter* const filter = &channel->filters[toggle->current];
  const PhFilterSpec* const spec = &chain->path.filter;
  if (toggle->left == 0U &&
      (filter->type != spec->type ||
       (spec->type == PH_FILTER_LOWPASS && filter->order != spec->order))) {
    reset_filters(chain, 1 - toggle->current);
    ph_switch_start(toggle, 0U);
  }
}

void
ph_chain_set(PhChain* chain, const PhPath* path, bool enabled, bool at_once)
{
  void (*const move)(PhRamp*, double) = at_once ? ph_ramp_jump : ph_ramp_to;
  double terms[PH_MAX_DEGREE];
  chain->curve.steep = ph_shaper_is_steep(&path->curve);
  ph_shaper_terms(&path->curve, chain->curve.steep, terms);
  for (int k = 0; k < PH_MAX_DEGREE; ++k) {
    move(&chain->curve.terms[k], terms[k]);
  }

  const double gain = enabled ? ph_from_db(path->gain_db) : 0.0;
  move(&chain->log_drive, log(ph_from_db(path->drive_db)));
  move(&chain->curve.offset,
       path->dc_block ? 0.0 : ph_poly_eval(&path->curve, 0.0));
  move(&chain->log_freq, log(path->filter.freq_hz / chain->rate_hz));
  move(&chain->log_q, log(path->filter.q));
  move(&chain->gains.dc_block, path->dc_block ? 1.0 : 0.0);
  move(&chain->gains.wet, gain * path->mix);
  move(&chain->gains.dry, gain * (1.0 - path->mix));
  move(&chain->gains.bypass, enabled ? 0.0 : 1.0);
  chain->ramping = (size_t)chain->curve.offset.length + PH_CHUNK + 1U;

  chain->path = *path;
  if (at_once) {
    reset_shapers(chain, chain->shaper_switch.current);
    reset_filters(chain, chain->filter_switch.current);
  } else {
    follow_path(chain);
  }
}

size_t
ph_chain_limit(const PhChain* chain, size_t frames)
{
  const size_t to_flush = FLUSH_FRAMES - chain->clock;
  frames = frames < PH_CHUNK ? frames : PH_CHUNK;
  frames = frames < to_flush ? frames : to_flush;
  return ph_switch_limit(&chain->filter_switch,
                         ph_switch_limit(&chain->shaper_switch, frames));
}

static void
run_ramps(PhChain* chain, size_t frames)
{
  PhRamp* ramps[RAMP_COUNT];
  list_ramps(chain, ramps);
  for (int i = 0; i < RAMP_COUNT; ++i) {
    ph_ramp_run(ramps[i], frames);
  }

  // The drive ramps in dB, or a rise of 48 dB would hit the limit at once.
  const PhRamp* const log_drive = &chain->log_drive;
  const float drive = (float)exp(log_drive->target);
  chain->drive.mask = log_drive->mask;
  for (size_t i = 0; i < (log_drive->mask != 0U ? frames : PH_TILE); ++i) {
    chain->drive.values[i] =
      i < log_drive->moving ? expf(log_drive->values[i]) : drive;
  }

  PhShaperCurve* const curve = &chain->curve;
  curve->count = 0;
  curve->moving = false;
  for (int k = 0; k < PH_MAX_DEGREE; ++k) {
    curve->count = ph_ramp_is_zero(&curve->terms[k]) ? curve->count : k + 1;
    curve->moving = curve->moving || curve->terms[k].mask != 0U;
  }
}

static size_t
run_shapers(PhChain* chain, PhChannel* channel, double* wet, size_t frames)
{
  const PhSwitch* const toggle = &chain->shaper_switch;
  const float* const dry = ph_stream_now(&channel->mixer.dry);
  double driven[PH_CHUNK] = {0.0};
  for (size_t i = 0; i < frames; ++i) {
    driven[i] = (double)dry[i] * (double)*ph_ramp_values(&chain->drive, i);
  }
  const size_t over = chain->kernels->shape(&channel->shapers[toggle->current],
                                            &chain->curve, driven, wet, frames);
  if (toggle->left > 0U) {
    double next[PH_CHUNK];
    chain->kernels->shape(&channel->shapers[1 - toggle->current], &chain->curve,
                          driven, next, frames);
    for (size_t i = 0; i < frames; ++i) {
      wet[i] += (double)toggle->fade.values[i] * (next[i] - wet[i]);
    }
  }
  return over;
}

static void
run_filters(PhChain* chain, PhChannel* channel, double* wet, size_t frames)
{
  const PhSwitch* const toggle = &chain->filter_switch;
  PhFilter* const current = &channel->filters[toggle->current];
  if (toggle->left == 0U) {
    ph_filter_run(current, &chain->log_freq, &chain->log_q, wet, frames);
    return;
  }

  // The new filter starts empty, so it is its input that fades in.
  double next[PH_CHUNK];
  for (size_t i = 0; i < frames; ++i) {
    next[i] = (double)toggle->fade.values[i] * wet[i];
  }
  ph_filter_run(current, &chain->log_freq, &chain->log_q, wet, frames);
  ph_filter_run(&channel->filters[1 - toggle->current], &chain->log_freq,
                &chain->log_q, next, frames);
  for (size_t i = 0; i < frames; ++i) {
    wet[i] = (1.0 - (double)toggle->fade.values[i]) * wet[i] + next[i];
  }
}

size_t
ph_chain_run(PhChain* chain, float* const* out, size_t at, size_t frames)
{
  if (chain->ramping > 0U) {
    run_ramps(chain, frames);
    chain->ramping -= frames < chain->ramping ? frames : chain->ramping;
  }
  ph_switch_begin_chunk(&chain->shaper_switch, frames);
  ph_switch_begin_chunk(&chain->filter_switch, frames);
  chain->clock = (chain->clock + frames) % FLUSH_FRAMES;

  size_t most_over = 0U;
  for (int c = 0; c < chain->channel_count; ++c) {
    PhChannel* const channel = &chain->channels[c];
    double* const wet = ph_wide_stream_now(&channel->mixer.wet);
    const size_t over = run_shapers(chain, channel, wet, frames);
    most_over = over > most_over ? over : most_over;
    run_filters(chain, channel, wet, frames);
    chain->kernels->mix(&channel->mixer, &chain->gains, out[c] + at, frames);
    if (chain->clock == 0U) {
      ph_filter_flush(&channel->filters[chain->filter_switch.current]);
      ph_mixer_flush(&channel->mixer);
    }
  }

  const bool new_shaper = ph_switch_end_chunk(&chain->shaper_switch, frames);
  const bool new_filter = ph_switch_end_chunk(&chain->filter_switch, frames);
  if (new_shaper || new_filter) {
    follow_path(chain);
  }
  return most_over;
}
