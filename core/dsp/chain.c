#include "core/dsp/chain.h"

#include "core/dsp/shaper_curve.h"
#include "core/math/constants.h"
#include "core/math/limit.h"

#include <math.h>
#include <string.h>

/// Whole chunks that cover twice the latency.
#define FILL_FRAMES (2 * PH_CHUNK)

/// The delta forgets faster than the auto gain. It is a small difference of
/// large signals, so a trace of the past shows in it.
#define DELTA_FORGETS 3.0

#define RAMP_COUNT (sizeof(PhChainRamps) / sizeof(PhRamp))

/// Runs a shaper for long enough to fill its filters: on one sample of `first`,
/// and then on `rest`.
static void
fill_shaper(const PhChainContext* context,
            PhShaper* shaper,
            const PhShaperCurve* curve,
            double first,
            double rest,
            double out[FILL_FRAMES])
{
  alignas(PH_ALIGN) double in[PH_CHUNK];
  for (size_t at = 0; at <= 2U * context->design.latency; at += PH_CHUNK) {
    for (size_t n = 0; n < PH_CHUNK; ++n) {
      in[n] = at + n == 0U ? first : rest;
    }
    context->kernels->shape(shaper, curve, in, out + at, PH_CHUNK);
  }
}

void
ph_chain_context_init(PhChainContext* context,
                      double rate_hz,
                      int channels,
                      const PhKernels* kernels,
                      PhShaper* scratch)
{
  context->rate_hz = rate_hz;
  context->channels = channels;
  context->kernels = kernels;
  ph_oversampling_init(&context->design, rate_hz);

  // Half an impulse stays inside the limit, and this curve doubles it.
  const PhPoly doubling = {PH_BASIS_POWER, {0.0, 2.0}};
  PhShaperCurve curve;
  ph_shaper_curve_reset(&curve, &doubling, 0.0, rate_hz);
  for (int stages = 0; stages <= PH_MAX_STAGES; ++stages) {
    alignas(PH_ALIGN) double response[FILL_FRAMES];
    ph_shaper_reset(scratch, &context->design, 1 << stages);
    fill_shaper(context, scratch, &curve, 0.5, 0.0, response);
    ph_linear_path_init(&context->linear_paths[stages], response,
                        context->design.latency);
  }
}

/// What the shaper adds to f(x) - f(0). With the DC block on, silence gives
/// zero from the first sample, and not a thump that dies away.
static double
shaper_offset(const PhPath* path)
{
  const double at_rest = ph_poly_eval(&path->curve, ph_limit(path->bias.fixed));
  return ph_poly_eval(&path->curve, 0.0) - (path->dc_block ? at_rest : 0.0);
}

static void
move_ramps(PhChain* chain, void (*move)(PhRamp*, double))
{
  const PhPath* const path = &chain->path;
  const double rate_hz = chain->context->rate_hz;
  const double gain = ph_from_db(path->gain_db);
  PhChainRamps* const ramps = &chain->ramps;
  move(&ramps->log_drive, log(ph_from_db(path->drive_db)));
  move(&ramps->bias.fixed, path->bias.fixed);
  move(&ramps->bias.follow, path->bias.follow);
  for (int pole = 0; pole < PH_BIAS_POLES; ++pole) {
    move(&ramps->bias.weights[pole],
         ph_bias_pole_weight(&path->bias, pole, rate_hz));
  }
  move(&ramps->clean, path->clean);
  move(&ramps->log_freq, log(path->filter.freq_hz / rate_hz));
  move(&ramps->log_q, log(path->filter.q));
  move(&ramps->wet, gain * path->mix * ph_from_db(path->wet_gain_db));
  move(&ramps->dry, gain * (1.0 - path->mix));
  chain->ramping = (size_t)ramps->wet.length + PH_CHUNK + 1U;
}

static void
reset_post(const PhChain* chain, PhPostStages* post)
{
  ph_eq_reset(&post->eq, &chain->path.post, chain->context->rate_hz);
  ph_filter_reset(&post->filter, &chain->path.filter);
  ph_dc_block_reset(&post->dc_block, chain->context->rate_hz);
}

