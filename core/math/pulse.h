// Pulses on -1…1 and the figures of their spectra. Frequencies are in radians
// per unit. Nothing here allocates, but the figures take milliseconds.

#ifndef PH_MATH_PULSE_H
#define PH_MATH_PULSE_H

#include "core/math/poly.h"

#include <complex.h>

typedef enum {
  PH_PULSE_POLY,
  PH_PULSE_RECTANGLE,
  PH_PULSE_HANN,
} PhPulseKind;

typedef struct {
  PhPulseKind kind;
  PhPoly poly; ///< For PH_PULSE_POLY; taken as it is, not scaled
} PhPulse;

/// A figure that does not exist is NaN: a pulse with no DC has no main lobe.
typedef struct {
  double dc;             ///< The integral of the pulse
  double half_power;     ///< Where the transform first falls to dc/√2
  double half_amplitude; ///< Where it first falls to dc/2
  double first_null;     ///< Its first zero; NaN if it only dips
  double sidelobe_db;    ///< Its highest peak after the first dip, against dc
  double rolloff_db_per_decade;
} PhPulseFigures;

double
ph_pulse_eval(const PhPulse* pulse, double x);

/// ∫ pulse(x)·exp(-i·freq·x) dx, in closed form.
double complex
ph_pulse_transform(const PhPulse* pulse, double freq);

PhPulseFigures
ph_pulse_figures(const PhPulse* pulse);

#endif
