#include "tests/core/quadrature.h"

#include "core/math/constants.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MAX_BREAKS 80
#define STATES PH_MAX_FILTER_ORDER

/// One period, from -0.5 to 0.5, cut where it is not smooth.
typedef struct {
  PhTone tone;
  PhPoly curve;
  double peak; ///< Of a polynomial wave's shape
  int count;
  double breaks[MAX_BREAKS];
} Period;

PhPoly
random_poly(TestRandom* random, PhBasis basis, int degree, double size)
{
  PhPoly poly = {basis, {0.0}};
  for (int n = 0; n <= degree; ++n) {
    poly.c[n] = test_uniform(random, -size, size);
  }
  return poly;
}

double
plain_curve(const PhPoly* curve, double x)
{
  const double angle = curve->basis == PH_BASIS_POWER ? 0.0 : acos(x);
  double sum = 0.0;
  double power = 1.0;
  for (int n = 0; n < PH_TERMS; ++n) {
    if (curve->c[n] != 0.0) {
      sum +=
        curve->c[n] * (curve->basis == PH_BASIS_POWER ? power : cos(n * angle));
    }
    power *= x;
  }
  return sum;
}

/// The wave at `t`, on the side of any jump that `inside` is on.
static double
wave_at(const Period* period, double t, double inside)
{
  const PhTone* const tone = &period->tone;
  switch (tone->wave) {
  case PH_WAVE_SQUARE:
    return fabs(inside) < 0.25 ? 1.0 : -1.0;
  case PH_WAVE_TRIANGLE:
    return 1.0 - 4.0 * fabs(t);
  case PH_WAVE_SAW:
    return 2.0 * t;
  case PH_WAVE_PULSE:
    return fabs(inside) < 0.5 * tone->duty ? 1.0 : -1.0;
  case PH_WAVE_POLY:
    return plain_curve(&tone->shape, ph_clamp(2.0 * t, -1.0, 1.0)) /
           period->peak;
  default:
    return cos(PH_TAU * t);
  }
}

static double
output_at(const Period* period, double t, double inside)
{
  const double x = period->tone.amplitude * wave_at(period, t, inside);
  return plain_curve(&period->curve, ph_clamp(x, -1.0, 1.0));
}

static double
scan_peak(const PhPoly* shape)
{
  double best = 0.0;
  double peak = 0.0;
  double span = 1.0;
  for (int zoom = 0; zoom < 3; ++zoom) {
    const double centre = best;
    for (int i = -2000; i <= 2000; ++i) {
      const double x = ph_clamp(centre + span * i / 2000.0, -1.0, 1.0);
      if (fabs(plain_curve(shape, x)) > peak) {
        peak = fabs(plain_curve(shape, x));
        best = x;
      }
    }
    span /= 1000.0;
  }
  return peak;
}

/// Which smooth part `t` is in: it changes at every jump, corner and limit.
static int
region(const Period* period, double t)
{
  const double x = period->tone.amplitude * wave_at(period, t, t);
  const bool jumps =
    period->tone.wave == PH_WAVE_SQUARE || period->tone.wave == PH_WAVE_PULSE;
  return (t < 0.0) + 2 * (x > 1.0) + 4 * (x < -1.0) + 8 * (jumps && x > 0.0);
}

static Period
cut_period(const PhTone* tone, const PhPoly* curve)
{
  const int steps = 20001;
  Period period = {*tone, *curve, scan_peak(&tone->shape), 1, {-0.5}};
  for (int i = 0; i < steps; ++i) {
    double low = (double)i / steps - 0.5;
    double high = (i + 1.0) / steps - 0.5;
    const int before = region(&period, low);
    if (before != region(&period, high)) {
      for (int halving = 0; halving < 50; ++halving) {
        const double middle = 0.5 * (low + high);
        *(region(&period, middle) == before ? &low : &high) = middle;
      }
      period.breaks[period.count++] = high;
    }
  }
  period.breaks[period.count] = 0.5;
  return period;
}

/// The weight of point `i` of `steps`, a multiple of 4, on a unit interval.
static double
boole(int i, int steps)
{
  static const double weights[] = {28.0, 64.0, 24.0, 64.0};
  return (i == 0 || i == steps ? 14.0 : weights[i % 4]) / (45.0 * steps);
}

void
quadrature_harmonics(const PhTone* tone,
                     const PhPoly* curve,
                     int count,
                     double complex* harmonics)
{
  const int steps = 6000;
  const Period period = cut_period(tone, curve);
  memset(harmonics, 0, (size_t)(count + 1) * sizeof *harmonics);
  for (int part = 0; part < period.count; ++part) {
    const double start = period.breaks[part];
    const double width = period.breaks[part + 1] - start;
    for (int i = 0; i <= steps; ++i) {
      const double t = start + width * i / steps;
      const double complex turn = ph_cis(tone->phase_rad - PH_TAU * t);
      double complex term =
        width * boole(i, steps) * output_at(&period, t, start + 0.5 * width);
      for (int k = 0; k <= count; ++k) {
        harmonics[k] += k == 0 ? term : 2.0 * term;
        term *= turn;
      }
    }
  }
}

