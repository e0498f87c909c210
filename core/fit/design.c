#include "core/fit/design.h"

#include "core/controls/controls.h"
#include "core/math/constants.h"
#include "core/math/etap.h"
#include "core/math/limit.h"
#include "core/math/line_search.h"

#include <float.h>
#include <math.h>

/// The search for a THD scans the drive's range in quarters of a dB.
#define DRIVE_STEPS 384

/// The share of the noise from rounding a sum that lands on one harmonic.
#define NOISE_SHARE 0.03

/// Rounding may move a harmonic by 0.001 dB, and make others at -140 dBc.
#define HARMONIC_ERROR 1e-4
#define UNHEARD 1e-7

/// The passes that correct a design by its prediction, and the relative error
/// at which they stop.
#define CORRECTIONS 40
#define CORRECT 1e-7

/// THD that is this near the target, in nepers, has met it.
#define THD_ERROR 1e-4

/// Stands for the logarithm where THD is undefined, and so counts as too high.
#define UNDEFINED_EXCESS 100.0

/// A turning point is found to within this many dB, and a crossing by this many
/// halvings of a step.
#define TURN_TOLERANCE_DB 1e-9
#define HALVINGS 40

/// A turning point of THD that is shallower than this, in nepers, is rounding.
#define LEAST_TURN 1e-6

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
/// the noise from rounding their sum.
static bool
survives_rounding(const PhPoly* curve, PhBiasedSine sine)
{
  double exact[PH_TERMS];
  ph_etap_signed(curve, sine, exact);

  double errors[PH_TERMS] = {0.0};
  for (int n = 1; n < PH_TERMS; ++n) {
    PhPoly term = {PH_BASIS_CHEBYSHEV, {0.0}};
    term.c[n] = curve->c[n];
    term = ph_poly_map_input(&term, sine.amplitude, sine.offset);
    for (int k = 1; k <= n; ++k) {
      errors[k] += (double)FLT_EPSILON * fabs(term.c[k]);
    }
  }

  double sum = 0.0;
  for (int n = 0; n < PH_TERMS; ++n) {
    sum +=
      fabs(curve->c[n]) *
      (n % 2 == 0 ? 1.0 : fmin(1.0, n * (sine.amplitude + fabs(sine.offset))));
  }
  const double noise =
    NOISE_SHARE * (double)FLT_EPSILON * fmax(0.0, sum - 2.0 * fabs(exact[1]));

  const double unheard = UNHEARD * fabs(exact[1]);
  bool survives = true;
  for (int k = 1; k < PH_TERMS; ++k) {
    const double size = fabs(exact[k]);
    survives = survives && (size > 0.01 * unheard
                              ? errors[k] + noise <= HARMONIC_ERROR * size
                              : errors[k] <= unheard);
  }
  return survives;
}

/// Sets the curve, and perhaps the drive, to give `harmonics` at its output.
static bool
place_curve(const PhPredictor* predictor,
            const PhHarmonicGoal* goal,
            const double harmonics[PH_TERMS],
            PhPath* path)
{
  // A moving bias reaches `follow` times the peak at most. Quarters of a dB
  // lose nothing in a control's single precision.
  const PhPath start = *path;
  const double room =
    (PH_LIMIT - fabs(start.bias.fixed)) / (1.0 + fabs(start.bias.follow));
  const double level =
    ph_predictor_sine(predictor, path, goal->amplitude, goal->freq_hz)
      .amplitude;
  const double most_db =
    goal->keep_drive
      ? 0.0
      : floor(4.0 * ph_to_db(PH_CLIP_LEVEL * room / level)) / 4.0;

  // Where the curve alone is heard, it keeps its slope and the gain undoes the
  // drive. Elsewhere that would upset the balance, so the curve undoes it.
  const bool alone = start.mix == 1.0 && start.clean == 0.0 && !start.auto_gain;
  for (int step = 0; step <= (int)ph_input_control(PH_IN_DRIVE)->max; ++step) {
    const double added_db = fmin(step, most_db);
    path->drive_db = start.drive_db + added_db;
    path->gain_db = start.gain_db - (alone ? added_db : 0.0);

    const PhBiasedSine sine =
      ph_predictor_sine(predictor, path, goal->amplitude, goal->freq_hz);
    const PhPoly curve = ph_etap_inverse(harmonics, sine);
    path->curve =
      ph_poly_scale_output(&curve, ph_from_db(start.gain_db - path->gain_db));
    if (ph_path_fits_controls(path) &&
        (step >= most_db || survives_rounding(&path->curve, sine))) {
      return sine.amplitude + fabs(sine.offset) <= PH_CLIP_LEVEL;
    }
  }
  return false;
}

