// The meter's window: cos⁴(πτ/N), for time τ from the middle of N samples.
//
// Its main lobe is 3 cycles to each side, which parts the harmonics of a frame
// of 4 cycles, and its sidelobes fall by 100 dB a decade. It is a sum of three
// cosines, so its transform has a closed form. Everything is real-time safe.

#ifndef PH_MEASURE_COS4_WINDOW_H
#define PH_MEASURE_COS4_WINDOW_H

#include "core/dsp/kernels.h"

#include <complex.h>
#include <stddef.h>

#define PH_COS4_MEAN 0.375

/// Its variance in time, over the square of its length: 1/12 - 5/(8π²).
#define PH_COS4_VARIANCE 0.020007593

/// Its equivalent noise bandwidth, in cycles a frame.
#define PH_COS4_NOISE_CYCLES (35.0 / 18.0)

/// The half-width of its main lobe.
#define PH_COS4_LOBE_CYCLES 3.0

/// Its transform is under 1e-13 of the peak from this far away.
#define PH_COS4_REACH_CYCLES 400.0

void
ph_cos4_fill(double* window, size_t frames, const PhKernels* kernels);

/// Σ window(τ)·exp(-iωτ), which is real.
double
ph_cos4_transform(size_t frames, double omega);

/// Σ slope(τ)·exp(-iωτ) divided by i, where slope is the window's derivative.
double
ph_cos4_slope_transform(size_t frames, double omega);

/// Σ slope(τ)·x(τ)·exp(-iωτ), for samples that have not been windowed.
double complex
ph_cos4_project_slope(const double* x,
                      size_t frames,
                      double omega,
                      const PhKernels* kernels);

/// Turns a phasor from the first sample's time to the middle's.
double complex
ph_cos4_centring(size_t frames, double omega);

#endif
