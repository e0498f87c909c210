// The analog filters of the THD paper. Everything here is real-time safe.

#ifndef PH_MATH_RESPONSE_H
#define PH_MATH_RESPONSE_H

#include <complex.h>

#define PH_MAX_FILTER_ORDER 14
#define PH_MIN_FILTER_Q 0.1
#define PH_MAX_FILTER_Q 1000.0

typedef enum {
  PH_FILTER_OFF,
  PH_FILTER_LOWPASS,  ///< Butterworth (Blagouchine and Moreau, equation 27)
  PH_FILTER_BANDPASS, ///< Second order, gain 1 at the centre (equation 19)
} PhFilterType;

typedef struct {
  PhFilterType type;
  double freq_hz; ///< Cutoff or centre; at least 1 Hz
  int order;      ///< Low-pass only
  double q;       ///< Band-pass only
} PhFilterSpec;

/// 1/Q of a Butterworth filter's second-order section, counted from 0.
double
ph_butterworth_damping(int order, int section);

/// The analog response at `ratio` times the filter's frequency.
double complex
ph_analog_response(const PhFilterSpec* filter, double ratio);

/// The square of that response's magnitude.
double
ph_analog_power(const PhFilterSpec* filter, double ratio);

#endif
