// One period of an ideal wave after a curve that is made of polynomial pieces,
// as the limit and the plugin's curve together are. The result is smooth
// between the wave's corners and the points where it passes from one piece to
// the next, so each harmonic is a finite sum of elementary integrals. All but
// init are real-time safe.

#ifndef PH_MATH_SHAPED_H
#define PH_MATH_SHAPED_H

#include "core/math/legendre.h"
#include "core/math/piecewise.h"
#include "core/math/wave.h"

#include <complex.h>

/// A wave of degree 16 can cross each joint of a curve 16 times.
#define PH_SEGMENTS_FOR(pieces) \
  (((pieces)-1) * PH_MAX_DEGREE + PH_MAX_WAVE_PIECES)

#define PH_GAUSS_RULES 4

/// A part of the period in which the result is smooth.
typedef struct {
  int piece;   ///< Of the waveform
  double from; ///< On that piece's -1…1
  double to;
  double middle;     ///< In periods
  double half_width; ///< In periods
  const PhGaussRule* rule;
  double values[PH_MAX_NODES]; ///< At the rule's nodes
  PhLegendre series;
} PhSegment;

typedef struct {
  PhGaussRule rules[PH_GAUSS_RULES];
  PhWaveform waveform;
  bool sine;
  double amplitude;
  double offset;
  const PhPiecewise* curve;
  double peak; ///< Of the segments expanded so far
  int count;
  PhSegment* segments;
} PhShaped;

/// `segments` holds PH_SEGMENTS_FOR(n), for curves of up to n pieces.
void
ph_shaped_init(PhShaped* shaped, PhSegment* segments);

/**
   Divides the period of `tone`, taken at phase zero and raised by `offset`,
   into `count` segments. `curve` is used until the last call, and is not
   copied.
*/
void
ph_shaped_split(PhShaped* shaped,
                const PhTone* tone,
                double offset,
                const PhPiecewise* curve);

/// Expands one segment in Legendre polynomials. What follows needs all of them.
void
ph_shaped_expand(PhShaped* shaped, int index);

/// Harmonic `k` as in PhSpectrum, or the DC for k = 0.
double complex
ph_shaped_harmonic(const PhShaped* shaped, int k);

/// The sum of the squared amplitudes of all harmonics from the second up.
double
ph_shaped_distortion(const PhShaped* shaped);

#endif
