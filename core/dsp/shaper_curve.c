#include "core/dsp/shaper_curve.h"

static void
move_curve(PhShaperCurve* curve,
           const PhPoly* poly,
           double offset,
           void (*move)(PhRamp*, double))
{
  double terms[PH_MAX_DEGREE];
  curve->steep = ph_shaper_is_steep(poly);
  ph_shaper_terms(poly, curve->steep, terms);
  for (int k = 0; k < PH_MAX_DEGREE; ++k) {
    move(&curve->terms[k], terms[k]);
  }
  move(&curve->offset, offset);
}

void
ph_shaper_curve_reset(PhShaperCurve* curve,
                      const PhPoly* poly,
                      double offset,
                      double rate_hz)
{
  ph_ramp_init(&curve->offset, rate_hz, 0.0);
  for (int k = 0; k < PH_MAX_DEGREE; ++k) {
    ph_ramp_init(&curve->terms[k], rate_hz, 0.0);
  }
  move_curve(curve, poly, offset, ph_ramp_jump);
  ph_shaper_curve_run(curve, 0U);
}

void
ph_shaper_curve_set(PhShaperCurve* curve, const PhPoly* poly, double offset)
{
  move_curve(curve, poly, offset, ph_ramp_to);
}

void
ph_shaper_curve_run(PhShaperCurve* curve, size_t frames)
{
  ph_ramp_run(&curve->offset, frames);
  curve->count = 0;
  curve->odd = true;
  curve->moving = false;
  for (int k = 0; k < PH_MAX_DEGREE; ++k) {
    PhRamp* const term = &curve->terms[k];
    ph_ramp_run(term, frames);
    curve->count = ph_ramp_is_zero(term) ? curve->count : k + 1;
    curve->odd = curve->odd && (k % 2 == 0 || ph_ramp_is_zero(term));
    curve->moving = curve->moving || term->mask != 0U;
  }
}
