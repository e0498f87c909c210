#include "core/dsp/shaper.h"

#include <math.h>
#include <string.h>

/// Up to this gain, single precision keeps its errors under -125 dBFS.
#define MAX_ERROR_GAIN 4.0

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

bool
ph_shaper_is_steep(const PhPoly* poly)
{
  const PhPoly series = ph_poly_to_basis(poly, PH_BASIS_CHEBYSHEV);
  double gain = 0.0;
  for (int n = 1; n < PH_TERMS; ++n) {
    gain += n * fabs(series.c[n]);
  }
  return gain > MAX_ERROR_GAIN;
}

void
ph_shaper_set_wide(PhShaper* shaper, bool wide)
{
  for (int i = 0; i < 1 << shaper->stages; ++i) {
    float* const floats = shaper->up[i].frames;
    double* const doubles = shaper->wide_up[i].frames;
    for (size_t n = PH_HISTORY - ph_shaper_up_history(shaper, i);
         n < PH_HISTORY; ++n) {
      if (wide) {
        doubles[n] = (double)floats[n];
      } else {
        floats[n] = (float)doubles[n];
      }
    }
  }
  shaper->wide = wide;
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
  shaper->wide = false;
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
