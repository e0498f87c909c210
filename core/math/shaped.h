// One period of an ideal wave after the limit and a curve. It is smooth between
// the wave's corners and the points where it meets the limit, so each harmonic
// is a finite sum of elementary integrals.
// All but init are real-time safe.

#ifndef PH_MATH_SHAPED_H
#define PH_MATH_SHAPED_H

#include "core/math/legendre.h"
#include "core/math/wave.h"

#include <complex.h>
#include <stdbool.h>

/// A wave of degree 16 can cross each side of the limit 16 times.
#define PH_MAX_STRETCHES (2 * PH_MAX_DEGREE + PH_MAX_WAVE_PIECES)

#define PH_GAUSS_RULES 4

typedef struct {
  int piece;   ///< Of the waveform
  double from; ///< On the piece's -1…1
  double to;
  double middle;     ///< In periods
  double half_width; ///< In periods
  const PhGaussRule* rule;
  double values[PH_MAX_NODES]; ///< At the rule's nodes
  PhLegendre series;
} PhStretch;

typedef struct {
  PhGaussRule rules[PH_GAUSS_RULES];
  PhWaveform waveform;
  bool sine;
  double amplitude;
  PhPoly curve;
  double peak; ///< Of the stretches fitted so far
  int count;
  PhStretch stretches[PH_MAX_STRETCHES];
} PhShaped;

void
ph_shaped_init(PhShaped* shaped);

/// Divides the period of `tone`, taken at phase zero, into `count` stretches.
void
ph_shaped_split(PhShaped* shaped, const PhTone* tone, const PhPoly* curve);

/// Expands one stretch. The functions below need all of them.
void
ph_shaped_fit(PhShaped* shaped, int stretch);

/// Harmonic `k` as in PhSpectrum, or the DC for k = 0.
double complex
ph_shaped_harmonic(const PhShaped* shaped, int k);

/// The sum of the squared amplitudes of all harmonics from the second up.
double
ph_shaped_distortion(const PhShaped* shaped);

#endif
