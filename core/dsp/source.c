#include "core/dsp/source.h"

#include "core/math/constants.h"

#include <math.h>
#include <string.h>

/// Far from the engine's own count, so that the two roundings are unrelated.
#define FIRST_CLOCK 0x3C6EF372U

void
ph_source_reset(PhSource* source, double rate_hz)
{
  ph_ramp_init(&source->level, rate_hz, 0.0);
  ph_ramp_init(&source->input_share, rate_hz, 1.0);
  source->fade.left = 0U;
  source->rate_hz = rate_hz;
  source->sounding = false;
}

/// A phase at which a wave can start from silence without a step of its own.
static double
quiet_phase_rad(PhWave wave)
{
  if (wave == PH_WAVE_SAW) {
    return 0.0;
  }
  return wave == PH_WAVE_POLY ? -PH_PI : -0.5 * PH_PI;
}

static void
start_generator(PhSource* source, int copy, double phase_rad)
{
  PhTone tone = source->wanted;
  tone.amplitude = 1.0;
  tone.phase_rad = phase_rad;
  ph_generator_start(&source->generators[copy], &tone, source->rate_hz);
}

/// Begins a cross-fade if one is needed and none is under way.
static bool
follow_wanted(PhSource* source)
{
  const PhGenerator* const current = &source->generators[source->fade.current];
  if (source->fade.left > 0U ||
      ph_tone_same_form(&current->tone, &source->wanted)) {
    return false;
  }
  start_generator(source, 1 - source->fade.current,
                  PH_TAU * ph_oscillator_phase(&current->carrier));
  ph_crossfade_start(&source->fade, 0U, (size_t)source->level.length);
  return true;
}

void
ph_source_set(PhSource* source, const PhTone* tone, bool at_once)
{
  void (*const move)(PhRamp*, double) = at_once ? ph_ramp_jump : ph_ramp_to;
  const bool silent =
    at_once || (source->level.target == 0.0 &&
                source->level.position == source->level.length);
  move(&source->level, tone ? tone->amplitude : 0.0);
  move(&source->input_share, tone ? 0.0 : 1.0);
  source->fade.left = at_once ? 0U : source->fade.left;
  source->sounding = tone || (source->sounding && !at_once);
  if (!tone) {
    return;
  }

  source->wanted = *tone;
  source->wanted.freq_hz =
    fmin(tone->freq_hz, ph_tone_max_freq_hz(tone->wave, source->rate_hz));
  if (silent) {
    source->clock = FIRST_CLOCK;
    source->fade.left = 0U;
    start_generator(source, source->fade.current, quiet_phase_rad(tone->wave));
  } else {
    follow_wanted(source);
  }
}

PhTone
ph_source_tone(const PhSource* source)
{
  PhTone tone = source->generators[ph_crossfade_newest(&source->fade)].tone;
  tone.amplitude = source->wanted.amplitude;
  return tone;
}

void
ph_source_begin_chunk(PhSource* source, const PhKernels* kernels, size_t frames)
{
  if (!source->sounding) {
    return;
  }
  ph_ramp_run(&source->level, frames);
  ph_ramp_run(&source->input_share, frames);
  ph_crossfade_begin_chunk(&source->fade, frames);

  double tone[PH_CHUNK] = {0.0};
  ph_generator_run(&source->generators[source->fade.current], tone, frames);
  if (source->fade.left > 0U) {
    double next[PH_CHUNK];
    ph_generator_run(&source->generators[1 - source->fade.current], next,
                     frames);
    ph_crossfade_mix(&source->fade.share, next, tone, frames);
  }
  kernels->scale(&source->level, tone, frames);
  kernels->narrow(tone, source->clock, source->samples, frames);
  source->clock += (uint32_t)frames;
}

void
ph_source_read(const PhSource* source,
               const float* in,
               float* out,
               size_t frames)
{
  if (!source->sounding) {
    memcpy(out, in, frames * sizeof *out);
    return;
  }
  for (size_t i = 0; i < frames; ++i) {
    out[i] =
      source->samples[i] + in[i] * *ph_ramp_values(&source->input_share, i);
  }
}

bool
ph_source_end_chunk(PhSource* source, size_t frames)
{
  if (!source->sounding) {
    return false;
  }
  if (ph_ramp_is_zero(&source->level) && source->input_share.mask == 0U &&
      source->input_share.target == 1.0) {
    source->sounding = false;
    source->fade.left = 0U;
  }
  return ph_crossfade_end_chunk(&source->fade, frames) && follow_wanted(source);
}
