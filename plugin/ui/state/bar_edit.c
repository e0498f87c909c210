#include "plugin/ui/state/bar_edit.h"

#include "core/math/constants.h"
#include "core/math/etap.h"
#include "core/math/limit.h"
#include "core/math/spectrum.h"

#include <math.h>

/// An output amplitude far under the bars' floor: -150 dBFS.
#define NEGLIGIBLE 3e-8

/// A harmonic that the path lowers by more than this, 120 dB, cannot be set.
#define LEAST_SLOPE 1e-6

/// Drive is raised in steps of this size.
#define DRIVE_STEP_DB 0.5

/// A level is reached if it is missed by less than this.
#define TOLERANCE_DB 0.05

/// The highest safe level is found to one part in 2^this of the change asked.
#define BISECTIONS 40

static PhWords
mode_obstacle(const PhState* state, int k, double freq_hz)
{
  const PhSettings settings = ph_state_settings(state);
  const double top_hz = ph_band_top_hz(state->rate_hz);
  if (!settings.enabled) {
    return ph_words("H%d cannot be set while the plugin is bypassed.", k);
  }
  if (settings.use_tone && settings.tone.wave != PH_WAVE_SINE &&
      settings.tone.wave != PH_WAVE_BURST) {
    return ph_words("H%d cannot be set: this wave has harmonics of its own. "
                    "Set Source to Sine or Input to drag the bars.",
                    k);
  }
  if (freq_hz < PH_MIN_FREQ_HZ) {
    return ph_words("H%d cannot be set until the host runs the plugin.", k);
  }
  if (k > ph_band_count(freq_hz, top_hz)) {
    return ph_words("H%d cannot be set: at %s Hz it is outside the band, which "
                    "ends at %s Hz. Lower the tone's frequency.",
                    k, ph_format_fixed(k * freq_hz, 0).text,
                    ph_format_fixed(top_hz, 0).text);
  }
  if (settings.path.mix <= 0.0) {
    return ph_words("H%d cannot be set: Mix is 0, so the curve is not heard.",
                    k);
  }
  if (k == 1 && (settings.path.auto_gain || settings.path.delta)) {
    return ph_words("H1 cannot be set while %s.", settings.path.delta
                                                    ? "Delta removes it"
                                                    : "Auto gain holds it");
  }
  return (PhWords){""};
}

/// The most that Drive can rise, with the reference sine inside the limit.
static double
most_drive_db(const PhBarEdit* edit)
{
  const PhPath* const path = &edit->start.path;
  const double reach =
    fmax(edit->sine.amplitude + fabs(edit->sine.offset),
         fabs(path->bias.fixed) / (double)ph_input_control(PH_IN_BIAS)->max);
  const double room_db =
    fmin(-ph_to_db(reach),
         (double)ph_input_control(PH_IN_DRIVE)->max - path->drive_db);
  return fmax(0.0, floor(100.0 * room_db) / 100.0);
}

/// The path with the curve's harmonic changed by `change`, and more Drive.
static PhPath
edited_path(const PhBarEdit* edit, double change, double drive_db)
{
  // The change is made at the higher of the two drives. There the sine spans
  // more of the curve, and the coefficients are smaller.
  const double first_db = fmax(drive_db, 0.0);
  const double scale = ph_from_db(first_db);
  const PhPoly shape = ph_etap_with_harmonic(
    &(PhPoly){edit->start.path.curve.basis, {0.0}},
    (PhBiasedSine){scale * edit->sine.amplitude, scale * edit->sine.offset},
    edit->k, 1.0);
  PhPath path = ph_path_with_drive(edit->start.path, first_db);
  path.curve = ph_curve_add(&path.curve, &shape, change);
  return ph_path_with_drive(path, drive_db - first_db);
}

static const PhPrediction*
predict(const PhState* state, const PhBarEdit* edit, const PhPath* path)
{
  const PhTone tone = {.wave = PH_WAVE_SINE,
                       .freq_hz = edit->reference.freq_hz,
                       .amplitude = ph_from_db(edit->reference.level_db)};
  return ph_predictor_run_without_ideal(state->predictor, &tone, path);
}

/// The harmonic's power is a parabola in the change, so three points fix it.
/// Auto gain would bend that parabola, so a fixed gain stands in for it.
static void
find_response(PhBarEdit* edit, const PhState* state)
{
  const double step = edit->sine.amplitude;
  const PhPrediction* const now = predict(state, edit, &edit->start.path);
  const double auto_gain_db = ph_to_db(now->auto_gain);
  edit->fundamental_db = ph_to_db(cabs(now->predicted.h[1]));

  double powers[3];
  for (int i = 0; i < 3; ++i) {
    PhPath path = edited_path(edit, (i - 1) * step, most_drive_db(edit));
    path.wet_gain_db += auto_gain_db;
    path.auto_gain = false;
    powers[i] = ph_norm(predict(state, edit, &path)->predicted.h[edit->k]);
  }

  const double square = (powers[0] + powers[2]) / 2.0 - powers[1];
  const double lowest = (powers[0] - powers[2]) / (4.0 * square);
  edit->slope = sqrt(square) / step;
  edit->quietest = lowest * step;
  edit->least = sqrt(fmax(0.0, powers[1] - square * lowest * lowest));
}

static double
level_for(const PhBarEdit* edit, double change)
{
  return ph_to_db(hypot(edit->least, edit->slope * (change - edit->quietest)));
}

