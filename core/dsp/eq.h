// One channel of an equaliser: a cascade of state-variable sections, designed
// by eq_design.h. A flat EQ costs nothing. Everything here is real-time safe.

#ifndef PH_DSP_EQ_H
#define PH_DSP_EQ_H

#include "core/dsp/eq_design.h"
#include "core/dsp/svf.h"

#include <stddef.h>

/// The bands' sections, rounded up to fill whole vectors.
#define PH_EQ_SECTIONS 16

/// Its output is in·x + band·(band-pass output) + low·(low-pass output).
typedef struct {
  double gain; ///< Of the integrators; 0 in a section that is not in use
  double damping;
  double in;
  double band;
  double low;
} PhEqSection;

/// Runs sections whose coefficients stay as they are. See kernels/eq.c.
typedef void (*PhEqKernel)(const PhEqSection sections[PH_EQ_SECTIONS],
                           PhSvf states[PH_EQ_SECTIONS],
                           double* samples,
                           size_t frames);

/// The bands move to a new target in short steps, and the coefficients follow a
/// straight line within each step.
typedef struct {
  double rate_hz;
  PhEqSpec target;
  PhEqSpec reached; ///< At the end of this step
  int steps_left;
  int frames_left;                      ///< Of this step
  PhEqSection before[PH_EQ_SECTIONS];   ///< At its start
  PhEqSection sections[PH_EQ_SECTIONS]; ///< At its end, and at rest
  PhSvf states[PH_EQ_SECTIONS];
} PhEq;

/// Forgets all audio, and takes `spec` at once.
void
ph_eq_reset(PhEq* eq, const PhEqSpec* spec, double rate_hz);

/// Ramps to `spec`, whose slopes must be those of the last reset.
void
ph_eq_set(PhEq* eq, const PhEqSpec* spec);

/// Filters in place.
void
ph_eq_run(PhEq* eq, PhEqKernel kernel, double* samples, size_t frames);

/// Clears states that have died away, before they can become denormal.
void
ph_eq_flush(PhEq* eq);

#endif
