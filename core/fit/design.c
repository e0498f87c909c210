#include "core/fit/design.h"

#include "core/controls/controls.h"
#include "core/math/constants.h"
#include "core/math/etap.h"
#include "core/math/line_search.h"

#include <float.h>
#include <math.h>

#define DRIVE_STEPS 384

static bool
in_range(PhInput input, double value)
{
  const PhControl* const control = ph_input_control(input);
  return value >= (double)control->min && value <= (double)control->max;
}

bool
ph_path_fits_controls(const PhPath* path)
{
  bool fits = in_range(PH_IN_DRIVE, path->drive_db) &&
              in_range(PH_IN_GAIN, path->gain_db);
  for (int n = 0; n < PH_TERMS; ++n) {
    fits = fits && in_range((PhInput)(PH_IN_C0 + n), path->curve.c[n]);
  }
  return fits;
}

/// Rounding moves each coefficient by a share of its size. Far below the limit
/// large coefficients cancel, and that error could swamp a harmonic. So could
/// the noise from rounding their sum, of which about 3% lands on each.
static bool
survives_rounding(const PhPoly* curve, double amplitude)
{
  double complex exact[PH_TERMS];
  ph_etap(curve, amplitude, 0.0, exact);

  double errors[PH_TERMS] = {0.0};
  for (int n = 1; n < PH_TERMS; ++n) {
    PhPoly term = {PH_BASIS_CHEBYSHEV, {0.0}};
    term.c[n] = curve->c[n];
    term = ph_poly_scale_input(&term, amplitude);
    for (int k = 1; k <= n; ++k) {
      errors[k] += (double)FLT_EPSILON * fabs(term.c[k]);
    }
  }

  double sum = 0.0;
  for (int n = 0; n < PH_TERMS; ++n) {
    sum += fabs(curve->c[n]) * (n % 2 == 0 ? 1.0 : fmin(1.0, n * amplitude));
  }
  const double noise =
    0.03 * (double)FLT_EPSILON * fmax(0.0, sum - 2.0 * cabs(exact[1]));

  // 0.001 dB of each harmonic; for one not asked for, -140 dBc.
  const double unheard = 1e-7 * cabs(exact[1]);
  bool survives = true;
  for (int k = 1; k < PH_TERMS; ++k) {
    const double size = cabs(exact[k]);
    survives =
      survives && (size > 0.01 * unheard ? errors[k] + noise <= 1e-4 * size
                                         : errors[k] <= unheard);
  }
  return survives;
}

bool
ph_design_curve(PhPath* path,
                const double harmonics[PH_TERMS],
                double amplitude)
{
  const double most_db = (double)ph_input_control(PH_IN_DRIVE)->max;
  // Quarters of a dB lose nothing in a control's single precision.
  const double full_db = floor(1e-9 - 4.0 * ph_to_db(amplitude)) / 4.0;
  for (int step = 0; step <= (int)most_db; ++step) {
    path->drive_db = fmin(step, full_db) + 0.0;
    path->gain_db = 0.0 - path->drive_db;

    const double drive = ph_from_db(path->drive_db);
    const double driven = fmin(1.0, amplitude * drive);
    const PhPoly curve =
      ph_etap_inverse(harmonics, (PhBiasedSine){driven, 0.0});
    path->curve = ph_poly_scale_output(&curve, drive);
    if (ph_path_fits_controls(path) &&
        (step >= full_db || survives_rounding(&path->curve, driven))) {
      return true;
    }
  }
  return false;
}

// Single precision puts the level at the curve off by a part in 10⁷, and each
// harmonic n then spills 2n times that into the lower ones of its parity.
bool
ph_design_is_fragile(const double harmonics[PH_TERMS], int k)
{
  double spill = 0.0;
  for (int n = k + 2; n < PH_TERMS; n += 2) {
    spill += 2e-7 * n * fabs(harmonics[n]);
  }
  return fabs(harmonics[k]) < fmax(1e3 * spill, 0.999e-6 * fabs(harmonics[1]));
}

void
ph_design_compensate(double harmonics[PH_TERMS],
                     const PhPredictor* predictor,
                     const PhPath* path,
                     double freq_hz)
{
  for (int k = 1; k < PH_TERMS; ++k) {
    if (harmonics[k] != 0.0) {
      harmonics[k] /=
        cabs(ph_predictor_response(predictor, path, k * freq_hz).after);
    }
  }
}

typedef struct {
  PhPredictor* predictor;
  const PhTone* tone;
  PhPath path;
  double target;
  double sign; ///< -1 turns a search for a minimum into one for a maximum
  PhDrives drives;
} Search;

/// How far the THD at a drive is above the target, as a natural logarithm.
static double
excess(Search* search, double drive_db)
{
  search->path.drive_db = drive_db;
  const double thd =
    ph_predictor_run(search->predictor, search->tone, &search->path)
      ->predicted.thd;
  search->drives.least_thd = fmin(search->drives.least_thd, thd);
  search->drives.most_thd = fmax(search->drives.most_thd, thd);
  return isnan(thd) ? 100.0 : log(fmax(thd, 1e-30) / search->target);
}

static double
signed_excess(void* context, double drive_db)
{
  Search* const search = context;
  return search->sign * excess(search, drive_db);
}

/// Keeps the drive between two that are on either side of the target.
static void
bisect(Search* search, double low_db, double high_db)
{
  const bool rising = excess(search, low_db) < 0.0;
  for (int halving = 0; halving < 40; ++halving) {
    const double middle = 0.5 * (low_db + high_db);
    if ((excess(search, middle) < 0.0) == rising) {
      low_db = middle;
    } else {
      high_db = middle;
    }
  }

  // Where the fundamental appears from nothing, THD jumps past the target.
  PhDrives* const drives = &search->drives;
  if (drives->count < PH_MAX_DRIVES && fabs(excess(search, high_db)) < 1e-4) {
    drives->drives_db[drives->count++] = high_db;
  }
}

PhDrives
ph_design_drive(PhPredictor* predictor,
                const PhTone* tone,
                const PhPath* path,
                double thd)
{
  const PhControl* const control = ph_input_control(PH_IN_DRIVE);
  const double step = (double)(control->max - control->min) / DRIVE_STEPS;
  Search search = {predictor, tone, *path,
                   thd,       1.0,  {0, {0.0}, (double)NAN, (double)NAN}};

  double drives[DRIVE_STEPS + 1];
  double values[DRIVE_STEPS + 1];
  for (int i = 0; i <= DRIVE_STEPS; ++i) {
    drives[i] = (double)control->min + i * step;
    values[i] = excess(&search, drives[i]);
  }

  // A narrow dip or peak can cross the target between two steps, so each
  // turning point moves to its true place.
  for (int i = 1; i < DRIVE_STEPS; ++i) {
    const double rise = values[i] - values[i - 1];
    const double next = values[i + 1] - values[i];
    if (rise * next < 0.0 && fabs(rise - next) > 1e-6) {
      search.sign = rise < 0.0 ? 1.0 : -1.0;
      drives[i] = ph_search_minimum(signed_excess, &search, drives[i - 1],
                                    drives[i + 1], 1e-9);
      values[i] = excess(&search, drives[i]);
    }
  }

  for (int i = 0; i < DRIVE_STEPS; ++i) {
    if ((values[i] < 0.0) != (values[i + 1] < 0.0)) {
      bisect(&search, drives[i], drives[i + 1]);
    }
  }
  return search.drives;
}
