// Ramps the shaper's curve from one polynomial to the next.
// Everything here is real-time safe.

#ifndef PH_DSP_SHAPER_CURVE_H
#define PH_DSP_SHAPER_CURVE_H

#include "core/dsp/shaper.h"

#include <stddef.h>

/// Takes `poly` at once. The shaper gives f(x) - f(0) + `offset`.
void
ph_shaper_curve_reset(PhShaperCurve* curve,
                      const PhPoly* poly,
                      double offset,
                      double rate_hz);

/// Sets off toward `poly` and `offset`.
void
ph_shaper_curve_set(PhShaperCurve* curve, const PhPoly* poly, double offset);

/// Computes the terms for the next chunk.
void
ph_shaper_curve_run(PhShaperCurve* curve, size_t frames);

#endif
