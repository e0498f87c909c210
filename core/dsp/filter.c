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

/// Runs one section, with its state held in registers.
static void
run_section(const PhFilter* filter,
            PhFilterSection* section,
            double* samples,
            size_t frames)
{
  // Scaled on the way in, a band-pass's state is at the output's level for
  // every Q.
  const bool band = filter->type == PH_FILTER_BANDPASS;
  const double share = band ? section->damping : 1.0;
  const double gain = filter->gain;
  const double scale = section->scale;
  PhSvf state = section->state;
  for (size_t i = 0; i < frames; ++i) {
    const PhSvf out = ph_svf_step(&state, gain, scale, share * samples[i]);
    samples[i] = band ? out.band : out.low;
  }
  section->state = state;
}

/// Runs the filter as it is tuned now.
static void
run_tuned(PhFilter* filter, double* samples, size_t frames)
{
  double state = filter->pole_state;
  for (size_t i = 0; i < frames && filter->order % 2 != 0; ++i) {
    const double change = filter->pole_scale * (samples[i] - state);
    samples[i] = state + change;
    state += 2.0 * change;
  }
  filter->pole_state = state;
  for (int i = 0; i < filter->order / 2; ++i) {
    run_section(filter, &filter->sections[i], samples, frames);
  }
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
  for (size_t i = 0; i < frames && filter->type != PH_FILTER_OFF;) {
    const double freq = value_at(log_freq, i);
    const double q = value_at(log_q, i);
    if (freq != filter->log_freq || q != filter->log_q) {
      tune(filter, freq, q);
    }
    const bool moving = i < log_freq->moving || i < log_q->moving;
    const size_t count = moving ? 1U : frames - i;
    run_tuned(filter, samples + i, count);
    i += count;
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