/// An analog filter as a cascade of complex one-pole sections.
typedef struct {
  bool bandpass;
  int order;
  double complex poles[STATES]; ///< In radians a period
  double complex state[STATES];
} Analog;

static Analog
make_analog(const PhFilterSpec* spec, double freq_hz)
{
  const double omega = PH_TAU * spec->freq_hz / freq_hz;
  Analog analog = {.bandpass = spec->type == PH_FILTER_BANDPASS};
  if (analog.bandpass) {
    const double complex root = csqrt(0.25 / (spec->q * spec->q) - 1.0);
    analog.order = 2;
    analog.poles[0] = omega * (-0.5 / spec->q + root);
    analog.poles[1] = omega * (-0.5 / spec->q - root);
  } else if (spec->type == PH_FILTER_LOWPASS) {
    analog.order = spec->order;
    for (int j = 0; j < spec->order; ++j) {
      analog.poles[j] = omega * ph_cis(PH_PI * (0.5 + (j + 0.5) / spec->order));
    }
  }
  return analog;
}

/// One classical Runge-Kutta step, given the input at its start, middle and
/// end.
static void
advance(Analog* analog, const double in[3], double h)
{
  static const double reach[] = {0.0, 0.5, 0.5, 1.0};
  double complex slope[STATES] = {0.0};
  double complex sum[STATES] = {0.0};
  for (int stage = 0; stage < 4; ++stage) {
    double complex drive = in[(stage + 1) / 2];
    for (int j = 0; j < analog->order; ++j) {
      const double complex here =
        analog->state[j] + reach[stage] * h * slope[j];
      slope[j] = analog->poles[j] * (here - drive);
      sum[j] += (stage % 3 == 0 ? 1.0 : 2.0) * slope[j];
      drive = here;
    }
  }
  for (int j = 0; j < analog->order; ++j) {
    analog->state[j] += h / 6.0 * sum[j];
  }
}

/// The output, to any scale. A band-pass is a resonant low-pass's slope.
static double
analog_output(const Analog* analog, double in)
{
  if (analog->bandpass) {
    return creal(analog->poles[1] * (analog->state[1] - analog->state[0]));
  }
  return analog->order > 0 ? creal(analog->state[analog->order - 1]) : in;
}

typedef struct {
  double t;
  double weight;
  double step; ///< To the next point; 0 at the end of a part
  double in[3];
  double out;
} Point;

static int
list_points(const Period* period, Point* points)
{
  int count = 0;
  for (int part = 0; part < period->count; ++part) {
    const double start = period->breaks[part];
    const double width = period->breaks[part + 1] - start;
    const int steps = 4 * (150 + (int)(1500.0 * width));
    for (int i = 0; i <= steps; ++i) {
      Point* const point = &points[count++];
      point->t = start + width * i / steps;
      point->weight = width * boole(i, steps);
      point->step = i < steps ? width / steps : 0.0;
      for (int j = 0; j < 3; ++j) {
        point->in[j] = output_at(period, point->t + 0.5 * j * point->step,
                                 start + 0.5 * width);
      }
    }
  }
  return count;
}

double
quadrature_thd(const PhTone* tone, const PhPath* path)
{
  PhTone driven = *tone;
  driven.amplitude *= pow(10.0, path->drive_db / 20.0);
  const Period period = cut_period(&driven, &path->curve);
  Point* const points = calloc(6000 + 601 * MAX_BREAKS, sizeof *points);
  if (!points) {
    abort();
  }
  const int count = list_points(&period, points);

  Analog analog = make_analog(&path->filter, tone->freq_hz);
  int periods = 1;
  for (int j = 0; j < analog.order; ++j) {
    periods = (int)fmax(periods, 2.0 - 30.0 / creal(analog.poles[j]));
  }
  for (int pass = 0; pass < periods; ++pass) {
    for (int i = 0; i < count; ++i) {
      points[i].out = analog_output(&analog, points[i].in[0]);
      advance(&analog, points[i].in, points[i].step);
    }
  }

  double dc = 0.0;
  double complex first = 0.0;
  for (int i = 0; i < count; ++i) {
    dc += points[i].weight * points[i].out;
    first +=
      2.0 * points[i].weight * points[i].out * ph_cis(-PH_TAU * points[i].t);
  }
  double rest = 0.0;
  for (int i = 0; i < count; ++i) {
    const double fitted = dc + creal(first * ph_cis(PH_TAU * points[i].t));
    rest += 2.0 * points[i].weight * pow(points[i].out - fitted, 2.0);
  }
  free(points);
  return sqrt(rest) / cabs(first);
}