static PhWords
past_limit(const PhState* state, const PhBarEdit* edit)
{
  const double excess_db =
    ph_to_db(edit->sine.amplitude + fabs(edit->sine.offset));
  const bool biased = edit->start.path.bias.fixed != 0.0;
  return ph_words(
    "H%d cannot be set: the sine is %s dB past the limit, where clipping makes "
    "harmonics too. Lower Drive%s%s.",
    edit->k, ph_format_digits(excess_db, 3).text, biased ? " or Bias" : "",
    ph_state_holds_level(state) ? ", or the held level" : "");
}

PhWords
ph_bar_edit_start(PhBarEdit* edit, const PhState* state, int k)
{
  const PhReference reference = ph_state_reference(state);
  const PhWords obstacle = mode_obstacle(state, k, reference.freq_hz);
  if (obstacle.text[0]) {
    return obstacle;
  }

  *edit = (PhBarEdit){k, ph_curve_edit_start(state), reference, .sign = 1.0};
  const PhPath* const path = &edit->start.path;
  edit->sine = ph_predictor_sine(
    state->predictor, path, ph_from_db(reference.level_db), reference.freq_hz);
  if (edit->sine.amplitude + fabs(edit->sine.offset) > PH_OVER_LEVEL) {
    return past_limit(state, edit);
  }

  find_response(edit, state);
  if (!(edit->slope > LEAST_SLOPE)) {
    return ph_words("H%d cannot be set: the filters remove it.", k);
  }

  // A new harmonic gets the sign that it has in a square wave, so that an odd
  // one flattens the peaks.
  if (fabs(edit->quietest) * edit->slope > NEGLIGIBLE) {
    edit->sign = -copysign(1.0, edit->quietest);
  } else if (k % 4 == 3) {
    edit->sign = -1.0;
  }
  return (PhWords){""};
}

double
ph_bar_edit_level_db(const PhBarEdit* edit)
{
  return fmax(PH_BAR_FLOOR_DB, level_for(edit, 0.0));
}

static bool
is_safe(const PhBarEdit* edit, double change, double drive_db)
{
  // The margin only keeps rounding from refusing a peak that has not changed.
  const PhPath path = edited_path(edit, change, drive_db);
  return ph_headroom_db(&edit->start.headroom, &path) > -1e-4 &&
         ph_curve_fits(&path.curve);
}

/// The change nearest `wanted` that is safe with as much Drive as there can be.
static double
safe_change(const PhBarEdit* edit, double wanted)
{
  const double drive_db = most_drive_db(edit);
  if (is_safe(edit, wanted, drive_db)) {
    return wanted;
  }

  double safe = 0.0;
  for (int i = 0; i < BISECTIONS; ++i) {
    const double middle = (safe + wanted) / 2.0;
    *(is_safe(edit, middle, drive_db) ? &safe : &wanted) = middle;
  }
  return safe;
}

/// The least change of Drive that makes `change` safe. It is negative when
/// Drive that earlier edits added is no longer needed.
static double
least_drive_db(const PhBarEdit* edit, double change)
{
  const double most_db = most_drive_db(edit);
  double drive_db = -edit->start.drive_trim_db;
  while (drive_db < most_db && !is_safe(edit, change, drive_db)) {
    drive_db += DRIVE_STEP_DB;
  }
  return fmin(drive_db, most_db);
}

static PhWords
drive_remark(const PhBarEdit* edit, const PhPath* path)
{
  const PhLabel drive = ph_format_fixed(path->drive_db, 1);
  if (path->drive_db > edit->start.path.drive_db) {
    return ph_words("Drive went up to %s dB and the curve was stretched to "
                    "match, so that a louder input is clipped under +%g dBFS.",
                    drive.text, PH_CEILING_DB);
  }
  return path->drive_db < edit->start.path.drive_db
           ? ph_words("Drive went back down to %s dB.", drive.text)
           : (PhWords){""};
}

PhBarResult
ph_bar_edit_solve(const PhBarEdit* edit, double level_db)
{
  const int k = edit->k;
  const double target = level_db > PH_BAR_FLOOR_DB ? ph_from_db(level_db) : 0.0;
  const double in_phase =
    sqrt(fmax(0.0, target * target - edit->least * edit->least));
  const double wanted = edit->quietest + edit->sign * in_phase / edit->slope;
  const double change = safe_change(edit, wanted);
  if (change != wanted && level_for(edit, change) <= PH_BAR_FLOOR_DB) {
    return (PhBarResult){
      edit->start.path,
      level_for(edit, 0.0),
      {ph_words("H%d cannot be raised from so weak a signal.", k), true}};
  }

  PhBarResult result = {
    .path = edited_path(edit, change, least_drive_db(edit, change)),
    .level_db = level_for(edit, change)};
  const PhLabel reached = ph_format_fixed(result.level_db, 1);
  if (change != wanted) {
    result.notice = (PhNotice){
      ph_words("H%d stops at %s dBFS: beyond that the output could pass +%g "
               "dBFS. Lower Gain for more room.",
               k, reached.text, PH_CEILING_DB),
      true};
  } else if (result.level_db > fmax(level_db, PH_BAR_FLOOR_DB) + TOLERANCE_DB) {
    result.notice = (PhNotice){
      ph_words("H%d stops at %s dBFS: the rest comes from %s, and the curve "
               "cannot cancel it.",
               k, reached.text,
               k == 1 ? "the dry and clean signals" : "the moving bias"),
      true};
  } else {
    result.notice.text = drive_remark(edit, &result.path);
  }
  return result;
}