void
ph_chain_reset(PhChain* chain,
               const PhChainContext* context,
               const PhPath* path,
               uint32_t clock)
{
  const double rate_hz = context->rate_hz;
  chain->context = context;
  chain->path = *path;
  for (size_t i = 0; i < RAMP_COUNT; ++i) {
    ph_ramp_init(&chain->ramp_list[i], rate_hz, 0.0);
  }
  move_ramps(chain, ph_ramp_jump);
  ph_shaper_curve_reset(&chain->curve, &path->curve, shaper_offset(path),
                        rate_hz);

  // The auto gain starts where a straight curve would need it.
  ph_auto_gain_reset(&chain->auto_gain, rate_hz,
                     path->auto_gain ? ph_from_db(-fmax(path->drive_db, 0.0))
                                     : 1.0);

  for (int c = 0; c < context->channels; ++c) {
    PhChannel* const channel = &chain->channels[c];
    memset(&channel->dry, 0, sizeof channel->dry);
    ph_eq_reset(&channel->pre, &path->pre, rate_hz);
    memset(channel->bias_powers, 0, sizeof channel->bias_powers);
    ph_shaper_reset(&channel->shaper, &context->design, path->oversampling);
    if (path->bias.fixed != 0.0) {
      alignas(PH_ALIGN) double unused[FILL_FRAMES];
      fill_shaper(context, &channel->shaper, &chain->curve, path->bias.fixed,
                  path->bias.fixed, unused);
    }
    channel->shaper.clock = clock;
    reset_post(chain, &channel->post);
    channel->has_distortion = false;
  }
}

void
ph_chain_set(PhChain* chain, const PhPath* path, double change_db)
{
  chain->path = *path;
  move_ramps(chain, ph_ramp_to);
  ph_shaper_curve_set(&chain->curve, &path->curve, shaper_offset(path));
  ph_forget(&chain->auto_gain.forgetting, change_db);
  for (int c = 0; c < chain->context->channels; ++c) {
    PhChannel* const channel = &chain->channels[c];
    ph_eq_set(&channel->pre, &path->pre);
    ph_eq_set(&channel->post.eq, &path->post);
    if (channel->has_distortion) {
      ph_eq_set(&channel->delta_post.eq, &path->post);
      ph_forget(&channel->delta.forgetting, DELTA_FORGETS * change_db);
    }
  }
}

static void
run_ramps(PhChain* chain, size_t frames)
{
  for (size_t i = 0; i < RAMP_COUNT; ++i) {
    ph_ramp_run(&chain->ramp_list[i], frames);
  }
  ph_shaper_curve_run(&chain->curve, frames);

  // The drive moves in dB, or a rise of 48 dB would hit the limit at once.
  ph_ramp_exp(&chain->ramps.log_drive, &chain->drive, frames);
}

static void
run_post(PhChain* chain, PhPostStages* post, double* x, size_t frames)
{
  const PhKernels* const kernels = chain->context->kernels;
  ph_eq_run(&post->eq, kernels->equalise, x, frames);
  ph_filter_run(&post->filter, &chain->ramps.log_freq, &chain->ramps.log_q, x,
                frames);
  if (chain->path.dc_block) {
    kernels->block_dc(&post->dc_block, x, frames);
  }
}

/// The chunk of the dry signal that is in step with the shaper's output.
static const float*
delayed_dry(const PhChain* chain, PhChannel* channel)
{
  return ph_stream_now(&channel->dry) - chain->context->design.latency;
}

static void
run_delta(PhChain* chain, PhChannel* channel, size_t frames)
{
  const PhChainContext* const context = chain->context;
  if (!channel->has_distortion) {
    // It starts without the shaper's past, so its first frames mislead.
    ph_delta_reset(&channel->delta, context->rate_hz, chain->path.bias.fixed);
    ph_forget(&channel->delta.forgetting, PH_FORGET_ALL_DB);
    reset_post(chain, &channel->delta_post);
  }
  ph_delta_run(&channel->delta, &context->linear_paths[channel->shaper.stages],
               context->design.latency, context->kernels, channel->driven,
               channel->mixed, channel->distortion, frames);
  run_post(chain, &channel->delta_post, channel->distortion, frames);
}

