// The digital low-pass and band-pass: the analog filters under the bilinear
// transform, exact at the cutoff, as state-variable sections.
// Everything here is real-time safe.

#ifndef PH_DSP_FILTER_H
#define PH_DSP_FILTER_H

#include "core/dsp/ramp.h"
#include "core/dsp/svf.h"
#include "core/math/response.h"

#include <complex.h>
#include <stddef.h>

/// The filter's frequency stops at this share of the sample rate.
#define PH_MAX_FILTER_RATIO 0.49

#define PH_FILTER_SECTIONS (PH_MAX_FILTER_ORDER / 2)

typedef struct {
  double damping; ///< 1/Q
  double scale;   ///< Solves the section's feedback loop
  PhSvf state;
} PhFilterSection;

typedef struct {
  PhFilterType type;
  int order;
  double log_freq; ///< What the coefficients are for
  double log_q;
  double gain;       ///< Of every integrator
  double pole_scale; ///< For an odd order's first-order section
  double pole_state;
  PhFilterSection sections[PH_FILTER_SECTIONS];
} PhFilter;

/// Clears the filter, and gives it the type and order of `spec`.
void
ph_filter_reset(PhFilter* filter, const PhFilterSpec* spec);

/// Filters in place. `log_freq` is the logarithm of cycles a frame.
void
ph_filter_run(PhFilter* filter,
              const PhRamp* log_freq,
              const PhRamp* log_q,
              double* samples,
              size_t frames);

/// Clears states that have died away, before they can become denormal.
void
ph_filter_flush(PhFilter* filter);

double complex
ph_filter_response(const PhFilterSpec* spec, double rate_hz, double freq_hz);

/// The time in seconds in which the slowest mode falls by 1/e.
double
ph_filter_time_constant(const PhFilterSpec* spec, double rate_hz);

#endif
