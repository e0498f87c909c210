#include "core/dsp/crossfade.h"

void
ph_crossfade_start(PhCrossfade* fade, size_t wait, size_t frames)
{
  fade->share.length = (int)frames;
  ph_ramp_jump(&fade->share, 0.0);
  ph_ramp_to(&fade->share, 1.0);
  fade->share.position = -(int)wait;
  fade->left = wait + frames;
}

size_t
ph_crossfade_limit(const PhCrossfade* fade, size_t frames)
{
  return fade->left > 0U && fade->left < frames ? fade->left : frames;
}

void
ph_crossfade_begin_chunk(PhCrossfade* fade, size_t frames)
{
  if (fade->left > 0U) {
    ph_ramp_run(&fade->share, frames);
  }
}

void
ph_crossfade_mix(const PhRamp* share,
                 const double* incoming,
                 double* outgoing,
                 size_t frames)
{
  for (size_t i = 0; i < frames; ++i) {
    const double weight = (double)*ph_ramp_values(share, i);
    outgoing[i] = (1.0 - weight) * outgoing[i] + weight * incoming[i];
  }
}

bool
ph_crossfade_end_chunk(PhCrossfade* fade, size_t frames)
{
  if (fade->left == 0U) {
    return false;
  }
  fade->left -= frames;
  if (fade->left == 0U) {
    fade->current = 1 - fade->current;
  }
  return fade->left == 0U;
}
