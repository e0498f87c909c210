#include "core/dsp/glide.h"

#include <stdint.h>

void
ph_glide_init(PhGlide* glide, double rate_hz, double value)
{
  glide->length = (int)(PH_GLIDE_SECONDS * rate_hz);
  ph_glide_jump(glide, value);
}

void
ph_glide_jump(PhGlide* glide, double value)
{
  for (size_t i = 0; i < PH_TILE; ++i) {
    glide->values[i] = (float)value;
  }
  glide->mask = glide->moving = 0U;
  glide->target = value;
  glide->offset = glide->slope = 0.0;
  glide->position = glide->length;
}

/// The distance from the target at `s`, from 0 to 1: Hermite's cubic.
static double
distance(const PhGlide* glide, double s)
{
  return (1.0 - s) * (1.0 - s) *
         (glide->offset + s * (2.0 * glide->offset + glide->slope));
}

void
ph_glide_to(PhGlide* glide, double target)
{
  if (target != glide->target) {
    const double s = (double)glide->position / glide->length;
    const double value = glide->target + distance(glide, s);
    glide->slope =
      (1.0 - s) * (glide->slope * (1.0 - 3.0 * s) - 6.0 * glide->offset * s);
    glide->offset = value - target;
    glide->target = target;
    glide->position = 0;
  }
}

void
ph_glide_run(PhGlide* glide, size_t frames)
{
  const int left = glide->length - glide->position;
  if (left == 0) {
    if (glide->mask != 0U) {
      ph_glide_jump(glide, glide->target);
    }
    return;
  }

  glide->mask = SIZE_MAX;
  glide->moving = (size_t)left < frames ? (size_t)left : frames;
  const double step = 1.0 / glide->length;
  for (int i = 0; i < (int)glide->moving; ++i) {
    const int position = glide->position + i > 0 ? glide->position + i : 0;
    glide->values[i] =
      (float)(glide->target + distance(glide, position * step));
  }
  for (size_t i = glide->moving; i < frames; ++i) {
    glide->values[i] = (float)glide->target;
  }
  glide->position += (int)glide->moving;
}

void
ph_switch_init(PhSwitch* toggle, double rate_hz)
{
  ph_glide_init(&toggle->fade, rate_hz, 0.0);
  toggle->current = 0;
  toggle->left = 0U;
}

void
ph_switch_start(PhSwitch* toggle, size_t wait)
{
  ph_glide_jump(&toggle->fade, 0.0);
  ph_glide_to(&toggle->fade, 1.0);
  toggle->fade.position = -(int)wait;
  toggle->left = wait + (size_t)toggle->fade.length;
}

size_t
ph_switch_limit(const PhSwitch* toggle, size_t frames)
{
  return toggle->left > 0U && toggle->left < frames ? toggle->left : frames;
}

void
ph_switch_begin_chunk(PhSwitch* toggle, size_t frames)
{
  if (toggle->left > 0U) {
    ph_glide_run(&toggle->fade, frames);
  }
}

bool
ph_switch_end_chunk(PhSwitch* toggle, size_t frames)
{
  if (toggle->left == 0U) {
    return false;
  }
  toggle->left -= frames;
  if (toggle->left == 0U) {
    toggle->current = 1 - toggle->current;
  }
  return toggle->left == 0U;
}
