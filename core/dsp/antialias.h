// The tables with which kernels/antialias.c keeps the limit from aliasing.
//
// Where the signal x(t) crosses the limit, y(t) = f(limit(x(t))) has a corner,
// and samples of it alias at any rate. So around each crossing, a run of
// samples is replaced by y(t) filtered in continuous time. This is
// antiderivative anti-aliasing (Parker, Zavalishin and Le Bivic, DAFx 2016),
// with a B-spline for its kernel and quadrature for its integrals.
//
//                                      crossing
//     samples kept     ●   ●   ○   ○   ○   ○ ╳ ○   ○   ●   ●
//     intervals                │ F │ I │ I │ C │ L │
//                              └──────── run ──────┘
//
// A sum of samples is the trapezoidal rule, which is exact in the band wherever
// y(t) is smooth. Inside a run (I) a Gauss rule takes over, and an interval
// with a corner (C) is first cut into smooth pieces. The first and last
// intervals (F, L) have rules that also make up for where the trapezoidal rule
// stops, by the Euler-Maclaurin formula. The joins therefore need no fade, and
// nothing changes away from a crossing.
//
// Time within an interval is counted in samples from its middle.

#ifndef PH_DSP_ANTIALIAS_H
#define PH_DSP_ANTIALIAS_H

#include <stdalign.h>

/// The nodes of a rule, the terms of a polynomial, and the samples that the
/// B-spline spans. All are eight, to fill a vector.
#define PH_OCTET 8

/// The most samples on each side from which x(t) is interpolated.
#define PH_MAX_REACH 7

/**
   The intervals by which a run goes on past a crossing, on the side that is
   inside the limit. Beyond them, a signal that has not crossed again is slow
   enough for the first and last rules. On the clipped side, y(t) is constant
   and one interval is enough.
*/
#define PH_RUN_MARGIN 12

typedef struct {
  alignas(PH_OCTET * sizeof(float)) float lanes[PH_OCTET];
} PhOctet;

/// A quadrature rule for one interval, as two matrices.
typedef struct {
  PhOctet interpolate[2 * PH_MAX_REACH]; ///< From each sample to the nodes
  PhOctet spread[PH_OCTET]; ///< From each node to the B-spline's samples
} PhQuadrature;

typedef struct {
  PhQuadrature first;
  PhQuadrature inner;
  PhQuadrature last;

  // An interval that is cut into pieces has no fixed nodes.
  PhOctet polynomial[2 * PH_MAX_REACH]; ///< From each sample to x(t)'s terms
  PhOctet spline[PH_OCTET]; ///< From each moment of y(t) to the samples
  PhOctet nodes;            ///< Of the Gauss rule on 0…1
  PhOctet weights;

  /// A symmetric filter of 2·reach + 1 taps that undoes the B-spline's droop.
  float equaliser[2 * PH_MAX_REACH + 1];

  int reach;     ///< The samples on each side from which x(t) is interpolated
  int lookahead; ///< The frames by which the curve waits, to see crossings
  int lag;       ///< The frames for which a later run can change a sample
} PhAntialias;

/// Makes the tables for oversampling by 2 to the power of `stages`, from 1.
void
ph_antialias_init(PhAntialias* tables, int stages);

#endif
