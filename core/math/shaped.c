#include "core/math/shaped.h"

#include "core/math/constants.h"

#include <math.h>

/// cos 16θ over half a period is within 1e-16 of a polynomial of this degree.
#define SINE_DEGREE 63

void
ph_shaped_init(PhShaped* shaped)
{
  // The smallest rule still integrates a whole period of the fundamental.
  static const int sizes[PH_GAUSS_RULES] = {32, 64, 132, PH_MAX_NODES};
  for (int i = 0; i < PH_GAUSS_RULES; ++i) {
    ph_gauss_rule_init(&shaped->rules[i], sizes[i]);
  }
}

/// The wave, before the limit, at `x` on one of its pieces.
static double
input_at(const PhShaped* shaped, int piece, double x)
{
  const PhPoly* const poly = &shaped->waveform.pieces[piece].poly;
  return shaped->amplitude * (shaped->sine ? poly->c[0] * cos(0.5 * PH_PI * x)
                                           : ph_poly_eval(poly, x));
}

/// Finds where a piece meets the limit, in rising order; returns how many.
static int
find_limits(const PhShaped* shaped, int piece, double x[2 * PH_MAX_DEGREE])
{
  if (shaped->amplitude <= 1.0) {
    return 0;
  }

  const double level = 1.0 / shaped->amplitude;
  if (shaped->sine) {
    x[1] = acos(level) / (0.5 * PH_PI);
    x[0] = -x[1];
    return 2;
  }

  const PhPoly* const poly = &shaped->waveform.pieces[piece].poly;
  int count = ph_poly_crossings(poly, level, x);
  count += ph_poly_crossings(poly, -level, x + count);
  for (int i = 1; i < count; ++i) {
    for (int j = i; j > 0 && x[j] < x[j - 1]; --j) {
      const double later = x[j - 1];
      x[j - 1] = x[j];
      x[j] = later;
    }
  }
  return count;
}

void
ph_shaped_split(PhShaped* shaped, const PhTone* tone, const PhPoly* curve)
{
  shaped->waveform = ph_waveform(tone);
  shaped->sine = tone->wave == PH_WAVE_SINE;
  shaped->amplitude = tone->amplitude;
  shaped->curve = *curve;
  shaped->peak = 0.0;
  shaped->count = 0;

  for (int p = 0; p < shaped->waveform.count; ++p) {
    const PhWavePiece* const piece = &shaped->waveform.pieces[p];
    double x[2 * PH_MAX_DEGREE];
    const int limits = find_limits(shaped, p, x);
    for (int i = 0; i <= limits; ++i) {
      PhStretch* const stretch = &shaped->stretches[shaped->count++];
      stretch->piece = p;
      stretch->from = i > 0 ? x[i - 1] : -1.0;
      stretch->to = i < limits ? x[i] : 1.0;
      stretch->half_width = 0.25 * (stretch->to - stretch->from) * piece->width;
      stretch->middle = piece->start + 0.25 *
                                         (stretch->from + stretch->to + 2.0) *
                                         piece->width;
    }
  }
}

void
ph_shaped_fit(PhShaped* shaped, int stretch)
{
  PhStretch* const part = &shaped->stretches[stretch];
  const double middle = 0.5 * (part->from + part->to);
  const double half = 0.5 * (part->to - part->from);

  int degree = 0;
  if (fabs(input_at(shaped, part->piece, middle)) <= 1.0 ||
      shaped->amplitude <= 1.0) {
    degree = shaped->sine
               ? SINE_DEGREE
               : ph_poly_degree(&shaped->curve) *
                   ph_poly_degree(&shaped->waveform.pieces[part->piece].poly);
  }
  part->rule = shaped->rules;
  while (part->rule->count <= degree) {
    ++part->rule;
  }

  for (int i = 0; i < part->rule->count; ++i) {
    const double x = middle + half * part->rule->x[i];
    const double in = ph_clamp(input_at(shaped, part->piece, x), -1.0, 1.0);
    part->values[i] = ph_poly_eval(&shaped->curve, in);
    shaped->peak = fmax(shaped->peak, fabs(part->values[i]));
  }
  ph_legendre_fit(&part->series, degree + 1, part->rule, part->values);
}

double complex
ph_shaped_harmonic(const PhShaped* shaped, int k)
{
  double complex sum = 0.0;
  for (int i = 0; i < shaped->count; ++i) {
    const PhStretch* const part = &shaped->stretches[i];
    const double turns = k * part->middle;
    sum += part->half_width * ph_cis(-PH_TAU * (turns - round(turns))) *
           ph_legendre_transform(&part->series, PH_TAU * k * part->half_width);
  }

  // What is only rounding error is zero, and has no phase.
  const double noise = 4e-15 * shaped->peak;
  sum = ph_complex(fabs(creal(sum)) * (k + 1) > noise ? creal(sum) : 0.0,
                   fabs(cimag(sum)) * (k + 1) > noise ? cimag(sum) : 0.0);
  return k == 0 ? sum : 2.0 * sum;
}

// Parseval's identity. The DC and the fundamental are taken from the wave, not
// from its power, which would cancel when the THD is low.
double
ph_shaped_distortion(const PhShaped* shaped)
{
  const double dc = creal(ph_shaped_harmonic(shaped, 0));
  const double complex fundamental = ph_shaped_harmonic(shaped, 1);

  double sum = 0.0;
  for (int i = 0; i < shaped->count; ++i) {
    const PhStretch* const part = &shaped->stretches[i];
    for (int n = 0; n < part->rule->count; ++n) {
      const double time = part->middle + part->half_width * part->rule->x[n];
      const double rest =
        part->values[n] - dc - creal(fundamental * ph_cis(PH_TAU * time));
      sum += part->half_width * part->rule->weight[n] * rest * rest;
    }
  }
  return 2.0 * sum;
}
