// The windowed least-squares fit of DC and harmonics at a given frequency.
//
// Each harmonic is first projected out alone. Under the window, neighbours
// overlap a little, so Gauss-Seidel sweeps then solve the normal equations.
// Everything here is real-time safe.

#ifndef PH_MEASURE_HARMONIC_FIT_H
#define PH_MEASURE_HARMONIC_FIT_H

#include "core/dsp/kernels.h"
#include "core/math/spectrum.h"

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

/// The model is Σ c[k]·exp(ikωτ) for k = -count…count, with c[-k] = conj(c[k]).
typedef struct {
  const PhKernels* kernels;
  const double* windowed;
  size_t frames;
  double omega;
  int count;

  int reach;     ///< Harmonics further apart than this do not overlap
  int wrap;      ///< Two whose numbers add to this overlap across half the rate
  int sweeps;    ///< Gauss-Seidel sweeps that are left to do
  int projected; ///< Harmonics that have been projected so far
  int solved;    ///< Harmonics that have been updated in this sweep

  double overlap[2 * PH_MAX_HARMONICS + 1]; ///< By the difference in k
  double complex projections[PH_MAX_HARMONICS + 1];
  double complex c[PH_MAX_HARMONICS + 1];
} PhHarmonicFit;

/// The highest harmonic that is far enough below half the rate to be fitted.
int
ph_harmonic_fit_limit(size_t frames, double omega);

/// `windowed` must last until the fit is done.
void
ph_harmonic_fit_start(PhHarmonicFit* fit,
                      const double* windowed,
                      size_t frames,
                      double omega,
                      int count);

/// Takes one short step, and charges `budget`. Returns true when done.
bool
ph_harmonic_fit_step(PhHarmonicFit* fit, double* budget);

/**
   What to add to omega, judged by harmonic `k`. `samples` are not windowed, and
   still hold the `mean` that was taken from the windowed ones.
*/
double
ph_harmonic_fit_correction(const PhHarmonicFit* fit,
                           const double* samples,
                           double mean,
                           int k);

#endif
