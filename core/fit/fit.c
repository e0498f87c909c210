#include "core/fit/fit.h"

#include "core/controls/controls.h"
#include "core/controls/settings.h"
#include "core/math/constants.h"

#include <math.h>

/// What converting a level to a ratio and back may change it by.
#define ROUNDING_DB 1e-9

/// A corner leaves more than the rounding of a 16-bit file could, which is -90
/// dB, and is no more than 50 dB under the distortion.
#define CORNER_SHARE_OF_TOTAL 1e-9
#define CORNER_SHARE_OF_DISTORTION 1e-5

double
ph_fit_eval(const PhFit* fit, double input)
{
  const double x = ph_clamp(input * ph_from_db(fit->path.drive_db), -1.0, 1.0);
  return ph_from_db(fit->path.gain_db) * ph_poly_eval(&fit->path.curve, x);
}

bool
ph_fit_reaches(double peak)
{
  const double peak_db = ph_to_db(peak);
  return peak_db > PH_FIT_MIN_PEAK_DB - ROUNDING_DB &&
         peak_db < PH_FIT_MAX_PEAK_DB + ROUNDING_DB;
}

void
ph_fit_start(PhFit* fit)
{
  *fit = (PhFit){.path = ph_path_default(),
                 .from_db = (double)NAN,
                 .to_db = (double)NAN,
                 .delay_frames = (double)NAN,
                 .freq_hz = (double)NAN,
                 .held_out.esr = (double)NAN};
  for (int i = 0; i < PH_FIT_POINTS; ++i) {
    fit->points[i].input = (double)NAN;
  }
}

// Each narrow range of inputs has a place, so rare peaks are shown too. Offer n
// takes the place with a chance of 1 in n, so all of the span is shown alike.
void
ph_fit_add_point(PhFit* fit, double input, double residual)
{
  const double place = 0.5 * (input / fit->peak + 1.0) * PH_FIT_POINTS;
  PhFitPoint* const point =
    &fit->points[(int)ph_clamp(place, 0.0, PH_FIT_POINTS - 1)];
  const unsigned offers = ++point->offers;
  const double dice = fmod(1e3 * fabs(place) + 0.6180339887 * offers, 1.0);
  if (dice * offers < 1.0) {
    *point = (PhFitPoint){input, residual, offers};
  }
}

void
ph_fit_find_corner(PhFit* fit, double beyond, double distortion, double total)
{
  fit->beyond = sqrt(beyond / total);
  fit->corner = beyond > CORNER_SHARE_OF_TOTAL * total &&
                beyond > CORNER_SHARE_OF_DISTORTION * distortion;
}

void
ph_fit_finish(PhFit* fit,
              const PhExpansion* curve,
              const PhCurveEstimate* estimate)
{
  // The largest term becomes ±1, which is well inside the controls' range.
  double largest = 0.0;
  for (int n = 1; n <= curve->degree; ++n) {
    largest = fmax(largest, fabs(curve->c[n]));
  }
  const PhControl* const control = ph_input_control(PH_IN_GAIN);
  const double gain_db = ph_to_db(largest);
  fit->path.drive_db = 0.0 - round(1e9 * ph_to_db(fit->peak)) / 1e9;
  fit->path.gain_db =
    ph_clamp(gain_db, (double)control->min, (double)control->max);

  const double gain =
    fit->path.gain_db == gain_db ? largest : ph_from_db(fit->path.gain_db);
  fit->degree = curve->degree;
  fit->path.curve = (PhPoly){PH_BASIS_CHEBYSHEV, {0.0}};
  for (int n = 0; n <= curve->degree; ++n) {
    fit->path.curve.c[n] = curve->c[n] / gain;
  }

  if (fit->memory == PH_MEMORY_NONE) {
    ph_expansion_range(curve, estimate, &fit->from_db, &fit->to_db);
    fit->from_db -= fit->path.drive_db;
    fit->to_db -= fit->path.drive_db;
  }
}
