#include "core/dsp/ramp.h"

#include <stdint.h>

void
ph_ramp_init(PhRamp* ramp, double rate_hz, double value)
{
  ramp->length = (int)(PH_RAMP_SECONDS * rate_hz);
  ph_ramp_jump(ramp, value);
}

void
ph_ramp_jump(PhRamp* ramp, double value)
{
  for (size_t i = 0; i < PH_TILE; ++i) {
    ramp->values[i] = (float)value;
  }
  ramp->mask = ramp->moving = 0U;
  ramp->target = value;
  ramp->offset = ramp->slope = 0.0;
  ramp->position = ramp->length;
}

/// The distance from the target at `s`, from 0 to 1: Hermite's cubic.
static double
distance(const PhRamp* ramp, double s)
{
  return (1.0 - s) * (1.0 - s) *
         (ramp->offset + s * (2.0 * ramp->offset + ramp->slope));
}

void
ph_ramp_to(PhRamp* ramp, double target)
{
  if (target != ramp->target) {
    const double s = (double)ramp->position / ramp->length;
    const double value = ramp->target + distance(ramp, s);
    ramp->slope =
      (1.0 - s) * (ramp->slope * (1.0 - 3.0 * s) - 6.0 * ramp->offset * s);
    ramp->offset = value - target;
    ramp->target = target;
    ramp->position = 0;
  }
}

void
ph_ramp_run(PhRamp* ramp, size_t frames)
{
  const int left = ramp->length - ramp->position;
  if (left == 0) {
    if (ramp->mask != 0U) {
      ph_ramp_jump(ramp, ramp->target);
    }
    return;
  }

  ramp->mask = SIZE_MAX;
  ramp->moving = (size_t)left < frames ? (size_t)left : frames;
  const double step = 1.0 / ramp->length;
  for (int i = 0; i < (int)ramp->moving; ++i) {
    const int position = ramp->position + i > 0 ? ramp->position + i : 0;
    ramp->values[i] = (float)(ramp->target + distance(ramp, position * step));
  }
  for (size_t i = ramp->moving; i < frames; ++i) {
    ramp->values[i] = (float)ramp->target;
  }
  ramp->position += (int)ramp->moving;
}

void
ph_switch_init(PhSwitch* toggle, double rate_hz)
{
  ph_ramp_init(&toggle->fade, rate_hz, 0.0);
  toggle->current = 0;
  toggle->left = 0U;
}

void
ph_switch_start(PhSwitch* toggle, size_t wait)
{
  ph_ramp_jump(&toggle->fade, 0.0);
  ph_ramp_to(&toggle->fade, 1.0);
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
    ph_ramp_run(&toggle->fade, frames);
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
