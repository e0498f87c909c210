// The state of one channel's oversampled waveshaper: up, limit, curve, down.
// The work is in kernels/shape.c and steep.c. Everything here is real-time
// safe.

#ifndef PH_DSP_SHAPER_H
#define PH_DSP_SHAPER_H

#include "core/dsp/oversampling.h"
#include "core/dsp/ramp.h"
#include "core/math/poly.h"

#include <stdalign.h>
#include <stdbool.h>
#include <stdint.h>

/// The most frames of its past that a stream needs.
#define PH_HISTORY 240U

/// What the short stages need. Histories are kept in multiples of it.
#define PH_SHORT_HISTORY 16U

/// A full-scale sine with the drift stays under this, and is not reported as
/// over.
#define PH_OVER_LEVEL 1.0001F

/**
   Samples at the base rate: this chunk's, from `frames + PH_HISTORY`, and those
   before. A signal at P times that rate is P streams, one for each phase, so
   the filters never have to interleave. A kernel may load, but not use, samples
   just outside its history and its chunk.
*/
typedef struct {
  alignas(PH_ALIGN) float frames[PH_HISTORY + PH_CHUNK + 2 * PH_SHORT_HISTORY];
} PhStream;

/// Where the chunk starts.
static inline float*
ph_stream_now(PhStream* stream)
{
  return stream->frames + PH_HISTORY;
}

/// The same in double precision.
typedef struct {
  alignas(PH_ALIGN) double frames[PH_HISTORY + PH_CHUNK];
} PhWideStream;

static inline double*
ph_wide_stream_now(PhWideStream* stream)
{
  return stream->frames + PH_HISTORY;
}

static inline size_t
ph_whole_histories(size_t frames)
{
  return (frames + PH_SHORT_HISTORY - 1U) / PH_SHORT_HISTORY * PH_SHORT_HISTORY;
}

typedef struct {
  const PhOversampling* design;
  int stages;
  bool wide;          ///< `wide_up` is in use, and not `up`
  uint32_t clock;     ///< Counts frames, for the drift and the dither
  uint32_t up_delay;  ///< From the input to the curve
  size_t slack;       ///< The delay that makes up the latency
  size_t in_history;  ///< Of `up[0]`
  size_t out_history; ///< Of the streams that the output is read from

  PhStream up[PH_MAX_FACTOR]; ///< The input; then P more for each doubling
  PhStream down[2 * PH_MAX_FACTOR]; ///< The P phases of a rate, from `down[P]`
  PhWideStream wide_up[PH_MAX_FACTOR];
} PhShaper;

/// The frames of its past that stream `index` needs, on the way up.
static inline size_t
ph_shaper_up_history(const PhShaper* shaper, int index)
{
  return index == 0 ? shaper->in_history : PH_SHORT_HISTORY;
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
  bool moving; ///< Some term changes in this chunk
  bool steep;  ///< It needs double precision, by ph_shaper_is_steep()
} PhShaperCurve;

/// The terms of `poly`, for a PhShaperCurve: floats, unless it is `steep`.
void
ph_shaper_terms(const PhPoly* poly, bool steep, double terms[PH_MAX_DEGREE]);

/**
   Whether the curve would raise single-precision errors to near -120 dBFS.

   An error on a full-scale sine comes out as sidebands, each up to Σ n·|cₙ|
   times its size, for Chebyshev coefficients cₙ. The terms, and so the errors
   in rounding them, grow with the bound on its slope, Σ n²·|cₙ|.
*/
bool
ph_shaper_is_steep(const PhPoly* poly);

/// Changes the precision of the way up, and carries its history over.
void
ph_shaper_set_wide(PhShaper* shaper, bool wide);

/// Clears the shaper and sets its factor. `design` must outlive it.
void
ph_shaper_reset(PhShaper* shaper, const PhOversampling* design, int factor);

#endif
