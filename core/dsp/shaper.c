#include "core/dsp/shaper.h"

#include <math.h>
#include <string.h>

void
ph_shaper_terms(const PhPoly* poly, double terms[PH_MAX_DEGREE])
{
  // With Dₙ = 2·Tₙ = 2ⁿ·Mₙ, the rule is D(h + k) = D(h)·D(k) - D(h - k).
  const PhPoly quotient = ph_poly_deflate(poly);
  for (int k = 0; k < PH_MAX_DEGREE; ++k) {
    terms[k] = k > 0 ? 0.5 * quotient.c[k] : quotient.c[k];
  }
  for (int h = PH_MAX_DEGREE / 2; h > 1; h /= 2) {
    for (int middle = h; middle < PH_MAX_DEGREE; middle += 2 * h) {
      for (int k = 1; k < h; ++k) {
        terms[middle - k] -= terms[middle + k];
      }
    }
  }
  for (int k = 0; k < PH_MAX_DEGREE; ++k) {
    terms[k] = ldexp(terms[k], k);
  }
}

static void
clear_history(PhStream* stream, size_t frames)
{
  memset(stream->frames + PH_HISTORY - frames, 0, frames * sizeof(float));
}

void
ph_shaper_reset(PhShaper* shaper, const PhOversampling* design, int factor)
{
  shaper->design = design;
  shaper->clock = 0U;
  shaper->stages = ph_oversampling_stages(factor);
  shaper->slack =
    design->latency - ph_oversampling_delay(design, shaper->stages);
  shaper->in_history =
    ph_whole_histories(2U * (size_t)design->halfway[0].pairs);
  shaper->out_history = ph_whole_histories(
    shaper->slack +
    (shaper->stages > 0 ? 2U * (size_t)design->half.pairs : 0U));

  for (int i = 0; i < PH_MAX_FACTOR; ++i) {
    clear_history(&shaper->up[i], i == 0 ? PH_HISTORY : PH_SHORT_HISTORY);
  }
  for (int i = 1; i < 2 * PH_MAX_FACTOR; ++i) {
    clear_history(&shaper->down[i], i < 4 ? PH_HISTORY : PH_SHORT_HISTORY);
  }
}
