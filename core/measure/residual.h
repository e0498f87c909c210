// Turns the meter's fit, and the spectrum of what it left, into a measurement.

#ifndef PH_MEASURE_RESIDUAL_H
#define PH_MEASURE_RESIDUAL_H

#include "core/measure/harmonic_fit.h"
#include "core/measure/meter_frame.h"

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
