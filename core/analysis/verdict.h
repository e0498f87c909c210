// Turns the meter's fit, and the spectrum of what it left, into a measurement.

#ifndef PH_ANALYSIS_VERDICT_H
#define PH_ANALYSIS_VERDICT_H

#include "core/analysis/harmonic_fit.h"
#include "core/analysis/scope.h"

/**
   Fills in `result`, and returns whether the tone was steady. `mean` was taken
   from the samples before the fit. Real-time safe.
*/
PhToneState
ph_verdict(PhMeasurement* result,
           const PhScope* scope,
           const PhHarmonicFit* fit,
           double mean,
           const PhPowers* residual);

#endif
