#include "core/dsp/shaper.h"

#include <math.h>
#include <string.h>

/// Up to this gain, single precision keeps its errors under -125 dBFS.
#define MAX_ERROR_GAIN 4.0

/// Up to this size, rounding the terms to floats adds harmonics near -135 dBFS.
#define MAX_TERM_SIZE 2.0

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
  // Shifting each factor from Mₙ to Uₙ moves a share of every term into lower
  // ones. Going downward lets those take up most of its rounding to a float.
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
  double terms[PH_MAX_DEGREE];
  ph_shaper_terms(poly, true, terms);

  double gain = 0.0;
  for (int n = 1; n < PH_TERMS; ++n) {
    gain += n * fabs(series.c[n]);
  }

  // The product that term k multiplies is about 2⁻ᵏ at its peak.
  double size = 0.0;
  for (int k = 1; k < PH_MAX_DEGREE; ++k) {
    size += ldexp(fabs(terms[k]), -k);
  }
  return gain > MAX_ERROR_GAIN || size > MAX_TERM_SIZE;
}

/// Doubling the rate keeps each phase, delayed, and puts a new one after it.
static void
place_phases(PhShaper* shaper)
{
  shaper->phases[1] = (PhPhase){0, 0};
  for (int stage = 0; stage < shaper->stages; ++stage) {
    const int delay = ph_up_delay(stage, shaper->design->up[stage].pairs);
    for (ptrdiff_t i = 1 << stage; i < 2 << stage; ++i) {
      const PhPhase kept = shaper->phases[i];
      shaper->phases[2 * i] = (PhPhase){kept.stream, kept.delay + delay};
      shaper->phases[2 * i + 1] = (PhPhase){(int)i, 0};
    }
  }

  const int factor = 1 << shaper->stages;
  for (int p = 0; p < factor; ++p) {
    shaper->curve_phases[p] = shaper->phases[factor + p];
    shaper->curve_phases[p].delay +=
      shaper->antialias ? shaper->antialias->lookahead : (int)shaper->padding;
  }
}

static void
clear_history(PhStream* stream, size_t frames)
{
  memset(ph_stream_now(stream) - frames, 0, frames * sizeof(float));
}

void
ph_shaper_reset(PhShaper* shaper, const PhOversampling* design, int factor)
{
  const int stages = ph_oversampling_stages(factor);
  shaper->design = design;
  shaper->antialias = stages > 0 ? &design->antialias[stages - 1] : NULL;
  shaper->stages = stages;
  shaper->wide = false;
  shaper->clock = 0U;
  shaper->padding = design->latency - ph_oversampling_delay(design, stages);
  shaper->in_history = ph_whole_histories(
    stages > 0 ? 2U * (size_t)design->up[0].pairs : shaper->padding);
  shaper->out_history = ph_whole_histories(
    shaper->padding + (stages > 0 ? (size_t)shaper->antialias->lag : 0U) +
    2U * (size_t)design->down[0].pairs);
  place_phases(shaper);

  shaper->pending = 0;
  memset(shaper->sums, 0, sizeof(float) * 2 * PH_SUMS_MARGIN);
  for (int i = 0; i < 1 << stages; ++i) {
    clear_history(&shaper->up[i], ph_shaper_up_history(shaper, i));
  }
  for (int i = 2; i < 2 << stages; ++i) {
    clear_history(&shaper->down[i], ph_shaper_down_history(shaper, i));
  }
}