/// Finds what must leave the curve for `ratios` to reach the output.
static void
undo_output_stages(const PhPredictor* predictor,
                   const PhHarmonicGoal* goal,
                   const PhPath* path,
                   double auto_gain,
                   double harmonics[PH_TERMS])
{
  const PhPath bare = {
    .oversampling = path->oversampling, .dc_block = path->dc_block, .mix = 1.0};
  const PhPathResponse loss =
    ph_predictor_response(predictor, &bare, goal->freq_hz);
  const PhPathResponse first =
    ph_predictor_response(predictor, path, goal->freq_hz);
  const double complex straight =
    goal->amplitude * first.before / cabs(loss.before * loss.after);
  const double fundamental =
    cabs(auto_gain * (first.after * straight + first.clean * goal->amplitude) +
         first.dry * goal->amplitude);

  harmonics[0] = 0.0;
  harmonics[1] = cabs(straight);
  for (int k = 2; k < PH_TERMS; ++k) {
    const double gain =
      auto_gain *
      cabs(ph_predictor_response(predictor, path, k * goal->freq_hz).after);
    harmonics[k] =
      goal->ratios[k] != 0.0 ? goal->ratios[k] * fundamental / gain : 0.0;
  }
}

// Auto gain and a moving bias's ripple depend on the curve in turn. With those,
// each pass corrects its request by what the last one's prediction missed.
bool
ph_design_harmonics(PhPredictor* predictor,
                    const PhHarmonicGoal* goal,
                    PhPath* path)
{
  PhTone tone = ph_tone_default();
  tone.amplitude = goal->amplitude;
  tone.freq_hz = goal->freq_hz;

  const PhPath start = *path;
  PhHarmonicGoal request = *goal;
  double auto_gain = 1.0;
  double least_error = HUGE_VAL;
  for (int pass = 0; pass < CORRECTIONS && least_error > CORRECT; ++pass) {
    PhPath trial = start;
    double harmonics[PH_TERMS];
    undo_output_stages(predictor, &request, &trial, auto_gain, harmonics);
    if (!place_curve(predictor, &request, harmonics, &trial)) {
      break;
    }

    const PhPrediction* const prediction =
      ph_predictor_run_without_ideal(predictor, &tone, &trial);
    const bool settled = prediction->auto_gain == auto_gain || pass > 0;
    double error = 0.0;
    for (int k = 2; k < PH_TERMS; ++k) {
      const double ratio = goal->ratios[k];
      if (ratio != 0.0) {
        const double missed =
          1.0 - cabs(ph_spectrum_at(&prediction->predicted, k) /
                     (ratio * prediction->predicted.h[1]));
        request.ratios[k] += settled ? missed * ratio : 0.0;
        error = fmax(error, fabs(missed));
      }
    }
    auto_gain = prediction->auto_gain;
    if (error < least_error) {
      least_error = error;
      *path = trial;
    }
  }
  return isfinite(least_error);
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

typedef struct {
  PhPredictor* predictor;
  const PhTone* tone;
  PhPath path;
  double target;
  double sign; ///< -1 turns a search for a minimum into one for a maximum
  PhDrives drives;
} DriveScan;

/// How far the THD at a drive is above the target, as a natural logarithm.
static double
excess(DriveScan* scan, double drive_db)
{
  scan->path.drive_db = drive_db;
  const double thd =
    ph_predictor_run_without_ideal(scan->predictor, scan->tone, &scan->path)
      ->predicted.thd;
  scan->drives.least_thd = fmin(scan->drives.least_thd, thd);
  scan->drives.most_thd = fmax(scan->drives.most_thd, thd);
  return isnan(thd) ? UNDEFINED_EXCESS : log(fmax(thd, DBL_MIN) / scan->target);
}

static double
signed_excess(void* context, double drive_db)
{
  DriveScan* const scan = context;
  return scan->sign * excess(scan, drive_db);
}

/// Keeps the drive between two that are on either side of the target.
static void
bisect(DriveScan* scan, double low_db, double high_db)
{
  const bool rising = excess(scan, low_db) < 0.0;
  for (int halving = 0; halving < HALVINGS; ++halving) {
    const double middle = 0.5 * (low_db + high_db);
    if ((excess(scan, middle) < 0.0) == rising) {
      low_db = middle;
    } else {
      high_db = middle;
    }
  }

  // Where the fundamental appears from nothing, THD jumps past the target.
  PhDrives* const drives = &scan->drives;
  if (drives->count < PH_MAX_DRIVES &&
      fabs(excess(scan, high_db)) < THD_ERROR) {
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
  DriveScan scan = {predictor, tone, *path,
                    thd,       1.0,  {0, {0.0}, (double)NAN, (double)NAN}};

  double drives[DRIVE_STEPS + 1];
  double values[DRIVE_STEPS + 1];
  for (int i = 0; i <= DRIVE_STEPS; ++i) {
    drives[i] = (double)control->min + i * step;
    values[i] = excess(&scan, drives[i]);
  }

  // A narrow dip or peak can cross the target between two steps, so each
  // turning point moves to its true place.
  for (int i = 1; i < DRIVE_STEPS; ++i) {
    const double rise = values[i] - values[i - 1];
    const double next = values[i + 1] - values[i];
    if (rise * next < 0.0 && fabs(rise - next) > LEAST_TURN) {
      scan.sign = rise < 0.0 ? 1.0 : -1.0;
      drives[i] = ph_line_search(signed_excess, &scan, drives[i - 1],
                                 drives[i + 1], TURN_TOLERANCE_DB);
      values[i] = excess(&scan, drives[i]);
    }
  }

  for (int i = 0; i < DRIVE_STEPS; ++i) {
    if ((values[i] < 0.0) != (values[i + 1] < 0.0)) {
      bisect(&scan, drives[i], drives[i + 1]);
    }
  }
  return scan.drives;
}
