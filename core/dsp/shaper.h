// One channel's oversampled waveshaper. This is its state; the work is done by
// `shape` in kernels.h. Everything here is real-time safe.
//
//          ┌──────────┐ N× ┌───────────────┐ N× ┌──────────┐
//     in ──┤ upsample ├────┤ limit, curve  ├────┤ decimate ├── + f(0) ── out
//          └──────────┘    └───────────────┘    └──────────┘
//           upsample.c         curve.c           decimate.c
//
// At 1x, a delay takes the place of the filters, so every factor has the same
// latency. Samples are floats, with two exceptions: at 1x, and for steep
// curves, the first two stages work in double precision ("wide").

#ifndef PH_DSP_SHAPER_H
#define PH_DSP_SHAPER_H

#include "core/dsp/oversampling.h"
#include "core/dsp/ramp.h"
#include "core/dsp/stream.h"
#include "core/math/poly.h"

#include <stdbool.h>
#include <stdint.h>

/// The history of every stream that no long filter reads.
#define PH_SHORT_HISTORY 32U

/// The samples that the antialiasing's sums keep on each side of a chunk.
#define PH_SUMS_MARGIN 32

/// Where one phase of the upsampled signal is found.
typedef struct {
  int stream; ///< An index into `up`
  int delay;  ///< In frames
} PhPhase;

typedef struct {
  /// The input, then the P new phases of each doubling from index P.
  PhStream up[PH_MAX_FACTOR];
  PhWideStream wide_up[PH_MAX_FACTOR];

  /// In these two, the P phases of each rate start at index P.
  PhStream down[2 * PH_MAX_FACTOR];
  PhPhase phases[2 * PH_MAX_FACTOR];

  PhPhase curve_phases[PH_MAX_FACTOR]; ///< The highest rate, as it is shaped

  /// The antialiasing's integrals, at the high rate and not split into phases.
  float sums[PH_MAX_FACTOR * PH_CHUNK + 2 * PH_SUMS_MARGIN];
  int pending; ///< The samples after which `sums` is all zeros again

  int stages;
  const PhOversampling* design;
  const PhAntialias* antialias; ///< NULL at 1x
  size_t padding;     ///< The frames of delay that make up the latency
  size_t in_history;  ///< For the long interpolation filter, or the 1x delay
  size_t out_history; ///< For the long decimation filter
  uint32_t clock;     ///< Counts frames, for the dither
  bool wide;          ///< `wide_up` is in use, and `up` holds a copy of it
} PhShaper;

/// The frames of its past that a stream in `up` keeps.
static inline size_t
ph_shaper_up_history(const PhShaper* shaper, int index)
{
  return index == 0 ? shaper->in_history : PH_SHORT_HISTORY;
}

/// The same for `down`.
static inline size_t
ph_shaper_down_history(const PhShaper* shaper, int index)
{
  return index < 4 ? shaper->out_history : PH_SHORT_HISTORY;
}

/**
   The curve as f(0) + x·q(x). The product is exactly zero in silence, and as
   precise for quiet signals as for loud ones.

   Term k of q multiplies those of U₁, U₂, U₄ and U₈ whose indices sum to k.
   Uₙ is Mₙ - Mₙ(0), where Mₙ is Tₙ made monic. That basis is nearly as well
   conditioned as Chebyshev's, and has no cancellation near zero. It takes one
   multiply-add a term where Clenshaw's rule takes two operations, each waiting
   for the last.
*/
typedef struct {
  PhRamp offset; ///< f(0), or zero for the DC block
  PhRamp terms[PH_MAX_DEGREE];
  int count;   ///< The terms from here on are zero
  bool odd;    ///< So is every second term, as f(-x) - f(0) = f(0) - f(x)
  bool moving; ///< Some term changes in this chunk
  bool steep;  ///< It needs double precision, by ph_shaper_is_steep()
} PhShaperCurve;

/// The terms of `poly`, for a PhShaperCurve: floats, unless it is `steep`.
void
ph_shaper_terms(const PhPoly* poly, bool steep, double terms[PH_MAX_DEGREE]);

/**
   Whether the curve would raise single-precision errors to near -120 dBFS.

   An error on a full-scale sine comes out as sidebands, each up to Σ n·|cₙ|
   times its size, for Chebyshev coefficients cₙ. And large nonlinear terms add
   harmonics of their own when they are rounded to floats.
*/
bool
ph_shaper_is_steep(const PhPoly* poly);

/// Clears the shaper and sets its factor. `design` must outlive it.
void
ph_shaper_reset(PhShaper* shaper, const PhOversampling* design, int factor);

#endif
