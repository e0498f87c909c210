#include "core/math/pulse.h"

#include "core/math/constants.h"
#include "core/math/legendre.h"
#include "core/math/line_search.h"

#include <math.h>
#include <stdbool.h>

/// The transform is scanned in steps far finer than a lobe, which is about π
/// wide. Up to degree 16, the highest sidelobe lies well inside the scan.
#define SCAN_STEP 0.01
#define SCAN_STEPS 20000

/// Frequencies are refined to this, which is near the resolution of a double.
#define FREQ_TOLERANCE 1e-13

/// A dip is a null if it is this far under the transform one step away.
#define NULL_DEPTH 1e-8

/// The scan misses a lobe's top by less than 1%, so no lower one is refined.
#define NEARLY_HIGHEST 0.99

/// Under these shares of the coefficients' sum, a value is only rounding error.
#define ZERO_AT_ENDS 1e-12
#define ZERO_DC 1e-14

static PhPoly
as_poly(const PhPulse* pulse)
{
  return pulse->kind == PH_PULSE_POLY ? pulse->poly
                                      : (PhPoly){PH_BASIS_POWER, {1.0}};
}

double
ph_pulse_eval(const PhPulse* pulse, double x)
{
  const PhPoly poly = as_poly(pulse);
  return pulse->kind == PH_PULSE_HANN ? 0.5 + 0.5 * cos(PH_PI * x)
                                      : ph_poly_eval(&poly, x);
}

static double
sinc(double x)
{
  return x == 0.0 ? 1.0 : sin(x) / x;
}

double complex
ph_pulse_transform(const PhPulse* pulse, double freq)
{
  if (pulse->kind == PH_PULSE_HANN) {
    return sinc(freq) + 0.5 * (sinc(freq - PH_PI) + sinc(freq + PH_PI));
  }

  const PhPoly poly = as_poly(pulse);
  PhLegendre series;
  ph_legendre_from_poly(&series, &poly);
  const double complex value = ph_legendre_transform(&series, fabs(freq));
  return freq < 0.0 ? conj(value) : value;
}

static double
magnitude(const PhPulse* pulse, double freq)
{
  return cabs(ph_pulse_transform(pulse, freq));
}

/// Where the magnitude first falls to `level`.
static double
first_fall(const PhPulse* pulse, double level)
{
  int step = 1;
  while (magnitude(pulse, step * SCAN_STEP) > level) {
    if (++step > SCAN_STEPS) {
      return (double)NAN;
    }
  }

  double low = (step - 1) * SCAN_STEP;
  double high = step * SCAN_STEP;
  while (high - low > FREQ_TOLERANCE) {
    const double middle = 0.5 * (low + high);
    *(magnitude(pulse, middle) > level ? &low : &high) = middle;
  }
  return high;
}

static double
dip_objective(void* pulse, double freq)
{
  return magnitude(pulse, freq);
}

static double
peak_objective(void* pulse, double freq)
{
  return -magnitude(pulse, freq);
}

/// The objective's minimum within a scan step of `freq`.
static double
refine(PhObjective objective, PhPulse pulse, double freq)
{
  return ph_line_search(objective, &pulse, freq - SCAN_STEP, freq + SCAN_STEP,
                        FREQ_TOLERANCE);
}

static void
find_lobes(const PhPulse* pulse, PhPulseFigures* figures)
{
  bool past_dip = false;
  double highest = 0.0;
  double before = magnitude(pulse, 0.0);
  double here = magnitude(pulse, SCAN_STEP);
  for (int step = 1; step < SCAN_STEPS; ++step) {
    const double freq = step * SCAN_STEP;
    const double after = magnitude(pulse, freq + SCAN_STEP);
    if (here < before && here <= after && isnan(figures->first_null)) {
      const double dip = refine(dip_objective, *pulse, freq);
      if (magnitude(pulse, dip) < NULL_DEPTH * fmax(before, after)) {
        figures->first_null = dip;
      }
      past_dip = true;
    } else if (past_dip && here > before && here >= after &&
               here > NEARLY_HIGHEST * highest) {
      highest =
        fmax(highest, magnitude(pulse, refine(peak_objective, *pulse, freq)));
    }
    before = here;
    here = after;
  }

  if (highest > 0.0) {
    figures->sidelobe_db = ph_to_db(highest / fabs(figures->dc));
  }
}

static double
coefficient_size(const PhPoly* poly)
{
  double size = 0.0;
  for (int n = 0; n < PH_TERMS; ++n) {
    size += fabs(poly->c[n]);
  }
  return size;
}

/// Each derivative that is zero at both ends adds 20 dB a decade.
static double
rolloff(const PhPulse* pulse)
{
  if (pulse->kind == PH_PULSE_HANN) {
    return 60.0; // Its second derivative is the first to jump
  }

  PhPoly poly = as_poly(pulse);
  for (int order = 0; order < PH_TERMS; ++order) {
    const double ends =
      fabs(ph_poly_eval(&poly, -1.0)) + fabs(ph_poly_eval(&poly, 1.0));
    if (ends > ZERO_AT_ENDS * coefficient_size(&poly)) {
      return 20.0 * (order + 1);
    }
    poly = ph_poly_derivative(&poly);
  }
  return (double)NAN;
}

PhPulseFigures
ph_pulse_figures(const PhPulse* pulse)
{
  const double none = (double)NAN;
  const double dc = creal(ph_pulse_transform(pulse, 0.0));
  const PhPoly poly = as_poly(pulse);
  PhPulseFigures figures = {0.0, none, none, none, none, rolloff(pulse)};
  if (fabs(dc) > ZERO_DC * coefficient_size(&poly)) {
    figures.dc = dc;
    figures.half_power = first_fall(pulse, fabs(dc) * sqrt(0.5));
    figures.half_amplitude = first_fall(pulse, fabs(dc) * 0.5);
    find_lobes(pulse, &figures);
  }
  return figures;
}
