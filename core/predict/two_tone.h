// ETAP for two tones: every product that a polynomial makes of their sum.
// Everything here is real-time safe.

#ifndef PH_PREDICT_TWO_TONE_H
#define PH_PREDICT_TWO_TONE_H

#include "core/math/poly.h"

/**
   Σ c[|m|][|n|]·exp(i(mα + nβ)) over all m and n from -16 to 16. The product at
   mα + nβ therefore has the amplitude 2·c[|m|][|n|], and the DC is c[0][0].
*/
typedef struct {
  double c[PH_TERMS][PH_TERMS];
} PhTwoTone;

/// The spectrum of curve(a·cos α + b·cos β), with no limit applied.
PhTwoTone
ph_two_tone_etap(const PhPoly* curve, double a, double b);

#endif