/// Leaves the wet signal in `mixed`, and the delta in `distortion` if wanted.
static size_t
run_wet(PhChain* chain, PhChannel* channel, bool distortion, size_t frames)
{
  const PhKernels* const kernels = chain->context->kernels;
  const PhChainRamps* const ramps = &chain->ramps;

  // The drive commutes with the EQ, and saves a pass by widening the samples.
  kernels->widen(ph_stream_now(&channel->dry), &chain->drive, channel->driven,
                 frames);
  ph_eq_run(&channel->pre, kernels->equalise, channel->driven, frames);
  ph_bias_run(&ramps->bias, channel->bias_powers, channel->driven, frames);
  const size_t over = kernels->shape(&channel->shaper, &chain->curve,
                                     channel->driven, channel->mixed, frames);

  if (distortion) {
    run_delta(chain, channel, frames);
  }
  channel->has_distortion = distortion;
  kernels->add(delayed_dry(chain, channel), &ramps->clean, channel->mixed,
               frames);
  run_post(chain, &channel->post, channel->mixed, frames);
  return over;
}

static void
run_auto_gain(PhChain* chain, size_t frames)
{
  const PhChainContext* const context = chain->context;
  const float* dry[PH_MAX_CHANNELS];
  const double* wet[PH_MAX_CHANNELS];
  for (int c = 0; c < context->channels; ++c) {
    dry[c] = delayed_dry(chain, &chain->channels[c]);
    wet[c] = chain->channels[c].mixed;
  }

  double gains[PH_CHUNK];
  ph_auto_gain_run(&chain->auto_gain, context->kernels->equalise, dry, wet,
                   context->channels, gains, frames);
  for (int c = 0; c < context->channels; ++c) {
    PhChannel* const channel = &chain->channels[c];
    for (size_t n = 0; n < frames; ++n) {
      channel->mixed[n] *= gains[n];
    }
    for (size_t n = 0; n < frames && channel->has_distortion; ++n) {
      channel->distortion[n] *= gains[n];
    }
  }
}

static void
run_mix(PhChain* chain, PhChannel* channel, size_t frames)
{
  const PhKernels* const kernels = chain->context->kernels;
  const PhChainRamps* const ramps = &chain->ramps;
  kernels->scale(&ramps->wet, channel->mixed, frames);
  kernels->add(delayed_dry(chain, channel), &ramps->dry, channel->mixed,
               frames);
  if (channel->has_distortion) {
    kernels->scale(&ramps->wet, channel->distortion, frames);
  }

  memcpy(channel->out, chain->path.delta ? channel->distortion : channel->mixed,
         frames * sizeof(double));
  ph_stream_advance(&channel->dry, chain->context->design.latency, frames);
}

size_t
ph_chain_run(PhChain* chain, int metered, size_t frames)
{
  if (chain->ramping > 0U) {
    run_ramps(chain, frames);
    chain->ramping -= frames < chain->ramping ? frames : chain->ramping;
  }

  size_t most_over = 0U;
  for (int c = 0; c < chain->context->channels; ++c) {
    const size_t over = run_wet(chain, &chain->channels[c],
                                chain->path.delta || c == metered, frames);
    most_over = over > most_over ? over : most_over;
  }
  if (chain->path.auto_gain) {
    run_auto_gain(chain, frames);
  }
  for (int c = 0; c < chain->context->channels; ++c) {
    run_mix(chain, &chain->channels[c], frames);
  }
  return most_over;
}

static void
flush_post(PhPostStages* post)
{
  ph_eq_flush(&post->eq);
  ph_filter_flush(&post->filter);
  ph_dc_block_flush(&post->dc_block);
}

void
ph_chain_flush(PhChain* chain)
{
  for (int c = 0; c < chain->context->channels; ++c) {
    PhChannel* const channel = &chain->channels[c];
    ph_eq_flush(&channel->pre);
    for (int pole = 0; pole < PH_BIAS_POLES; ++pole) {
      channel->bias_powers[pole] = ph_flushed(channel->bias_powers[pole]);
    }
    flush_post(&channel->post);
    flush_post(&channel->delta_post);
  }
}
