// Models a device from its reply to one sine.
//
// A sine cannot tell f(x) from f(-x), so the curve found is the one that does
// not invert. Nor can it show a filter that only shifts the sine in time.

#ifndef PH_FIT_FIT_SINE_H
#define PH_FIT_FIT_SINE_H

#include "core/fit/fit.h"

#include <stddef.h>

typedef struct {
  const double* samples; ///< All steady; a second is plenty
  size_t frames;
  double rate_hz;
  double amplitude; ///< Of the sine that went into the device
  double freq_hz;   ///< To within 1%; 0 takes the strongest component
} PhSineRecording;

/// A `degree` of 0 has it chosen.
PhFitStatus
ph_fit_sine(PhFit* fit, const PhSineRecording* recording, int degree);

#endif
