#include "core/math/shaped.h"

#include "core/math/constants.h"

#include <math.h>

/// cos 16θ over half a period is within 1e-16 of a polynomial of this degree.
#define SINE_DEGREE 63

/// A harmonic's rounding error, as a share of the peak, falls from this as 1/k.
#define ROUNDING 4e-15

void
ph_shaped_init(PhShaped* shaped, PhSegment* segments)
{
  // The smallest rule still integrates a whole period of the fundamental.
  static const int sizes[PH_GAUSS_RULES] = {32, 64, 132, PH_MAX_NODES};
  for (int i = 0; i < PH_GAUSS_RULES; ++i) {
    ph_gauss_rule_init(&shaped->rules[i], sizes[i]);
  }
  shaped->segments = segments;
}

/// The curve's argument at `x` on one of the wave's pieces.
static double
input_at(const PhShaped* shaped, int piece, double x)
{
  const PhPoly* const poly = &shaped->waveform.pieces[piece].poly;
  const double wave =
    shaped->sine ? poly->c[0] * cos(0.5 * PH_PI * x) : ph_poly_eval(poly, x);
  return shaped->amplitude * wave + shaped->offset;
}

/// Finds where that argument crosses `value`, and returns how many times.
static int
find_crossings(const PhShaped* shaped,
               int piece,
               double value,
               double x[PH_MAX_DEGREE])
{
  const PhPoly* const poly = &shaped->waveform.pieces[piece].poly;
  const double level = (value - shaped->offset) / shaped->amplitude;
  if (!(fabs(level) < 1.0) || (shaped->sine && level * poly->c[0] <= 0.0)) {
    return 0;
  }
  if (!shaped->sine) {
    return ph_poly_crossings(poly, level, x);
  }
  x[1] = acos(fabs(level)) / (0.5 * PH_PI);
  x[0] = -x[1];
  return 2;
}

/// Adds the segments of one of the wave's pieces.
static void
split_piece(PhShaped* shaped, int p)
{
  // The segments' ends are kept in rising order as they are found.
  PhSegment* const segments = shaped->segments + shaped->count;
  int count = 1;
  segments[0].to = 1.0;
  for (int joint = 1; joint < shaped->curve->count; ++joint) {
    double x[PH_MAX_DEGREE];
    const int found =
      find_crossings(shaped, p, shaped->curve->pieces[joint].from, x);
    for (int i = 0; i < found; ++i) {
      int place = count++;
      for (; place > 0 && segments[place - 1].to > x[i]; --place) {
        segments[place].to = segments[place - 1].to;
      }
      segments[place].to = x[i];
    }
  }

  const PhWavePiece* const piece = &shaped->waveform.pieces[p];
  for (int i = 0; i < count; ++i) {
    PhSegment* const part = &segments[i];
    part->piece = p;
    part->from = i > 0 ? segments[i - 1].to : -1.0;
    part->half_width = 0.25 * (part->to - part->from) * piece->width;
    part->middle =
      piece->start + 0.25 * (part->from + part->to + 2.0) * piece->width;
  }
  shaped->count += count;
}

void
ph_shaped_split(PhShaped* shaped,
                const PhTone* tone,
                double offset,
                const PhPiecewise* curve)
{
  shaped->waveform = ph_waveform(tone);
  shaped->sine = tone->wave == PH_WAVE_SINE;
  shaped->amplitude = tone->amplitude;
  shaped->offset = offset;
  shaped->curve = curve;
  shaped->peak = 0.0;
  shaped->count = 0;
  for (int p = 0; p < shaped->waveform.count; ++p) {
    split_piece(shaped, p);
  }
}

void
ph_shaped_expand(PhShaped* shaped, int index)
{
  PhSegment* const part = &shaped->segments[index];
  const double middle = 0.5 * (part->from + part->to);
  const double half = 0.5 * (part->to - part->from);

  // At the middle of a segment the wave may just touch the next piece.
  const PhPiece* const curve = ph_piecewise_find(
    shaped->curve, input_at(shaped, part->piece, middle + half / PH_PI));
  int degree = ph_poly_degree(&curve->poly);
  if (shaped->sine) {
    degree = degree > 0 ? SINE_DEGREE : 0;
  } else {
    degree *= ph_poly_degree(&shaped->waveform.pieces[part->piece].poly);
  }
  part->rule = shaped->rules;
  while (part->rule->count <= degree) {
    ++part->rule;
  }

  for (int i = 0; i < part->rule->count; ++i) {
    const double x = middle + half * part->rule->x[i];
    part->values[i] = ph_piece_eval(curve, input_at(shaped, part->piece, x));
    shaped->peak = fmax(shaped->peak, fabs(part->values[i]));
  }
  ph_legendre_fit(&part->series, degree + 1, part->rule, part->values);
}

double complex
ph_shaped_harmonic(const PhShaped* shaped, int k)
{
  double complex sum = 0.0;
  for (int i = 0; i < shaped->count; ++i) {
    const PhSegment* const part = &shaped->segments[i];
    const double turns = k * part->middle;
    sum += part->half_width * ph_cis(-PH_TAU * (turns - round(turns))) *
           ph_legendre_transform(&part->series, PH_TAU * k * part->half_width);
  }

  // What is only rounding error is zero, and has no phase.
  const double noise = ROUNDING * shaped->peak;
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
    const PhSegment* const part = &shaped->segments[i];
    for (int n = 0; n < part->rule->count; ++n) {
      const double time = part->middle + part->half_width * part->rule->x[n];
      const double rest =
        part->values[n] - dc - creal(fundamental * ph_cis(PH_TAU * time));
      sum += part->half_width * part->rule->weight[n] * rest * rest;
    }
  }
  return 2.0 * sum;
}
