#include "core/dsp/filter.h"

#include "core/math/constants.h"

#include <math.h>

/// The analog frequency that the bilinear transform maps to the cutoff.
static double
warp_cutoff(double cycles_per_frame)
{
  return tan(PH_PI * fmin(cycles_per_frame, PH_MAX_FILTER_RATIO));
}

void
ph_filter_reset(PhFilter* filter, const PhFilterSpec* spec)
{
  *filter =
    (PhFilter){.type = spec->type,
               .order = spec->type == PH_FILTER_LOWPASS ? spec->order : 2,
               .log_freq = (double)NAN};
  for (int i = 0; i < filter->order / 2; ++i) {
    filter->sections[i].damping =
      ph_butterworth_damping(filter->order, filter->order / 2 - 1 - i);
  }
}

static void
tune(PhFilter* filter, double log_freq, double log_q)
{
  const double gain = warp_cutoff(exp(log_freq));
  filter->log_freq = log_freq;
  filter->log_q = log_q;
  filter->gain = gain;
  filter->pole_scale = gain / (1.0 + gain);
  if (filter->type == PH_FILTER_BANDPASS) {
    filter->sections[0].damping = exp(-log_q);
  }
  for (int i = 0; i < filter->order / 2; ++i) {
    PhFilterSection* const section = &filter->sections[i];
    section->scale = ph_svf_scale(gain, section->damping);
  }
}

static inline double
step(PhFilter* filter, double x)
{
  if (filter->type == PH_FILTER_BANDPASS) {
    // Scaled on the way in, the state is at the output's level for every Q.
    PhFilterSection* const section = filter->sections;
    return ph_svf_step(&section->state, filter->gain, section->scale,
                       section->damping * x)
      .band;
  }

  if (filter->order % 2 != 0) {
    const double change = filter->pole_scale * (x - filter->pole_state);
    x = filter->pole_state + change;
    filter->pole_state = x + change;
  }
  for (int i = 0; i < filter->order / 2; ++i) {
    PhFilterSection* const section = &filter->sections[i];
    x = ph_svf_step(&section->state, filter->gain, section->scale, x).low;
  }
  return x;
}

/// At rest this is the target itself: Q 1000 would show a float's rounding.
static double
value_at(const PhRamp* ramp, size_t frame)
{
  return frame < ramp->moving ? (double)ramp->values[frame] : ramp->target;
}

void
ph_filter_run(PhFilter* filter,
              const PhRamp* log_freq,
              const PhRamp* log_q,
              double* samples,
              size_t frames)
{
  for (size_t i = 0; i < frames && filter->type != PH_FILTER_OFF; ++i) {
    const double freq = value_at(log_freq, i);
    const double q = value_at(log_q, i);
    if (freq != filter->log_freq || q != filter->log_q) {
      tune(filter, freq, q);
    }
    samples[i] = step(filter, samples[i]);
  }
}

void
ph_filter_flush(PhFilter* filter)
{
  filter->pole_state = ph_flushed(filter->pole_state);
  for (int i = 0; i < filter->order / 2; ++i) {
    ph_svf_flush(&filter->sections[i].state);
  }
}

double complex
ph_filter_response(const PhFilterSpec* spec, double rate_hz, double freq_hz)
{
  return spec->type == PH_FILTER_OFF
           ? 1.0
           : ph_analog_response(spec, tan(PH_PI * freq_hz / rate_hz) /
                                        warp_cutoff(spec->freq_hz / rate_hz));
}

double
ph_filter_time_constant(const PhFilterSpec* spec, double rate_hz)
{
  if (spec->type == PH_FILTER_OFF) {
    return 0.0;
  }

  const double damping = spec->type == PH_FILTER_LOWPASS
                           ? ph_butterworth_damping(spec->order, 0)
                           : 1.0 / spec->q;
  const double gain = warp_cutoff(spec->freq_hz / rate_hz);
  const double complex spread = csqrt(0.25 * damping * damping - 1.0);
  double radius = 0.0;
  for (int sign = -1; sign <= 1; sign += 2) {
    const double complex pole = gain * (sign * spread - 0.5 * damping);
    radius = fmax(radius, cabs((1.0 + pole) / (1.0 - pole)));
  }
  return -1.0 / (rate_hz * log(radius));
}
