// Completes a measurement from the meter's fit and the spectrum of its
// residual: the harmonics, the noise, the largest spur, and whether the tone
// was steady.

#ifndef PH_MEASURE_RESIDUAL_H
#define PH_MEASURE_RESIDUAL_H

#include "core/measure/harmonic_fit.h"
#include "core/measure/meter_frame.h"
#include "core/measure/periodogram.h"

/**
   Fills in `result`, whose `anchor` and `flutter` are set, and returns its
   state. `mean` was taken from the samples before the fit. Real-time safe.
*/
PhToneState
ph_residual_analyse(PhMeasurement* result,
                    const PhMeterFrame* frame,
                    const PhHarmonicFit* fit,
                    double mean,
                    const PhPowers* residual);

#endif
