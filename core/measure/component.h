// Reads single components of a signal, at any frequency, under a Kaiser window
// whose sidelobes are 138 dB down.

#ifndef PH_MEASURE_COMPONENT_H
#define PH_MEASURE_COMPONENT_H

#include <complex.h>
#include <stddef.h>

/// Components this many cycles a frame apart do not disturb each other.
#define PH_COMPONENT_LOBE 6.0

/// Writes `samples` under the window, scaled for ph_component(). Works in
/// place.
void
ph_component_window(double* windowed, const double* samples, size_t frames);

/// The component Re(z·exp(2πi·ratio·n)); `ratio` is frequency over rate.
double complex
ph_component(const double* windowed, size_t frames, double ratio);

/// The mean power of noise readings, from their median, so that a few readings
/// that hit a tone do not count. Sorts them.
double
ph_component_noise_power(double* powers, size_t count);

#endif
