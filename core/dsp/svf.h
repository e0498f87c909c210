// One section of a state-variable filter with trapezoidal integrators. This
// form stays clean at low frequencies, and stable while it is swept.
// Everything here is real-time safe.

#ifndef PH_DSP_SVF_H
#define PH_DSP_SVF_H

#include <math.h>

/// The two integrators' states, or their outputs.
typedef struct {
  double band;
  double low;
} PhSvf;

/// The factor that solves the section's feedback loop. `damping` is 1/Q, and
/// `gain` is tan(π·frequency / rate).
static inline double
ph_svf_scale(double gain, double damping)
{
  return 1.0 / (1.0 + gain * (gain + damping));
}

/// Takes one sample; returns the band-pass and low-pass outputs.
static inline PhSvf
ph_svf_step(PhSvf* state, double gain, double scale, double in)
{
  // Each new state comes straight from the old ones, and not by way of the
  // outputs, so that the next sample has less to wait for.
  const PhSvf old = *state;
  const double error = in - old.low;
  const double step = 2.0 * scale * gain;
  state->band = (2.0 * scale - 1.0) * old.band + step * error;
  state->low = (old.low + step * old.band) + (step * gain) * error;
  return (PhSvf){0.5 * (old.band + state->band), 0.5 * (old.low + state->low)};
}

/// `state`, or zero if it is under -400 dB.
static inline double
ph_flushed(double state)
{
  return fabs(state) < 1e-20 ? 0.0 : state;
}

/// Clears a state that has died away, before it can become denormal.
static inline void
ph_svf_flush(PhSvf* state)
{
  if (ph_flushed(fabs(state->band) + fabs(state->low)) == 0.0) {
    *state = (PhSvf){0.0, 0.0};
  }
}

#endif
