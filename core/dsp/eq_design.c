#include "core/dsp/eq_design.h"

#include "core/math/constants.h"

#include <math.h>

/*
   A filter's squared magnitude is a rational function of x², where x is π times
   the frequency over the rate, if it is analog, and of t = tan²(x) if it is
   digital. The bilinear transform takes x² as t. This design takes it as

     W·t / (1 + C1·t) + (1 - W)·t / (1 + C2·t),

   a minimax fit that puts no frequency up to 0.36 of the rate more than 0.013%
   off. Each analog pole or zero then gives two digital ones.
*/
#define W 0.79778541
#define C1 0.78183285
#define C2 0.19672149

bool
ph_eq_is_flat(const PhEqSpec* eq)
{
  for (int b = 0; b < PH_EQ_BANDS; ++b) {
    if (!ph_eq_band_is_flat(&eq->bands[b])) {
      return false;
    }
  }
  return true;
}

double complex
ph_biquad_response(const PhBiquad* biquad, double x)
{
  const double* const n = biquad->n;
  const double* const d = biquad->d;
  const double complex below = ph_complex(d[0] - d[2] * x * x, d[1] * x);
  return ph_complex(n[0] - n[2] * x * x, n[1] * x) * conj(below) /
         ph_norm(below);
}

PhBiquad
ph_eq_band_analog(PhEqBandId id, const PhEqBand* band)
{
  const double f = band->freq_hz;
  const double width = f / band->q;
  if (id == PH_EQ_HIGH_PASS || id == PH_EQ_LOW_PASS) {
    const int order = band->slope_db / 6;
    const PhBiquad orders[] = {{{0.0}, {1.0, 0.0, 0.0}},
                               {{0.0}, {f, 1.0, 0.0}},
                               {{0.0}, {f * f, width, 1.0}}};
    PhBiquad pass = orders[order];
    const int kept = id == PH_EQ_HIGH_PASS ? order : 0;
    pass.n[kept] = pass.d[kept];
    return pass;
  }

  const double a = ph_from_db(0.5 * band->gain_db);
  const double middle = sqrt(a) * width;
  switch (id) {
  case PH_EQ_LOW_SHELF:
    return (PhBiquad){{a * a * f * f, a * middle, a}, {f * f, middle, a}};
  case PH_EQ_HIGH_SHELF:
    return (PhBiquad){{a * f * f, a * middle, a * a}, {a * f * f, middle, 1.0}};
  default:
    return (PhBiquad){{f * f, width * a, 1.0}, {f * f, width / a, 1.0}};
  }
}

/**
   Maps an analog factor p + q·s to √gain·(v + roots[0])·(v + roots[1]), given
   p² and q². Returns the gain. The root that stands for the analog one is
   first.
*/
static double complex
map_factor(double complex p2, double complex q2, double complex roots[2])
{
  // The squared magnitude is p² + b·t + a·t², over a common denominator.
  const double complex a = q2 * (W * C2 + (1.0 - W) * C1) + p2 * (C1 * C2);
  const double complex b = q2 + p2 * (C1 + C2);
  const double complex half =
    0.5 * b * (1.0 + csqrt(1.0 - 4.0 * a * p2 / (b * b)));
  roots[0] = csqrt(p2 / half);
  roots[1] = csqrt(half / a);
  return a;
}

/// Maps a quadratic in s/2π to two in the digital variable.
static void
map_quadratic(const double c[3],
              double rate_hz,
              double first[3],
              double second[3])
{
  const double c0 = c[0];
  const double c1 = c[1] * rate_hz / PH_PI;
  const double c2 = c[2] * pow(rate_hz / PH_PI, 2.0);

  // It is (h + c2·s)·(c0/h + s), or for h = 0 the square of √c0 + √c2·s.
  const double complex h = 0.5 * (c1 + csqrt(c1 * c1 - 4.0 * c0 * c2));
  double complex x[2];
  double complex y[2];
  const double complex gain =
    h == 0.0
      ? map_factor(c0, c2, x) * map_factor(c0, c2, y)
      : map_factor(h * h, c2 * c2, x) * map_factor(c0 * c0 / (h * h), 1.0, y);

  for (int i = 0; i < PH_EQ_BAND_SECTIONS; ++i) {
    double* const to = i == 0 ? first : second;
    to[2] = i == 0 ? sqrt(creal(gain)) : 1.0;
    to[1] = to[2] * creal(x[i] + y[i]);
    to[0] = to[2] * creal(x[i] * y[i]);
  }
}

void
ph_eq_band_digital(PhEqBandId id,
                   const PhEqBand* band,
                   double rate_hz,
                   PhBiquad sections[PH_EQ_BAND_SECTIONS])
{
  const PhBiquad analog = ph_eq_band_analog(id, band);
  map_quadratic(analog.n, rate_hz, sections[0].n, sections[1].n);
  map_quadratic(analog.d, rate_hz, sections[0].d, sections[1].d);
}

PhEqDesign
ph_eq_design(const PhEqSpec* eq, double rate_hz)
{
  PhEqDesign design = {0};
  for (int b = 0; b < PH_EQ_BANDS; ++b) {
    if (!ph_eq_band_is_flat(&eq->bands[b])) {
      ph_eq_band_digital((PhEqBandId)b, &eq->bands[b], rate_hz,
                         &design.sections[design.count]);
      design.count += PH_EQ_BAND_SECTIONS;
    }
  }
  return design;
}

double complex
ph_eq_response(const PhEqDesign* design, double freq)
{
  const double x = design->count > 0 ? tan(PH_PI * freq) : 0.0;
  double complex response = 1.0;
  for (int i = 0; i < design->count; ++i) {
    response *= ph_biquad_response(&design->sections[i], x);
  }
  return response;
}

double complex
ph_eq_analog_response(const PhEqSpec* eq, double freq_hz)
{
  double complex response = 1.0;
  for (int b = 0; b < PH_EQ_BANDS; ++b) {
    if (!ph_eq_band_is_flat(&eq->bands[b])) {
      const PhBiquad analog = ph_eq_band_analog((PhEqBandId)b, &eq->bands[b]);
      response *= ph_biquad_response(&analog, freq_hz);
    }
  }
  return response;
}

double
ph_eq_time_constant(const PhEqSpec* eq)
{
  double slowest = 0.0;
  for (int b = 0; b < PH_EQ_BANDS; ++b) {
    if (!ph_eq_band_is_flat(&eq->bands[b])) {
      const PhBiquad analog = ph_eq_band_analog((PhEqBandId)b, &eq->bands[b]);
      const double* const d = analog.d;
      const double complex pole_hz =
        2.0 * d[0] / (d[1] + csqrt(d[1] * d[1] - 4.0 * d[0] * d[2]));
      slowest = fmax(slowest, 1.0 / (PH_TAU * creal(pole_hz)));
    }
  }
  return slowest;
}
