#include "core/math/wave.h"

#include "core/math/constants.h"

PhTone
ph_tone_default(void)
{
  return (PhTone){.wave = PH_WAVE_SINE,
                  .freq_hz = 997.0,
                  .amplitude = 1.0,
                  .duty = 0.5,
                  .shape = ph_wave_shape(0),
                  .burst_hz = 2.0};
}

bool
ph_tone_same_form(const PhTone* a, const PhTone* b)
{
  const bool burst = a->wave == PH_WAVE_BURST;
  const bool has_duty = burst || a->wave == PH_WAVE_PULSE;
  const bool has_shape = burst || a->wave == PH_WAVE_POLY;
  return a->wave == b->wave && a->freq_hz == b->freq_hz &&
         (!has_duty || a->duty == b->duty) &&
         (!has_shape || ph_poly_equal(&a->shape, &b->shape)) &&
         (!burst || a->burst_hz == b->burst_hz);
}

PhPoly
ph_wave_shape(int index)
{
  static const PhPoly shapes[PH_SHAPE_COUNT] = {
    {PH_BASIS_POWER, {1, 0, -1}},
    {PH_BASIS_POWER, {2.0736, 0, -7.0272, 0, 8.8336, 0, -4.88, 0, 1}},
    {PH_BASIS_POWER, {1, 0, -2, 0, 1}},
    {PH_BASIS_POWER, {1, 0, -4, 0, 6, 0, -4, 0, 1}},
    {PH_BASIS_POWER, {0, 1, 0, -1}},
    {PH_BASIS_POWER, {0, 0, 0, 1}},
  };
  return shapes[index];
}

/// cos(πx/2) by its Taylor series, which is within 6e-13 at degree 16.
static PhPoly
half_cosine(void)
{
  PhPoly poly = {PH_BASIS_POWER, {1.0}};
  for (int n = 2; n < PH_TERMS; n += 2) {
    poly.c[n] = -poly.c[n - 2] * (0.25 * PH_PI * PH_PI) / (n * (n - 1));
  }
  return poly;
}

static PhPoly
unit_shape(const PhPoly* shape)
{
  const double peak = ph_poly_peak(shape);
  const PhPoly power = ph_poly_to_basis(shape, PH_BASIS_POWER);
  return ph_poly_scale_output(&power, peak > 0.0 ? 1.0 / peak : 0.0);
}

/// `poly` from `start` for `width`, then `after` times `poly` for the rest.
static PhWaveform
two_pieces(PhPoly poly, double start, double width, double after)
{
  return (PhWaveform){
    2,
    {{start, width, poly},
     {start + width, 1.0 - width, ph_poly_scale_output(&poly, after)}}};
}

PhWaveform
ph_waveform(const PhTone* tone)
{
  const PhPoly one = {PH_BASIS_POWER, {1.0}};
  switch (tone->wave) {
  case PH_WAVE_SQUARE:
    return two_pieces(one, -0.25, 0.5, -1.0);
  case PH_WAVE_TRIANGLE:
    return two_pieces(ph_poly_identity(), -0.5, 0.5, -1.0);
  case PH_WAVE_SAW:
    return (PhWaveform){1, {{-0.5, 1.0, ph_poly_identity()}}};
  case PH_WAVE_PULSE:
    return two_pieces(one, -0.5 * tone->duty, tone->duty, -1.0);
  case PH_WAVE_POLY:
    return (PhWaveform){1, {{-0.5, 1.0, unit_shape(&tone->shape)}}};
  case PH_WAVE_BURST:
    return two_pieces(unit_shape(&tone->shape), 0.0, tone->duty, 0.0);
  default:
    return two_pieces(half_cosine(), -0.25, 0.5, -1.0);
  }
}
