#include "core/dsp/shaper.h"

#include "core/dsp/drift.h"

#include <math.h>
#include <string.h>

/// Up to this gain, single precision keeps its errors under -129 dBFS.
#define MAX_ERROR_GAIN 4.0

/// Up to this slope, terms in single precision add harmonics under -134 dBFS.
#define MAX_SLOPE 16.0

/// The terms of q in products of M₁, M₂, M₄ and M₈.
static void
monic_terms(const PhPoly* poly, double terms[PH_MAX_DEGREE])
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

/// The product of the Mₙ whose indices sum to `k`, at zero.
static double
monic_at_zero(int k)
{
  return (k & 1 ? 0.0 : 1.0) * (k & 2 ? -0x1p-1 : 1.0) *
         (k & 4 ? 0x1p-3 : 1.0) * (k & 8 ? 0x1p-7 : 1.0);
}

void
ph_shaper_terms(const PhPoly* poly, bool steep, double terms[PH_MAX_DEGREE])
{
  // The lower terms take up what they can of each one's rounding to a float.
  double monic[PH_MAX_DEGREE];
  monic_terms(poly, monic);
  for (int k = PH_MAX_DEGREE - 1; k >= 0; --k) {
    double from_above = 0.0;
    for (int i = (k + 1) | k; i < PH_MAX_DEGREE; i = (i + 1) | k) {
      from_above += monic[i] * monic_at_zero(i - k);
    }
    const double exact = monic[k] + from_above;
    terms[k] = steep ? exact : (double)(float)exact;
    monic[k] = terms[k] - from_above;
  }
}

bool
ph_shaper_is_steep(const PhPoly* poly)
{
  const PhPoly series = ph_poly_to_basis(poly, PH_BASIS_CHEBYSHEV);
  double gain = 0.0;
  double slope = 0.0;
  for (int n = 1; n < PH_TERMS; ++n) {
    gain += n * fabs(series.c[n]);
    slope += n * n * fabs(series.c[n]);
  }
  return gain > MAX_ERROR_GAIN || slope > MAX_SLOPE;
}

void
ph_shaper_set_wide(PhShaper* shaper, bool wide)
{
  for (int i = 0; i < 1 << shaper->stages; ++i) {
    float* const floats = shaper->up[i].frames;
    double* const doubles = shaper->wide_up[i].frames;
    const uint32_t start =
      shaper->clock - PH_HISTORY - (i > 0 ? shaper->up_delay : 0U);
    for (size_t n = PH_HISTORY - ph_shaper_up_history(shaper, i);
         n < PH_HISTORY; ++n) {
      const double gain = 1.0 + (double)ph_drift(start + (uint32_t)n);
      if (wide) {
        doubles[n] = (double)floats[n] / gain;
      } else {
        floats[n] = (float)(doubles[n] * gain);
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
  shaper->up_delay = (uint32_t)ph_oversampling_up_delay(design, shaper->stages);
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
