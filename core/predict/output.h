// Takes the spectrum of the curve's output through the rest of the path. Auto
// gain and delta are given the values that their averages settle at, from the
// spectra alone. Everything here is real-time safe.

#ifndef PH_PREDICT_OUTPUT_H
#define PH_PREDICT_OUTPUT_H

#include "core/math/spectrum.h"
#include "core/predict/stages.h"

#include <stdbool.h>

typedef struct {
  const PhLinearStages* stages;
  const PhSpectrum* input;
  const PhSpectrum* argument; ///< The curve's
  PhSpectrum* spectrum;       ///< The curve's output, replaced by the path's
  int count;                  ///< How many harmonics to leave listed there

  int k;        ///< The next harmonic, from 0
  bool summing; ///< A first pass finds the sums below
  PhEqDesign weighting;
  double dry_power; ///< K-weighted, for auto gain
  double wet_power;
  double variance; ///< Of the argument, for delta's straight line
  double covariance;

  double auto_gain;
  double slope;
  double phase_rad; ///< The fundamental's, before it was taken as zero
} PhOutputPass;

/// How many harmonics of the curve's output are needed to give `count`.
int
ph_output_needs(const PhLinearStages* stages, double freq_hz, int count);

/// The arguments are not copied, and must outlive the steps.
void
ph_output_start(PhOutputPass* pass,
                const PhLinearStages* stages,
                const PhSpectrum* input,
                const PhSpectrum* argument,
                PhSpectrum* spectrum,
                int count);

/// Takes one short step, and charges `budget`. Returns true when done.
bool
ph_output_step(PhOutputPass* pass, double* budget);

#endif
