#include "core/dsp/ramp.h"

#include <math.h>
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
ph_ramp_exp(const PhRamp* log_ramp, PhRamp* out, size_t frames)
{
  const float target = (float)exp(log_ramp->target);
  out->mask = log_ramp->mask;
  for (size_t i = 0; i < (log_ramp->mask != 0U ? frames : PH_TILE); ++i) {
    out->values[i] = i < log_ramp->moving ? expf(log_ramp->values[i]) : target;
  }
}
