// The limit and the curve, sample by sample.

#include "core/dsp/kernels/estrin.h"
#include "core/dsp/kernels/stages.h"

INLINE Reals
load_term(const PhRamp* term, size_t frame)
{
  // A ramp's values are floats, so double precision adds the digits of the
  // target that they lack.
  const float* const values = ph_ramp_values(term, frame);
  return BY_PRECISION(load(values),
                      load_narrow(values) +
                        (term->target - (double)(float)term->target));
}

/// With constant `count` and `odd`, this unrolls.
INLINE void
apply_terms(const PhShaperCurve* curve,
            int count,
            bool odd,
            const Real* in,
            Real* out,
            size_t frames)
{
  const bool moving = curve->moving;
  Reals terms[PH_MAX_DEGREE] = {{0}};
  for (size_t n = 0; n < frames; n += REAL_LANES) {
    if (n == 0U || moving) {
      UNROLL
      for (int k = 0; k < count; ++k) {
        terms[k] = load_term(&curve->terms[k], n);
      }
    }
    store_reals(out + n, evaluate(terms, count, odd, load_reals(in + n)));
  }
}

void
REAL_KERNEL(apply_curve)(const PhShaperCurve* curve,
                         const Real* in,
                         Real* out,
                         size_t frames)
{
  // A term of zero adds exactly nothing, so these give the same samples.
  if (curve->count <= 4) {
    apply_terms(curve, 4, false, in, out, frames);
  } else if (curve->count <= 8) {
    apply_terms(curve, 8, false, in, out, frames);
  } else if (curve->odd) {
    apply_terms(curve, PH_MAX_DEGREE, true, in, out, frames);
  } else {
    apply_terms(curve, PH_MAX_DEGREE, false, in, out, frames);
  }
}
